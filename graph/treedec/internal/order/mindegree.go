package order

// A variable is a hub while its list is longer than hubLength plus hubRatio
// times the pivot's. Updating it at every pivot would take quadratic time, so
// it is updated once in each 1/hubPatience of its length.
const (
	hubLength   = 48
	hubRatio    = 2
	hubPatience = 8
)

// minDegree is the approximate minimum degree method of Amestoy, Davis and
// Duff (1996), with lazy updates for hubs.
type minDegree struct {
	quotient
	queue     *buckets
	remaining int32   // vertices not yet eliminated
	clique    []int32 // the pivot's neighbours
	inClique  []int32 // the last pivot whose clique held each variable
	hash      []int32 // of each updated list
	chain     []int32 // the next variable of the same hash
	table     []int32 // the first variable of each hash
	work      int
}

// hopelessWidth is far beyond any semidefinite solve on the bags.
const hopelessWidth = 1000

// degreeRun says how to run approximate minimum degree.
type degreeRun struct {
	// arrivals lists all vertices, and ties go at first to the latest in it.
	// Nil means ascending.
	arrivals []int32
	last     []int32 // are held back, and end the order
	// Past patience units of work and hopelessWidth, the rest goes by its
	// degrees as they stand. Zero means never.
	patience int64
	// A pivot with more neighbours than widest ends the run. Zero means never.
	widest int32
}

// order returns the order, or nil if the meter stops it or it is too wide.
func (run degreeRun) order(g *Graph, meter *Meter) []int32 {
	m := newMinDegree(g, run)
	order, begin := make([]int32, 0, g.Len()), meter.used
	for int(m.remaining) > len(run.last) {
		m.restamp()
		p := m.queue.pop()
		if x := &m.nodes[p]; x.skipped > 0 {
			m.catchUp(x)
			m.clique, x.degree, m.work = m.reach(p, m.clique[:0])
			m.queue.insert(p, x.degree)
		} else {
			m.eliminate(p)
			order = m.appendRing(order, p)
			if run.widest > 0 && x.degree > run.widest {
				return nil
			}
			givenUp := run.patience > 0 && x.degree > hopelessWidth && meter.used-begin > run.patience
			if givenUp || isNearlyClique(int(x.degree), int(m.remaining)) {
				break
			}
		}
		if !meter.spend(2 * m.work) {
			return nil
		}
	}
	for len(order)+len(run.last) < g.Len() {
		order = m.appendRing(order, m.queue.pop())
	}
	return append(order, run.last...)
}

func newMinDegree(g *Graph, run degreeRun) *minDegree {
	n := g.Len()
	m := &minDegree{
		quotient: newQuotient(g), queue: newBuckets(n, n), remaining: int32(n),
		inClique: Filled(n, none), hash: make([]int32, n), chain: make([]int32, n), table: Filled(n, none),
	}
	for _, v := range run.last {
		m.nodes[v].held = true
	}
	for v := range int32(n) {
		if run.arrivals != nil {
			v = run.arrivals[v]
		}
		if !m.nodes[v].held {
			m.queue.insert(v, g.degree(v))
		}
	}
	return m
}

func (m *minDegree) eliminate(p int32) {
	pivot := &m.nodes[p]
	m.clique, pivot.degree, m.work = m.reach(p, m.clique[:0])
	for _, e := range m.list(pivot)[:pivot.elements] {
		if y := &m.nodes[e]; y.role == element {
			y.role, y.link = absorbed, p
		}
	}
	m.remaining -= pivot.weight
	pivot.role, pivot.weight = element, 0

	active := m.setHubsAside(p)
	m.subtractClique(p, active)
	for _, v := range active {
		m.update(v, p)
	}
	m.mergeTwins(active)
	for _, v := range active {
		if x := &m.nodes[v]; x.role == variable {
			x.degree = min(x.degree+pivot.degree, m.remaining) - x.weight
			m.queue.insert(v, x.degree)
		}
	}
	live := m.clique[:0]
	for _, v := range m.clique {
		if m.nodes[v].role == variable {
			live = append(live, v)
		}
	}
	m.store(pivot, live)
	m.work += 16 * (len(m.clique) + 1)
}

