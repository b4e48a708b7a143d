package numbered

import "math"

// city is a pair of coordinates: for GEO, the latitude and the longitude.
type city struct{ x, y float64 }

// tsplibMetrics are the distances of Reinelt's "TSPLIB 95", with its rounding.
// The conversions keep the compiler from fusing operations, which could tip a
// distance to the next whole number on some processors.
var tsplibMetrics = map[string]func(a, b city) float64{
	"EUC_2D":  func(a, b city) float64 { return math.Floor(math.Sqrt(squared(a, b)) + 0.5) },
	"CEIL_2D": func(a, b city) float64 { return math.Ceil(math.Sqrt(squared(a, b))) },
	"ATT":     func(a, b city) float64 { return math.Ceil(math.Sqrt(squared(a, b) / 10)) },
	"GEO":     geographical,
}

func squared(a, b city) float64 { return float64((a.x-b.x)*(a.x-b.x)) + float64((a.y-b.y)*(a.y-b.y)) }

// geographical is in kilometres, between places given as DDD.MM.
func geographical(a, b city) float64 {
	const pi, radius = 3.141592, 6378.388 // as the format defines them
	radians := func(x float64) float64 {
		degrees, minutes := math.Modf(x)
		return pi * (degrees + 5*minutes/3) / 180
	}
	q1 := math.Cos(radians(a.y) - radians(b.y))
	q2 := math.Cos(radians(a.x) - radians(b.x))
	q3 := math.Cos(radians(a.x) + radians(b.x))
	cosine := (float64((1+q1)*q2) - float64((1-q1)*q3)) / 2
	return math.Floor(float64(radius*math.Acos(max(-1, min(cosine, 1)))) + 1)
}

// tsplibLayouts give the columns that are listed in row i of n. A triangle by
// columns is the other triangle by rows.
var tsplibLayouts = map[string]func(i, n int) (first, end int){
	"FULL_MATRIX":    func(_, n int) (int, int) { return 0, n },
	"UPPER_ROW":      rightOfDiagonal,
	"LOWER_COL":      rightOfDiagonal,
	"LOWER_ROW":      leftOfDiagonal,
	"UPPER_COL":      leftOfDiagonal,
	"UPPER_DIAG_ROW": fromDiagonal,
	"LOWER_DIAG_COL": fromDiagonal,
	"LOWER_DIAG_ROW": toDiagonal,
	"UPPER_DIAG_COL": toDiagonal,
}

func rightOfDiagonal(i, n int) (first, end int) { return i + 1, n }
func leftOfDiagonal(i, _ int) (first, end int)  { return 0, i }
func fromDiagonal(i, n int) (first, end int)    { return i, n }
func toDiagonal(i, _ int) (first, end int)      { return 0, i + 1 }
