//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// CONSTANTS puts ones in Y15, and in Y14 every bit but the sign.
#define CONSTANTS \
	VPCMPEQQ Y14, Y14, Y14; \
	VPSRLQ   $54, Y14, Y15; \
	VPSLLQ   $52, Y15, Y15; \
	VPSRLQ   $1, Y14, Y14

// The registers of rootsAsm, which follows secular.root with a root in each lane.
#define F      Y0
#define SLOPE  Y1
#define CURVE  Y2
#define SIZE   Y3
#define ORIGIN Y4
#define X      Y5
#define DONE   Y11
#define LOW    Y12
#define HIGH   Y13
#define BELOW  0(SP)
#define ABOVE  32(SP)

// The predicates of VCMPPD, which takes its operands from right to left.
#define EQUAL   $0
#define LESS    $1
#define AT_MOST $2
#define DIFFERS $4

// DISTANCES loads the distances to two poles into Y6 and Y7, and puts the
// reciprocal of their product in Y8. Division is what limits these loops.
#define DISTANCES \
	VBROADCASTSD (SI)(AX*8), Y6; \
	VBROADCASTSD 8(SI)(AX*8), Y7; \
	VSUBPD       ORIGIN, Y6, Y6; \
	VSUBPD       ORIGIN, Y7, Y7; \
	VSUBPD       X, Y6, Y6; \
	VSUBPD       X, Y7, Y7; \
	VMULPD       Y6, Y7, Y8; \
	VDIVPD       Y8, Y15, Y8

// BETWEEN is between(Y6, Y7, Y8), with the result in Y8.
#define BETWEEN \
	VADDPD      Y6, Y6, Y6; \
	VADDPD      Y8, Y8, Y8; \
	VMULPD      Y6, Y8, Y9; \
	VFMSUB231PD Y7, Y7, Y9; \
	VANDPD      Y14, Y9, Y9; \
	VSQRTPD     Y9, Y9; \
	VXORPD      X10, X10, X10; \
	VCMPPD      LESS, Y7, Y10, Y10; \
	VSUBPD      Y9, Y7, Y1; \
	VADDPD      Y9, Y7, Y7; \
	VBLENDVPD   Y10, Y8, Y1, Y8; \
	VBLENDVPD   Y10, Y7, Y6, Y7; \
	VDIVPD      Y7, Y8, Y8

// func rootsAsm(poles, weights *float64, n, root int, origins, offsets *float64, lastStep, noise float64)
TEXT ·rootsAsm(SB), NOSPLIT, $96-64
	MOVQ    poles+0(FP), SI
	MOVQ    weights+8(FP), DX
	MOVQ    n+16(FP), CX
	MOVQ    root+24(FP), BX
	CONSTANTS
	VADDPD  Y15, Y15, Y6
	VDIVPD  Y6, Y15, Y2
	VMOVUPD Y2, 64(SP)       // halves
	VMOVUPD (SI)(BX*8), ORIGIN
	VMOVUPD 8(SI)(BX*8), Y3
	VSUBPD  ORIGIN, Y3, Y1   // the gap
	VMULPD  Y2, Y1, X
	VMOVAPD Y15, F
	XORQ    AX, AX

middle:
	DISTANCES
	VBROADCASTSD (DX)(AX*8), Y9
	VBROADCASTSD 8(DX)(AX*8), Y10
	VMULPD       Y9, Y7, Y7
	VFMADD231PD  Y10, Y6, Y7
	VFMADD231PD  Y8, Y7, F
	ADDQ         $2, AX
	CMPQ         AX, CX
	JLT          middle

	VMOVUPD     (DX)(BX*8), Y9
	VMOVUPD     8(DX)(BX*8), Y10
	VSUBPD      Y10, Y9, Y6
	VDIVPD      X, Y6, Y6
	VADDPD      F, Y6, Y6
	VXORPD      X7, X7, X7
	VCMPPD      EQUAL, Y7, Y9, DONE // the lanes beyond the last root
	VCMPPD      LESS, Y7, F, F
	VBLENDVPD   F, Y3, ORIGIN, ORIGIN
	VANDNPD     Y1, F, Y3
	VSUBPD      Y1, Y3, Y1
	VMOVUPD     Y1, BELOW
	VMOVUPD     Y3, ABOVE
	VMULPD      Y2, Y1, LOW
	VMULPD      Y2, Y3, HIGH
	VMULPD      Y9, Y3, Y8
	VFMADD231PD Y10, Y1, Y8
	VADDPD      Y9, Y10, Y7
	VADDPD      Y1, Y3, Y1
	VFMADD231PD Y6, Y1, Y7
	BETWEEN
	VMOVAPD     Y8, X
	MOVQ        $const_maxSteps, BX

step:
	VCMPPD    AT_MOST, X, LOW, Y6
	VCMPPD    AT_MOST, HIGH, X, Y7
	VXORPD    X0, X0, X0
	VCMPPD    DIFFERS, Y0, X, Y8
	VANDPD    Y7, Y6, Y6
	VANDPD    Y8, Y6, Y6
	VORPD     DONE, Y6, Y6
	VADDPD    LOW, HIGH, Y7
	VMULPD    64(SP), Y7, Y7
	VBLENDVPD Y6, X, Y7, X
	DECQ      BX
	JLT       found
	VXORPD    X1, X1, X1
	VXORPD    X2, X2, X2
	VMOVAPD   Y15, SIZE
	XORQ      AX, AX

	// SIZE takes the terms in pairs. Only the pair around the root can cancel,
	// and where that pair is large the test of the step's length ends the search.
