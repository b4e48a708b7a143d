// Package dense holds the solver's dense kernels, on row-major float64.
//
// There are three layers. Square matrices of order up to 16 have unrolled
// kernels of their own. Operands that fit in the caches go as they are to four
// tile kernels: multiply, syrk, solve and factor. Larger ones are cut into
// panels, packed, and shared among the workers of a team.
//
// On amd64 the kernels are AVX2 assembly, and the tile kernels use AVX-512
// where the processor has it. Both give the same bits. On arm64 they are NEON.
// Each kernel has a twin in Go, which serves other processors and the build tag
// purego, and which agrees with it to within rounding.
//
// A team may always be nil. Its size never changes a result. Nothing is
// written outside the operands, and nothing is allocated in steady state but
// what a team needs to start a loop. An output must not overlap an input unless
// its function says so. A slice that is too short causes a panic.
package dense

//go:generate go run ./asmgen
//go:generate go run ../neongen ../..
