package par

import (
	"cmp"
	"slices"
)

// Costs are in nanoseconds, roughly. They steer only the division of labour.
const (
	tasksPerWorker = 48
	minTaskCost    = 10e3  // far above the cost of handing a task over
	levelCost      = 2e3   // of the wait between two levels
	sharedNodeCost = 200e3 // what a node costs beyond this, a team can share
	helperShare    = 0.8   // of its speed, which each further worker then adds
)

// A schedule is good enough if it takes no longer than this times an even share of the work.
const evenEnough = 1.05

// Visit handles one node of a tree. Inner is nil while other nodes are being
// visited. Otherwise it is the whole team, idle, and worker is 0.
type Visit func(worker int, inner *Team, node int)

// Schedule divides a forest into tasks, and the tasks into levels. A task's
// nodes depend only on each other and on lower levels.
type Schedule struct {
	team   *Team
	levels []level
	task   []int32 // of each node
	time   float64 // predicted
}

type level struct {
	tasks  [][]int32 // each ascending; the dearest first
	shared bool      // they run in turn, each on the whole team
}

// NewSchedule plans walks of a forest in postorder whose roots have the parent -1.
//
// Small tasks keep a level even. But where the work is near the root they make many
// levels of few tasks, and whole subtrees do better. It takes what is predicted to be fastest.
func NewSchedule(team *Team, parent []int32, cost []float64) *Schedule {
	total := 0.0
	for _, c := range cost {
		total += c
	}
	if team == nil {
		return divide(team, parent, cost, 2*total+1, 2*total+1)
	}
	even := total / float64(team.Size())
	small := max(even/tasksPerWorker, minTaskCost)
	best := divide(team, parent, cost, small, small)
	for _, share := range [...]float64{0.12, 0.35, 0.7} {
		if best.time <= evenEnough*even || share*even <= small {
			continue
		}
		if s := divide(team, parent, cost, share*even, small); s.time < best.time {
			best = s
		}
	}
	return best
}

// task is some subtrees of one height.
type task struct {
	height int32
	nodes  []int32
	cost   float64
	spared float64 // by a whole team
}

// divide cuts a forest into pieces of up to grain. Small ones share a task.
func divide(team *Team, parent []int32, cost []float64, grain, small float64) *Schedule {
	height, speed := heights(parent, cost, grain), 1+helperShare*float64(team.Size()-1)
	var tasks []task
	filling := map[int32]int32{}
	s := &Schedule{team: team, task: make([]int32, len(parent))}
	for k := len(parent) - 1; k >= 0; k-- {
		if up := parent[k]; up >= 0 && height[up] == height[k] {
			s.task[k] = s.task[up]
		} else {
			t, open := filling[height[k]]
			if !open || tasks[t].cost >= small/2 {
				t = int32(len(tasks))
				filling[height[k]] = t
				tasks = append(tasks, task{height: height[k]})
			}
			s.task[k] = t
		}
		t := &tasks[s.task[k]]
		t.nodes, t.cost = append(t.nodes, int32(k)), t.cost+cost[k]
		t.spared += max(cost[k]-sharedNodeCost, 0) * (1 - 1/speed)
	}
	slices.SortFunc(tasks, func(a, b task) int {
		return cmp.Or(cmp.Compare(a.height, b.height), cmp.Compare(b.cost, a.cost))
	})
	loads := make([]float64, team.Size())
	for len(tasks) > 0 {
		var l level
		clear(loads)
		inTurn := 0.0
		for height := tasks[0].height; len(tasks) > 0 && tasks[0].height == height; tasks = tasks[1:] {
			slices.Reverse(tasks[0].nodes)
			l.tasks, inTurn = append(l.tasks, tasks[0].nodes), inTurn+tasks[0].cost-tasks[0].spared
			loads[slices.Index(loads, slices.Min(loads))] += tasks[0].cost
		}
		l.shared = inTurn <= slices.Max(loads)
		s.levels, s.time = append(s.levels, l), s.time+levelCost+min(inTurn, slices.Max(loads))
	}
	return s
}

// heights gives each node a level. A node joins the highest of its children
// while the piece that they form stays within the grain.
func heights(parent []int32, cost []float64, grain float64) []int32 {
	height := make([]int32, len(parent))
	piece := make([]float64, len(parent))
	for k, up := range parent {
		if piece[k] > 0 && piece[k]+cost[k] > grain {
			height[k], piece[k] = height[k]+1, 0
		}
		piece[k] += cost[k]
		switch {
		case up < 0:
		case height[k] > height[up]:
			height[up], piece[up] = height[k], piece[k]
		case height[k] == height[up]:
			piece[up] += piece[k]
		}
	}
	return height
}

// SameTask reports whether one worker visits both nodes, in one run.
func (s *Schedule) SameTask(a, b int) bool { return s.task[a] == s.task[b] }

// Levels yields the tasks of each level, lowest first.
func (s *Schedule) Levels(yield func(tasks [][]int32) bool) {
	for _, l := range s.levels {
		if !yield(l.tasks) {
			return
		}
	}
}

// Up visits every node after its children.
func (s *Schedule) Up(visit Visit) {
	for i := range s.levels {
		s.run(&s.levels[i], func(worker int, inner *Team, nodes []int32) {
			for _, k := range nodes {
				visit(worker, inner, int(k))
			}
		})
	}
}

// Down visits every node before its children.
func (s *Schedule) Down(visit Visit) {
	for i := len(s.levels) - 1; i >= 0; i-- {
		s.run(&s.levels[i], func(worker int, inner *Team, nodes []int32) {
			for _, k := range slices.Backward(nodes) {
				visit(worker, inner, int(k))
			}
		})
	}
}

func (s *Schedule) run(l *level, walk func(worker int, inner *Team, nodes []int32)) {
	if l.shared {
		for _, nodes := range l.tasks {
			walk(0, s.team, nodes)
		}
		return
	}
	s.team.Run(len(l.tasks), func(worker, i int) { walk(worker, nil, l.tasks[i]) })
}
