//go:build !(amd64 || arm64) || purego

package eigen

const noAssembly = "eigen: this build has no assembly"

func magnitudeAsm(_ *float64, _ int) float64 { panic(noAssembly) }

func rotateAsm(_, _ *float64, _ int, _, _ float64) { panic(noAssembly) }

func spreadAsm(_, _ *float64, _ int, _ float64) { panic(noAssembly) }

func combineAsm(_, _ *float64, _ int, _ float64, _ *float64, _ float64, _ *float64, _ int) {
	panic(noAssembly)
}

func transposeAsm(_ *float64, _ int, _ *float64, _, _ int) { panic(noAssembly) }

func sweepAsm(_, _, _, _, _ *float64, _, _, _, _ int) { panic(noAssembly) }

func rootsAsm(_, _ *float64, _, _ int, _, _ *float64, _, _ float64) { panic(noAssembly) }

func refitAsm(_, _, _, _, _ *float64, _ int) { panic(noAssembly) }

func vectorAsm(_, _, _ *float64, _ int, _, _ float64) { panic(noAssembly) }
