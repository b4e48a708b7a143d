//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// EACHn applies a step to the n columns of a vector, two registers at a time.
#define EACH8(step) step(0, Y0, Y1)
#define EACH16(step) EACH8(step); step(64, Y2, Y3)
#define EACH24(step) EACH16(step); step(128, Y4, Y5)
#define EACH32(step) EACH24(step); step(192, Y6, Y7)
#define EACH40(step) EACH32(step); step(256, Y8, Y9)
#define EACH48(step) EACH40(step); step(320, Y10, Y11)

#define ZERO(at, a, b) VXORPD a, a, a; VXORPD b, b, b
#define ADD(at, a, b) VFMADD231PD at(DX), Y12, a; VFMADD231PD (at+32)(DX), Y12, b
#define STORE(at, a, b) VMOVUPD a, at(R13); VMOVUPD b, (at+32)(R13)

// Y12 and Y13 gather g·g, and Y14 and Y15 gather g·v.
#define DOTS(at, a, b) \
	VFMADD231PD a, a, Y12;       \
	VFMADD231PD b, b, Y13;       \
	VFMADD231PD at(DI), a, Y14;  \
	VFMADD231PD (at+32)(DI), b, Y15

// v = −Y12·g − Y13·v
#define UPDATE(at, a, b) \
	VMULPD       Y12, a, a;           \
	VMULPD       Y12, b, b;           \
	VFNMSUB231PD at(DI), Y13, a;      \
	VFNMSUB231PD (at+32)(DI), Y13, b; \
	VMOVUPD      a, at(DI);           \
	VMOVUPD      b, (at+32)(DI)

// R8 is the span and R13 the sums, or zero. DI is the vertex's vector, R9 its
// place in start, and R10 the count of vertices left. AX runs over its edges.
#define SWEEP(EACH, bytes) \
	MOVQ         span_vectors(R8), SI;      \
	MOVQ         span_own(R8), DI;          \
	MOVQ         span_start(R8), R9;        \
	MOVQ         (span_start+8)(R8), R10;   \
	MOVQ         span_adjacent(R8), R11;    \
	MOVQ         span_weights(R8), R12;     \
vertex:                                     \
	DECQ         R10;                       \
	JLE          done;                      \
	MOVL         (R9), AX;                  \
	MOVL         4(R9), BX;                 \
	EACH(ZERO);                             \
	CMPQ         AX, BX;                    \
	JGE          summed;                    \
edge:                                       \
	MOVL         (R11)(AX*4), DX;           \
	IMULQ        $bytes, DX;                \
	ADDQ         SI, DX;                    \
	VBROADCASTSD (R12)(AX*8), Y12;          \
	EACH(ADD);                              \
	INCQ         AX;                        \
	CMPQ         AX, BX;                    \
	JLT          edge;                      \
summed:                                     \
	TESTQ        R13, R13;                  \
	JZ           move;                      \
	EACH(STORE);                            \
	ADDQ         $bytes, R13;               \
	JMP          next;                      \
move:                                       \
	ZERO(0, Y12, Y13);                      \
	ZERO(0, Y14, Y15);                      \
	EACH(DOTS);                             \
	VADDPD       Y13, Y12, Y12;             \
	VADDPD       Y15, Y14, Y14;             \
	VHADDPD      Y14, Y12, Y12;             \
	VEXTRACTF128 $1, Y12, X13;              \
	VADDPD       X13, X12, X12;             \
	VUCOMISD     span_faint(R8), X12;       \
	JLS          next;                      \
	VPERMILPD    $1, X12, X14;              \
	VSQRTSD      X12, X12, X12;             \
	VMULSD       span_cross(R8), X14, X14;  \
	VFMADD231SD  span_square(R8), X12, X14; \
	VMULSD       X12, X14, X14;             \
	VSQRTSD      X14, X14, X14;             \
	VMULSD       span_back(R8), X12, X13;   \
	VMOVSD       span_forward(R8), X12;     \
	VUNPCKLPD    X13, X12, X12;             \
	VMOVDDUP     X14, X14;                  \
	VDIVPD       X14, X12, X12;             \
	VPERMPD      $0x55, Y12, Y13;           \
	VBROADCASTSD X12, Y12;                  \
	EACH(UPDATE);                           \
next:                                       \
	ADDQ         $bytes, DI;                \
	ADDQ         $4, R9;                    \
	JMP          vertex;                    \
done:                                       \
	VZEROUPPER;                             \
	RET

// func sweep8(p *span, sums []float64)
TEXT ·sweep8(SB), NOSPLIT, $0-32
	MOVQ p+0(FP), R8
	MOVQ sums_base+8(FP), R13
	SWEEP(EACH8, 64)

// func sweep16(p *span, sums []float64)
TEXT ·sweep16(SB), NOSPLIT, $0-32
	MOVQ p+0(FP), R8
	MOVQ sums_base+8(FP), R13
	SWEEP(EACH16, 128)

// func sweep24(p *span, sums []float64)
TEXT ·sweep24(SB), NOSPLIT, $0-32
	MOVQ p+0(FP), R8
	MOVQ sums_base+8(FP), R13
	SWEEP(EACH24, 192)

// func sweep32(p *span, sums []float64)
TEXT ·sweep32(SB), NOSPLIT, $0-32
	MOVQ p+0(FP), R8
	MOVQ sums_base+8(FP), R13
	SWEEP(EACH32, 256)

// func sweep40(p *span, sums []float64)
TEXT ·sweep40(SB), NOSPLIT, $0-32
	MOVQ p+0(FP), R8
	MOVQ sums_base+8(FP), R13
	SWEEP(EACH40, 320)

// func sweep48(p *span, sums []float64)
TEXT ·sweep48(SB), NOSPLIT, $0-32
	MOVQ p+0(FP), R8
	MOVQ sums_base+8(FP), R13
	SWEEP(EACH48, 384)
