//go:build !(amd64 || arm64) || purego

package kernel

const accelerated = false

// These are never called.

func dotsAsm(*float64, int, *Pair, *float64, int)                                 {}
func sumsAsm(*float64, int, *int32, int, *Arc, *float64, *float64, int)           {}
func penaliseAsm(*Terms, *float64, *float64, int, int) float64                    { return 0 }
func moveAsm(*Rows, float64, *float32, *float64, *float64)                        {}
func finishAsm(*Rows, *float64, *float64, *float64, *float32, *float32, *float32) {}
func projectAsm(*float32, int, *float32, int, *[Basis + 1]float32)                {}
func combineAsm(*float32, int, *float32, int, *[Basis + 1]float32, *float32)      {}
