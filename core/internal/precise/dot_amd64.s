//go:build !purego

#include "textflag.h"

// ACCUMULATE adds p to sum, and the error of that and e to carry. It spoils p, e, s and t.
#define ACCUMULATE(sum, carry, p, e, s, t) \
	VADDPD  p, sum, s;       \
	VSUBPD  sum, s, t;       \
	VSUBPD  t, p, p;         \
	VSUBPD  t, s, t;         \
	VSUBPD  t, sum, t;       \
	VMOVAPD s, sum;          \
	VADDPD  t, p, p;         \
	VADDPD  p, e, e;         \
	VADDPD  e, carry, carry

// func dotQuads(a, b *number, quads int) (sum, carry float64)
TEXT ·dotQuads(SB), NOSPLIT, $0-40
	MOVQ   a+0(FP), SI
	MOVQ   b+8(FP), DI
	MOVQ   quads+16(FP), CX
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1

loop:
	VMOVUPD     (SI), Y2
	VMOVUPD     (DI), Y3
	VUNPCKLPD   32(SI), Y2, Y4 // the high parts
	VUNPCKLPD   32(DI), Y3, Y5
	VUNPCKHPD   32(SI), Y2, Y2 // the low parts
	VUNPCKHPD   32(DI), Y3, Y3
	VMULPD      Y4, Y5, Y6
	VMOVAPD     Y6, Y7
	VFMSUB231PD Y4, Y5, Y7
	VFMADD231PD Y4, Y3, Y7
	VFMADD231PD Y2, Y5, Y7
	ACCUMULATE(Y0, Y1, Y6, Y7, Y8, Y9)
	ADDQ        $64, SI
	ADDQ        $64, DI
	DECQ        CX
	JNZ         loop

	VEXTRACTF128 $1, Y0, X6
	VEXTRACTF128 $1, Y1, X7
	ACCUMULATE(X0, X1, X6, X7, X8, X9)
	VUNPCKHPD    X0, X0, X6
	VUNPCKHPD    X1, X1, X7
	ACCUMULATE(X0, X1, X6, X7, X8, X9)
	VZEROUPPER
	MOVSD        X0, sum+24(FP)
	MOVSD        X1, carry+32(FP)
	RET
