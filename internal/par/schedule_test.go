package par_test

import (
	"math/rand/v2"
	"testing"

	"github.com/bramble-sdp/bramble/internal/par"
)

// randomTree returns a tree in postorder. The higher bushy is, the fewer its chains.
func randomTree(random *rand.Rand, nodes int, bushy float64) []int32 {
	parent := make([]int32, nodes)
	parent[nodes-1] = -1
	for k := nodes - 2; k >= 0; k-- {
		for parent[k] = int32(k + 1); parent[parent[k]] >= 0 && random.Float64() < bushy; {
			parent[k] = parent[parent[k]]
		}
	}
	return parent
}

func TestWalksKeepTheOrderOfTheTree(t *testing.T) {
	team := par.NewTeam(0)
	defer team.Close()
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 1))
		parent := randomTree(random, 1+random.IntN(500), 0.6*random.Float64())
		cost, waiting := make([]float64, len(parent)), make([][]int, len(parent))
		for k, up := range parent {
			if cost[k] = 1e3 / (1e-3 + random.Float64()); up >= 0 {
				waiting[up] = append(waiting[up], k)
			}
		}
		s, visits := par.NewSchedule(team, parent, cost), make([]int, len(parent))
		s.Up(func(_ int, _ *par.Team, k int) {
			for _, child := range waiting[k] {
				if visits[child] != 1 {
					t.Errorf("seed %d: node %d came before its child", seed, k)
				}
			}
			visits[k]++
		})
		s.Down(func(_ int, _ *par.Team, k int) {
			if visits[k]++; parent[k] >= 0 && visits[parent[k]] != 2 {
				t.Errorf("seed %d: node %d came before its parent", seed, k)
			}
		})
		for k, n := range visits {
			if n != 2 {
				t.Errorf("seed %d: two walks visited node %d %d times", seed, k, n)
			}
		}
	}
}