// setHubsAside returns the members of the clique that are to be updated,
// having moved them to its front and taken them off the queue.
func (m *minDegree) setHubsAside(p int32) []int32 {
	long, count := int32(hubLength+hubRatio*len(m.clique)), 0
	for i, v := range m.clique {
		m.inClique[v] = p
		x := &m.nodes[v]
		if x.held {
			continue
		}
		if x.length > long && x.skipped < x.length/hubPatience {
			x.skipped++
			continue
		}
		if x.skipped > 0 {
			m.catchUp(x)
		}
		m.queue.remove(v)
		m.clique[i], m.clique[count] = m.clique[count], v
		count++
	}
	return m.clique[:count]
}

// subtractClique finds the weight outside the clique of p for every element
// next to an active variable, by taking away the weights of those. That misses
// the hubs, so if there are any it counts the lists that are short enough for
// the error to matter.
func (m *minDegree) subtractClique(p int32, active []int32) {
	stamp, short := m.renew(), int32(0)
	if len(active) < len(m.clique) {
		short = int32(hubLength + hubRatio*(len(m.clique)-len(active)))
	}
	for _, v := range active {
		x := &m.nodes[v]
		for _, e := range m.list(x)[:x.elements] {
			y := &m.nodes[e]
			if y.seen != stamp {
				y.seen, y.outside = stamp, y.degree
				if y.length <= short && y.role == element {
					y.outside = m.weightOutside(y, p)
				}
			}
			if y.length > short {
				y.outside -= x.weight
			}
		}
		m.work += int(x.elements)
	}
}

func (m *minDegree) weightOutside(y *node, p int32) (weight int32) {
	for _, u := range m.list(y) {
		if m.inClique[u] != p {
			weight += m.nodes[u].weight
		}
	}
	m.work += int(y.length)
	return weight
}

// update prunes the list of v, puts p in it, and leaves in its degree a bound
// on the part outside the clique.
func (m *minDegree) update(v, p int32) {
	x := &m.nodes[v]
	list := m.list(x)
	m.work += len(list)
	var length int32
	var degree int64
	var hash uint32
	for _, e := range list[:x.elements] {
		y := &m.nodes[e]
		if y.role != element || e == p {
			continue
		}
		if y.outside == 0 {
			y.role, y.link = absorbed, p
			continue
		}
		degree, hash, list[length] = degree+int64(y.outside), hash+uint32(e), e
		length++
	}
	elements := length
	for _, u := range list[x.elements:] {
		if weight := m.nodes[u].weight; weight > 0 && m.inClique[u] != p {
			degree, hash, list[length] = degree+int64(weight), hash+uint32(u), u
			length++
		}
	}
	if length == 0 { // v has no neighbour outside the clique, so it can leave now
		m.remaining -= x.weight
		m.nodes[p].degree -= x.weight
		m.merge(p, v)
		return
	}
	// There is room, because v reached p through an entry that is now gone.
	list[length] = list[elements]
	list[elements] = p
	x.elements, x.length = elements+1, length+1
	x.degree = int32(min(degree, int64(m.remaining)))
	m.hash[v] = int32(hash % uint32(len(m.table)))
	m.chain[v], m.table[m.hash[v]] = m.table[m.hash[v]], v
}

// mergeTwins merges the updated variables whose lists are equal.
func (m *minDegree) mergeTwins(updated []int32) {
	for _, first := range updated {
		if m.nodes[first].role != variable {
			continue
		}
		slot := &m.table[m.hash[first]]
		for v := *slot; v != none && m.chain[v] != none; v = m.chain[v] {
			if m.nodes[v].role == variable {
				m.mergeTwinsOf(v)
			}
		}
		*slot = none
	}
}

func (m *minDegree) mergeTwinsOf(v int32) {
	x, stamp := &m.nodes[v], m.renew()
	for _, u := range m.list(x) {
		m.nodes[u].seen = stamp
	}
candidates:
	for u := m.chain[v]; u != none; u = m.chain[u] {
		y := &m.nodes[u]
		m.work++
		if y.role != variable || y.length != x.length {
			continue
		}
		for _, w := range m.list(y) {
			if m.nodes[w].seen != stamp {
				continue candidates
			}
		}
		x.weight += y.weight
		m.merge(v, u)
	}
}
