package datasets

import (
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/fingerprint"
)

// Published is what the literature knows about a benchmark graph.
type Published struct {
	// Name is the graph's usual name, such as "G1".
	Name string
	// BestKnownCut is the weight of the best published cut. It is a lower bound
	// on the maximum, and newer records may exist.
	BestKnownCut float64
	// Credit names the people who made the graph.
	Credit string
}

const gsetCredit = "Gset, by Christoph Helmberg and Franz Rendl, distributed by Yinyu Ye"

var gset = [...]struct {
	name            string
	vertices, edges int
	fingerprint     uint64
	bestKnownCut    float64
}{
	{"G1", 800, 19176, 0x8dd4166c8318913e, 11624},
	{"G2", 800, 19176, 0xe4960b0e96b34bf0, 11620},
	{"G3", 800, 19176, 0xa4ab440f628a539a, 11622},
	{"G4", 800, 19176, 0xba44010c528c0959, 11646},
	{"G5", 800, 19176, 0xb9b9f8b7d8a2409f, 11631},
	{"G6", 800, 19176, 0xb016cff004b04b0f, 2178},
	{"G7", 800, 19176, 0x861ee0ad38d4bfbd, 2006},
	{"G8", 800, 19176, 0x93a79038ff43e943, 2005},
	{"G9", 800, 19176, 0x021582fa66698851, 2054},
	{"G10", 800, 19176, 0xc924c34991218ebc, 2000},
	{"G11", 800, 1600, 0x8c0cc040a5e2764e, 564},
	{"G12", 800, 1600, 0x5b3e28e5b610d9f3, 556},
	{"G13", 800, 1600, 0xf30f9ee2dc341b21, 582},
	{"G14", 800, 4694, 0x84095fc69aace6bc, 3064},
	{"G15", 800, 4661, 0x46f24a0dd9756484, 3050},
	{"G16", 800, 4672, 0xd8ae37da5814bcbd, 3052},
	{"G17", 800, 4667, 0xd4bb9d56a68b022c, 3047},
	{"G18", 800, 4694, 0x928fc7d23897eebd, 992},
	{"G19", 800, 4661, 0x19db9aa38cb31251, 906},
	{"G20", 800, 4672, 0xe27e29f989059ae0, 941},
	{"G21", 800, 4667, 0xc6a000c892508883, 931},
	{"G22", 2000, 19990, 0x3f40186c2e0fa8fe, 13359},
	{"G23", 2000, 19990, 0x57ccdf5487ea5e36, 13344},
	{"G24", 2000, 19990, 0x167139d3bcb163fb, 13337},
	{"G25", 2000, 19990, 0x4c9a0657975e8b7c, 13340},
	{"G26", 2000, 19990, 0xe47bc422cc015099, 13328},
	{"G27", 2000, 19990, 0x861656d776fda433, 3341},
	{"G28", 2000, 19990, 0xee8c5347dfaff3df, 3298},
	{"G29", 2000, 19990, 0xfa43e66baf6e40c3, 3405},
	{"G30", 2000, 19990, 0x3238b5e3cde382a6, 3413},
	{"G31", 2000, 19990, 0xddb5befa37607651, 3310},
	{"G32", 2000, 4000, 0xf7046c3d2b6c4f57, 1410},
	{"G33", 2000, 4000, 0x918d846e3a590849, 1382},
	{"G34", 2000, 4000, 0x5d5b80e1d5b52598, 1384},
	{"G35", 2000, 11778, 0x7f546978783b373d, 7687},
	{"G36", 2000, 11766, 0xaec43539275cc87f, 7680},
	{"G37", 2000, 11785, 0x6f1ab54d533c65db, 7691},
	{"G38", 2000, 11779, 0xc8c4cf046a8798bd, 7688},
	{"G39", 2000, 11778, 0x4d4456ebc119652d, 2408},
	{"G40", 2000, 11766, 0x7e6f6a39ab7664dd, 2400},
	{"G41", 2000, 11785, 0x1c155a5dd0617d22, 2405},
	{"G42", 2000, 11779, 0xac25a0a5aa5c8c77, 2481},
	{"G43", 1000, 9990, 0x6404587702b6383f, 6660},
	{"G44", 1000, 9990, 0xd6717e6f0306d00c, 6650},
	{"G45", 1000, 9990, 0x77762277905f1af2, 6654},
	{"G46", 1000, 9990, 0xb8b5ae27b6c46f09, 6649},
	{"G47", 1000, 9990, 0x4220485f6ec0abd4, 6657},
	{"G48", 3000, 6000, 0xf28bb3963422b66a, 6000},
	{"G49", 3000, 6000, 0x2d98f38afb669deb, 6000},
	{"G50", 3000, 6000, 0x4b22e5a352d1293e, 5880},
	{"G51", 1000, 5909, 0x93ed5b471b06e68a, 3848},
	{"G52", 1000, 5916, 0x7cf4eff5aea1d455, 3851},
	{"G53", 1000, 5914, 0x26dd2142d184bf13, 3850},
	{"G54", 1000, 5916, 0x9577d2fed52fed6d, 3852},
	{"G55", 5000, 12498, 0x475c1eddf078ab19, 10299},
	{"G56", 5000, 12498, 0x0bdc56655a0ca5bd, 4017},
	{"G57", 5000, 10000, 0x8b2660b948117cf7, 3494},
	{"G58", 5000, 29570, 0x08546f8c411c8802, 19293},
	{"G59", 5000, 29570, 0x730cd94ef4f1057e, 6087},
	{"G60", 7000, 17148, 0x2b24e56f7b9b3d74, 14190},
	{"G61", 7000, 17148, 0xcf279a363be0915e, 5799},
	{"G62", 7000, 14000, 0x9d4a1d9f2d38871d, 4872},
	{"G63", 7000, 41459, 0x9d8e5eaf0dcbc0f2, 27047},
	{"G64", 7000, 41459, 0x06bf87c0795c25b3, 8753},
	{"G65", 8000, 16000, 0x913cef417d999bf3, 5562},
	{"G66", 9000, 18000, 0x1fb9c303185f328a, 6364},
	{"G67", 10000, 20000, 0x68d3df3b37eee7c7, 6950},
	{"G70", 10000, 9999, 0x01a52ed5f4ad576f, 9595},
	{"G72", 10000, 20000, 0x133d1ad31a4354c8, 7008},
	{"G77", 14000, 28000, 0xd5e2cc3b64529c5f, 9940},
	{"G81", 20000, 40000, 0x03f13cefb117620d, 14060},
}

// Recognise reports whether g is one of the catalogued Gset graphs. It goes by
// labels, edges and weights, in any order and direction. For a graph whose
// counts match none, it reads no edge.
func Recognise(g *graph.Graph) (Published, bool) {
	for _, entry := range &gset {
		if entry.vertices == g.NumVertices() && entry.edges == g.NumEdges() && entry.fingerprint == fingerprint.Of(g) {
			return Published{Name: entry.name, BestKnownCut: entry.bestKnownCut, Credit: gsetCredit}, true
		}
	}
	return Published{}, false
}