terms:
	DISTANCES
	VBROADCASTSD (DX)(AX*8), Y9
	VBROADCASTSD 8(DX)(AX*8), Y10
	VMULPD       Y8, Y7, Y7
	VMULPD       Y8, Y6, Y6
	VMULPD       Y7, Y9, Y9
	VMULPD       Y6, Y10, Y10
	VADDPD       Y9, Y10, Y8
	VADDPD       Y8, F, F
	VANDPD       Y14, Y8, Y8
	VADDPD       Y8, SIZE, SIZE
	VMULPD       Y7, Y9, Y9
	VMULPD       Y6, Y10, Y10
	VADDPD       Y9, Y10, Y8
	VADDPD       Y8, SLOPE, SLOPE
	VMULPD       Y7, Y9, Y9
	VFMADD231PD  Y6, Y10, Y9
	VADDPD       Y9, CURVE, CURVE
	ADDQ         $2, AX
	CMPQ         AX, CX
	JLT          terms

	VADDPD       Y15, F, F
	VBROADCASTSD noise+56(FP), Y6
	VMULPD       Y6, SIZE, SIZE
	VANDPD       Y14, F, Y6
	VCMPPD       AT_MOST, SIZE, Y6, Y6
	VORPD        Y6, DONE, DONE
	VBLENDVPD    F, X, LOW, LOW
	VBLENDVPD    F, HIGH, X, HIGH
	VMOVUPD      BELOW, Y6
	VMOVUPD      ABOVE, Y7
	VSUBPD       X, Y6, Y6
	VSUBPD       X, Y7, Y7
	VADDPD       Y6, Y7, Y9
	VMULPD       Y6, Y7, Y10
	VMOVAPD      F, Y6
	VFNMADD231PD Y9, SLOPE, Y6
	VFMADD231PD  Y10, CURVE, Y6
	VMULPD       Y9, F, Y7
	VFNMADD231PD Y10, SLOPE, Y7
	VMULPD       Y10, F, Y8
	BETWEEN
	VBROADCASTSD lastStep+48(FP), Y6
	VMULPD       X, Y6, Y6
	VANDPD       Y14, Y6, Y6
	VANDPD       Y14, Y8, Y7
	VCMPPD       AT_MOST, Y6, Y7, Y7
	VANDNPD      Y8, DONE, Y8
	VADDPD       Y8, X, X
	VORPD        Y7, DONE, DONE
	VMOVMSKPD    DONE, AX
	CMPL         AX, $15
	JNE          step

found:
	MOVQ    origins+32(FP), AX
	MOVQ    offsets+40(FP), BX
	VMOVUPD ORIGIN, (AX)
	VMOVUPD X, (BX)
	VZEROUPPER
	RET

// func refitAsm(z, d, poles, origins, offsets *float64, n int)
TEXT ·refitAsm(SB), NOSPLIT, $0-48
	MOVQ    z+0(FP), DI
	MOVQ    d+8(FP), SI
	MOVQ    poles+16(FP), R8
	MOVQ    origins+24(FP), R9
	MOVQ    offsets+32(FP), R10
	MOVQ    n+40(FP), CX
	CONSTANTS
	VMOVUPD (SI), Y1
	VMOVAPD Y15, Y0
	XORQ    AX, AX

loop:
	VBROADCASTSD (R8)(AX*8), Y2
	VBROADCASTSD (R9)(AX*8), Y3
	VBROADCASTSD (R10)(AX*8), Y4
	VCMPPD       $0, Y1, Y2, Y5
	VSUBPD       Y1, Y2, Y2
	VBLENDVPD    Y5, Y15, Y2, Y2
	VSUBPD       Y1, Y3, Y3
	VADDPD       Y4, Y3, Y3
	VDIVPD       Y2, Y3, Y3
	VMULPD       Y3, Y0, Y0
	INCQ         AX
	CMPQ         AX, CX
	JLT          loop
	VANDPD       Y14, Y0, Y0
	VSQRTPD      Y0, Y0
	VANDNPD      (DI), Y14, Y1
	VORPD        Y1, Y0, Y0
	VMOVUPD      Y0, (DI)
	VZEROUPPER
	RET

// func vectorAsm(dst, z, poles *float64, n int, origin, offset float64)
TEXT ·vectorAsm(SB), NOSPLIT, $0-48
	MOVQ         dst+0(FP), DI
	MOVQ         z+8(FP), DX
	MOVQ         poles+16(FP), SI
	MOVQ         n+24(FP), CX
	VBROADCASTSD origin+32(FP), Y4
	VBROADCASTSD offset+40(FP), Y5
	CONSTANTS
	VXORPD       X0, X0, X0
	XORQ         AX, AX

divide:
	VMOVUPD     (SI)(AX*8), Y1
	VMOVUPD     (DX)(AX*8), Y2
	VSUBPD      Y4, Y1, Y1
	VSUBPD      Y5, Y1, Y1
	VDIVPD      Y1, Y2, Y2
	VMOVUPD     Y2, (DI)(AX*8)
	VFMADD231PD Y2, Y2, Y0
	ADDQ        $4, AX
	CMPQ        AX, CX
	JLT         divide
	VPERM2F128  $1, Y0, Y0, Y1
	VADDPD      Y1, Y0, Y0
	VHADDPD     Y0, Y0, Y0
	VSQRTPD     Y0, Y0
	VDIVPD      Y0, Y15, Y0

scale:
	VMULPD  -32(DI)(CX*8), Y0, Y1
	VMOVUPD Y1, -32(DI)(CX*8)
	SUBQ    $4, CX
	JGT     scale
	VZEROUPPER
	RET
