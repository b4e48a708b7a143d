package frontal

import (
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble/internal/dense"
	"github.com/bramble-sdp/bramble/internal/par"
)

// randomTree returns a tree in postorder, anything from a path to a star.
func randomTree(random *rand.Rand, nodes int) []int32 {
	parent, depth := make([]int32, nodes), random.Float64()
	parent[nodes-1] = -1
	path := []int32{int32(nodes - 1)}
	for k := nodes - 2; k >= 0; k-- {
		for len(path) > 1 && random.Float64() > depth {
			path = path[:len(path)-1]
		}
		parent[k], path = path[len(path)-1], append(path, int32(k))
	}
	return parent
}

func TestSolveMatchesDenseAlgebra(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	team := par.NewTeam(3)
	defer team.Close()
	random := rand.New(rand.NewPCG(1, 1))
	for trial := range 60 {
		nodes, rows := 1+random.IntN(200), 1+random.IntN(120)
		parent := randomTree(random, nodes)

		// Each node has the element I + vvᵀ on a few rows.
		var touches []Touch
		var v []float64
		whole := mat.NewDense(rows, rows, nil)
		for r := range rows + 2*nodes {
			touch := Touch{Row: int32(r % rows), Node: int32(random.IntN(nodes))}
			if !slices.Contains(touches, touch) {
				touches, v = append(touches, touch), append(v, random.NormFloat64())
			}
		}
		element := func(a, b int) float64 {
			if a == b {
				return 1 + v[a]*v[a]
			}
			return v[a] * v[b]
		}
		start, byNode := Group(nodes, len(touches), func(i int) int32 { return touches[i].Node })
		eachPair := func(node int, visit func(a, b int)) {
			for _, a := range byNode[start[node]:start[node+1]] {
				for _, b := range byNode[start[node]:start[node+1]] {
					visit(int(a), int(b))
				}
			}
		}
		for k := range nodes {
			eachPair(k, func(a, b int) { whole.RawRowView(int(touches[a].Row))[touches[b].Row] += element(a, b) })
		}
		tree, place, err := Analyze(parent, rows, touches)
		if err != nil {
			t.Fatal(err)
		}
		side, rhs := make([]float64, len(tree.Rows)), mat.NewVecDense(rows, nil)
		for slot, row := range tree.Rows {
			side[slot] = random.NormFloat64()
			rhs.SetVec(int(row), rhs.AtVec(int(row))+side[slot])
		}
		var want mat.VecDense
		if err := want.SolveVec(whole, rhs); err != nil {
			t.Fatal(err)
		}

		var answers [][]float64
		for _, workers := range []*par.Team{nil, team} {
			layout := NewLayout(tree, workers, nil)
			if trial%2 == 1 {
				layout.Pack()
			}
			f := NewFactor(layout)
			replaced, err := f.Compute(t.Context(), func(_ int, _ *par.Team, node int, front *dense.Front) {
				eachPair(node, func(a, b int) {
					if place[a] <= place[b] {
						front.Row(int(place[a]))[place[b]-place[a]] += element(a, b)
					}
				})
			}, 0)
			if replaced != 0 || err != nil {
				t.Fatalf("trial %d: %d pivots replaced, %v", trial, replaced, err)
			}
			x := slices.Clone(side)
			f.Solve(x)
			for slot, row := range tree.Rows {
				if !(math.Abs(x[slot]-want.AtVec(int(row))) < 1e-10) {
					t.Fatalf("trial %d: row %d is %v, want %v", trial, row, x[slot], want.AtVec(int(row)))
				}
			}
			answers = append(answers, x)
		}
		if !slices.Equal(answers[0], answers[1]) {
			t.Fatalf("trial %d: the threads changed the answer", trial)
		}
	}
}

func TestAmalgamateFindsTheBestSizeOnAPath(t *testing.T) {
	const nodes = 4096
	parent, sizes := make([]int32, nodes), make([]float64, nodes)
	for k := range parent {
		parent[k], sizes[k] = int32(k+1), 1
	}
	parent[nodes-1] = -1
	cost := func(size *float64) float64 { return 2000 + *size**size**size } // 300 a node at size 10
	_, _, merged := Amalgamate(parent, sizes, func(a, b *float64) float64 { return *a + *b }, cost)
	total := 0.0
	for i := range merged {
		total += cost(&merged[i])
	}
	if total > 1.25*300*nodes {
		t.Errorf("%d groups cost %v a node, and the best is 300", len(merged), total/nodes)
	}
}

// Every leaf has one row of its own, joined to all the rows of the root.
func TestCrowdedLeavesTakeTurns(t *testing.T) {
	const leaves, shared = 600, 100
	parent := append(slices.Repeat([]int32{leaves}, leaves), -1)
	var touches []Touch
	for k := range int32(leaves + 1) {
		for r := range int32(shared) {
			touches = append(touches, Touch{Row: leaves + r, Node: k})
		}
		if k < leaves {
			touches = append(touches, Touch{Row: k, Node: k})
		}
	}
	tree, _, err := Analyze(parent, leaves+shared, touches)
	if err != nil {
		t.Fatal(err)
	}
	f := NewFactor(NewLayout(tree, nil, nil))
	if apart := int64(8 * leaves * shared * shared); f.Bytes() > apart/20 {
		t.Errorf("the factor takes %d bytes, and the updates side by side %d", f.Bytes(), apart)
	}
	// Each element is I + 11ᵀ, so these are the slots of M·1.
	x := make([]float64, len(tree.Rows))
	for k := range parent {
		for slot := tree.Start[k]; slot < tree.Start[k+1]; slot++ {
			x[slot] = float64(1 + tree.Size(k))
		}
	}
	replaced, err := f.ComputeAndSolve(t.Context(), func(_ int, _ *par.Team, _ int, front *dense.Front) {
		for i := range front.Size {
			for j := range front.Row(i) {
				front.Row(i)[j]++
			}
			front.Row(i)[0]++
		}
	}, 0, x)
	if replaced != 0 || err != nil || !(math.Abs(slices.Min(x)-1) < 1e-9 && math.Abs(slices.Max(x)-1) < 1e-9) {
		t.Errorf("the solution lies in [%v, %v], with %d pivots replaced, %v", slices.Min(x), slices.Max(x), replaced, err)
	}
}
