//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// EACHn applies a step to the n columns of a vector, a register at a time.
#define EACH8(step) step(0, Y0)
#define EACH16(step) EACH8(step); step(32, Y1)
#define EACH24(step) EACH16(step); step(64, Y2)
#define EACH32(step) EACH24(step); step(96, Y3)
#define EACH40(step) EACH32(step); step(128, Y4)
#define EACH48(step) EACH40(step); step(160, Y5)
#define EACH56(step) EACH48(step); step(192, Y6)
#define EACH64(step) EACH56(step); step(224, Y7)
#define EACH72(step) EACH64(step); step(256, Y8)
#define EACH80(step) EACH72(step); step(288, Y9)
#define EACH88(step) EACH80(step); step(320, Y10)
#define EACH96(step) EACH88(step); step(352, Y11)

#define ZERO(at, a) VXORPS a, a, a
#define ADD(at, a) VFMADD231PS at(DX), Y12, a
#define KEEP(at, a) VMOVUPS a, at(R13); VFMADD231PS a, a, Y13
#define MIX(at, a) VMULPS at(R13), Y12, a; VFNMSUB231PS at(DX), Y14, a
#define SCALE(at, a) VMULPS at(R13), Y12, a; VMOVUPS a, at(DI)

// The frame holds, for each vertex of a chunk, a factor, the eight lanes of a
// squared length, and a vector. R14 is its start, aligned.
#define CHUNK 32
#define LANES (4*CHUNK)
#define ROWS (36*CHUNK)

// REWIND starts a pass over the chunk, with CX as the vertex.
#define REWIND \
	XORL CX, CX;          \
	LEAQ LANES(R14), R12; \
	LEAQ ROWS(R14), R13

#define NEXT(bytes, label) \
	ADDQ $32, R12;    \
	ADDQ $bytes, R13; \
	INCQ CX;          \
	CMPQ CX, R15;     \
	JLT  label

// FACTORS sets each factor to a numerator over the length, eight at a time.
#define FACTORS(numerator, label) \
	REWIND;                          \
	VBROADCASTSS numerator(R8), Y4;  \
label:                               \
	VMOVUPS      (R12), Y0;          \
	VMOVUPS      64(R12), Y1;        \
	VMOVUPS      128(R12), Y2;       \
	VMOVUPS      192(R12), Y3;       \
	VHADDPS      32(R12), Y0, Y0;    \
	VHADDPS      96(R12), Y1, Y1;    \
	VHADDPS      160(R12), Y2, Y2;   \
	VHADDPS      224(R12), Y3, Y3;   \
	VHADDPS      Y1, Y0, Y0;         \
	VHADDPS      Y3, Y2, Y2;         \
	VPERM2F128   $0x21, Y2, Y0, Y1;  \
	VBLENDPS     $0xf0, Y2, Y0, Y0;  \
	VADDPS       Y1, Y0, Y0;         \
	VSQRTPS      Y0, Y0;             \
	VDIVPS       Y0, Y4, Y0;         \
	VMOVUPS      Y0, (R14)(CX*4);    \
	ADDQ         $256, R12;          \
	ADDQ         $8, CX;             \
	CMPQ         CX, R15;            \
	JLT          label

// A chunk takes five short passes, so that no vertex waits for a root or a quotient.
// R8 is the span. DI is the chunk's first vector, R9 its place in start, R15 its
// count of vertices, and R10 the count that is left. AX runs over the arcs.
#define SWEEP(EACH, bytes) \
	MOVQ         p+0(FP), R8;                  \
	MOVQ         singleSpan_vectors(R8), SI;   \
	MOVQ         singleSpan_own(R8), DI;       \
	MOVQ         singleSpan_start(R8), R9;     \
	MOVQ         (singleSpan_start+8)(R8), R10; \
	MOVQ         singleSpan_arcs(R8), R11;     \
	VBROADCASTSS singleSpan_back(R8), Y14;     \
	VBROADCASTSS singleSpan_faint(R8), Y15;    \
	LEAQ         31(SP), R14;                  \
	ANDQ         $-32, R14;                    \
	DECQ         R10;                          \
	JLE          done;                         \
	MOVL         (R9), AX;                     \
chunk:                                         \
	MOVQ         $CHUNK, R15;                  \
	CMPQ         R10, R15;                     \
	CMOVQLT      R10, R15;                     \
	REWIND;                                    \
vertex:                                        \
	MOVL         4(R9)(CX*4), BX;              \
	EACH(ZERO);                                \
	CMPQ         AX, BX;                       \
	JGE          summed;                       \
edge:                                          \
	MOVL         (R11)(AX*8), DX;              \
	IMULQ        $bytes, DX;                   \
	ADDQ         SI, DX;                       \
	VBROADCASTSS 4(R11)(AX*8), Y12;            \
	EACH(ADD);                                 \
	INCQ         AX;                           \
	CMPQ         AX, BX;                       \
	JLT          edge;                         \
summed:                                        \
	VMOVAPS      Y15, Y13;                     \
	EACH(KEEP);                                \
	VMOVUPS      Y13, (R12);                   \
	NEXT(bytes, vertex);                       \
	FACTORS(singleSpan_forward, directions);   \
	REWIND;                                    \
	MOVQ         DI, DX;                       \
mix:                                           \
	VBROADCASTSS (R14)(CX*4), Y12;             \
	EACH(MIX);                                 \
	VMOVAPS      Y15, Y13;                     \
	EACH(KEEP);                                \
	VMOVUPS      Y13, (R12);                   \
	ADDQ         $bytes, DX;                   \
	NEXT(bytes, mix);                          \
	FACTORS(singleSpan_length, lengths);       \
	REWIND;                                    \
scale:                                         \
	VBROADCASTSS (R14)(CX*4), Y12;             \
	EACH(SCALE);                               \
	ADDQ         $bytes, DI;                   \
	NEXT(bytes, scale);                        \
	ADDQ         $(4*CHUNK), R9;               \
	SUBQ         R15, R10;                     \
	JGT          chunk;                        \
done:                                          \
	VZEROUPPER;                                \
	RET

// func single8(p *singleSpan)
TEXT ·single8(SB), 0, $2208-8
	SWEEP(EACH8, 32)

// func single16(p *singleSpan)
TEXT ·single16(SB), 0, $3232-8
	SWEEP(EACH16, 64)

// func single24(p *singleSpan)
TEXT ·single24(SB), 0, $4256-8
	SWEEP(EACH24, 96)

// func single32(p *singleSpan)
TEXT ·single32(SB), 0, $5280-8
	SWEEP(EACH32, 128)

// func single40(p *singleSpan)
TEXT ·single40(SB), 0, $6304-8
	SWEEP(EACH40, 160)

// func single48(p *singleSpan)
TEXT ·single48(SB), 0, $7328-8
	SWEEP(EACH48, 192)

// func single56(p *singleSpan)
TEXT ·single56(SB), 0, $8352-8
	SWEEP(EACH56, 224)

// func single64(p *singleSpan)
TEXT ·single64(SB), 0, $9376-8
	SWEEP(EACH64, 256)

// func single72(p *singleSpan)
TEXT ·single72(SB), 0, $10400-8
	SWEEP(EACH72, 288)

// func single80(p *singleSpan)
TEXT ·single80(SB), 0, $11424-8
	SWEEP(EACH80, 320)

// func single88(p *singleSpan)
TEXT ·single88(SB), 0, $12448-8
	SWEEP(EACH88, 352)

// func single96(p *singleSpan)
TEXT ·single96(SB), 0, $13472-8
	SWEEP(EACH96, 384)
