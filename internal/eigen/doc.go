// Package eigen finds the eigenvalues of a dense symmetric matrix, and any
// range of its eigenvectors. It is made for projections onto the PSD cone,
// which need all the values and at most half of the vectors.
//
// There are three stages.
//
//  1. Householder reflections reduce the matrix to a tridiagonal one. Each
//     step is one pass over a tiled copy of the lower triangle, which applies
//     the rank-2 update of the last reflection and multiplies by the next. It
//     runs near the speed of Gemm, so it is not blocked.
//  2. Cuppen's divide and conquer solves the tridiagonal matrix, with implicit
//     QL at the leaves. A merge deflates what it can, and finds the roots of
//     its secular equation four at a time by Gragg's cubic iteration. Its
//     vectors are those of Gu and Eisenstat, which are orthogonal however
//     close the roots are.
//  3. The reflections are applied to the vectors in blocks, in the compact WY
//     form of Schreiber and Van Loan.
//
// The product of the last merge and all of the third stage wait for Vectors,
// and are done only for the range that it is asked for.
//
// Errors are a small multiple of the rounding unit times the norm of the
// matrix, so an eigenvalue far below the norm has no relative accuracy. The
// size of the team never changes a bit of the result. Nothing is allocated in
// steady state but what a team needs to start a loop.
//
// The kernels are AVX2 assembly on amd64, and NEON on arm64. Each has a twin in
// Go, which serves other processors and the build tag purego.
package eigen
