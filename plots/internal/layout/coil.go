package layout

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
)

// A component longer than longestStrip edges, and than thinnestStrip times its
// height, would shrink to a hairline on the page.
const longestStrip, thinnestStrip = 20, 12

// coil winds a long thin component, which lies from left to right, into a
// spiral. It leaves any other as it is.
func coil(component []int32, positions []r2.Vec) {
	strip := positionsOf(component, positions)
	straighten(strip)
	box := Bounds(strip)
	size := box.Size()
	if size.X <= max(longestStrip, thinnestStrip*size.Y) {
		return
	}
	// The spiral r = growth·θ has about the length (r² − r₀²)/(2·growth) from r₀.
	pitch := 1.4*size.Y + 1.6
	growth, inner := pitch/(2*math.Pi), 1.2*pitch
	for i, v := range component {
		along, across := strip[i].X-box.Min.X, strip[i].Y-box.Center().Y
		radius := math.Sqrt(inner*inner + 2*growth*along)
		sin, cos := math.Sincos(radius / growth)
		positions[v] = r2.Scale(radius+across, r2.Vec{X: cos, Y: sin})
	}
}

// straighten moves the points up or down so that their midline is level. Stress
// barely resists a gentle bend, so a strip comes out of it meandering.
func straighten(points []r2.Vec) {
	const stride = 3 // edges between the knots of the midline
	box := Bounds(points)
	knots := int(box.Size().X/stride) + 2
	locate := func(p r2.Vec) (knot int, past float64) {
		whole, past := math.Modf((p.X - box.Min.X) / stride)
		return int(whole), past
	}
	sum, weight := make([]float64, knots), make([]float64, knots)
	for _, p := range points {
		k, past := locate(p)
		sum[k], weight[k] = sum[k]+(1-past)*p.Y, weight[k]+1-past
		sum[k+1], weight[k+1] = sum[k+1]+past*p.Y, weight[k+1]+past
	}
	for i, p := range points {
		k, past := locate(p)
		points[i].Y -= (1 - past) * sum[k] / weight[k]
		if past > 0 {
			points[i].Y -= past * sum[k+1] / weight[k+1]
		}
	}
}
