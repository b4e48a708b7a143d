//go:build !purego

#include "textflag.h"

// Every length here is a positive multiple of four.

// NEXT ends a loop in which AX counts up to CX by vectors.
#define NEXT(loop) \
	ADDQ $4, AX; \
	CMPQ AX, CX; \
	JLT  loop

// func magnitudeAsm(x *float64, n int) float64
TEXT ·magnitudeAsm(SB), NOSPLIT, $0-24
	MOVQ     x+0(FP), SI
	MOVQ     n+8(FP), CX
	XORQ     AX, AX
	VPCMPEQQ Y3, Y3, Y3
	VPSRLQ   $1, Y3, Y3
	VXORPD   X0, X0, X0
	VXORPD   X1, X1, X1 // all ones, which is a NaN, where there was a NaN

loop:
	VANDPD (SI)(AX*8), Y3, Y2
	VMAXPD Y2, Y0, Y0
	VCMPPD $3, Y2, Y2, Y2
	VORPD  Y2, Y1, Y1
	NEXT(loop)
	VEXTRACTF128 $1, Y0, X2
	VMAXPD       X2, X0, X0
	VPERMILPD    $1, X0, X2
	VMAXPD       X2, X0, X0
	VMOVQ        X0, AX
	MOVQ         $-1, BX
	VPTEST       Y1, Y1
	CMOVQNE      BX, AX
	MOVQ         AX, ret+16(FP)
	VZEROUPPER
	RET

// func rotateAsm(x, y *float64, n int, cos, sin float64)
TEXT ·rotateAsm(SB), NOSPLIT, $0-40
	MOVQ         x+0(FP), SI
	MOVQ         y+8(FP), DI
	MOVQ         n+16(FP), CX
	VBROADCASTSD cos+24(FP), Y0
	VBROADCASTSD sin+32(FP), Y1
	XORQ         AX, AX

loop:
	VMULPD       (SI)(AX*8), Y0, Y2
	VMULPD       (SI)(AX*8), Y1, Y3
	VFNMADD231PD (DI)(AX*8), Y1, Y2
	VFMADD231PD  (DI)(AX*8), Y0, Y3
	VMOVUPD      Y2, (SI)(AX*8)
	VMOVUPD      Y3, (DI)(AX*8)
	NEXT(loop)
	VZEROUPPER
	RET

// func spreadAsm(dst, x *float64, n int, scale float64)
TEXT ·spreadAsm(SB), NOSPLIT, $0-32
	MOVQ         dst+0(FP), DI
	MOVQ         x+8(FP), SI
	MOVQ         n+16(FP), CX
	VBROADCASTSD scale+24(FP), Y0
	XORQ         AX, AX

loop:
	VMULPD  (SI)(AX*8), Y0, Y1
	VMOVUPD Y1, (DI)
	ADDQ    $128, DI
	NEXT(loop)
	VZEROUPPER
	RET

// func combineAsm(dst, base *float64, step int, alpha float64, x *float64, beta float64, y *float64, n int)
TEXT ·combineAsm(SB), NOSPLIT, $0-64
	MOVQ         dst+0(FP), DI
	MOVQ         base+8(FP), SI
	MOVQ         step+16(FP), DX
	VBROADCASTSD alpha+24(FP), Y0
	MOVQ         x+32(FP), R8
	VBROADCASTSD beta+40(FP), Y1
	MOVQ         y+48(FP), R9
	MOVQ         n+56(FP), CX
	XORQ         AX, AX

loop:
	VMOVUPD     (SI), Y2
	VFMADD231PD (R8)(AX*8), Y0, Y2
	VFMADD231PD (R9)(AX*8), Y1, Y2
	VMOVUPD     Y2, (DI)(AX*8)
	LEAQ        (SI)(DX*8), SI
	NEXT(loop)
	VZEROUPPER
	RET

#define COLUMN(halves, x, y) \
	VPERM2F128 $halves, y, x, Y0; \
	VMOVUPD    Y0, (DI); \
	LEAQ       (DI)(DX*8), DI

// func transposeAsm(dst *float64, dstStride int, src *float64, srcStride, cols int)
TEXT ·transposeAsm(SB), NOSPLIT, $0-40
	MOVQ dst+0(FP), DI
	MOVQ dstStride+8(FP), DX
	MOVQ src+16(FP), R8
	MOVQ srcStride+24(FP), AX
	MOVQ cols+32(FP), CX
	LEAQ (R8)(AX*8), R9
	LEAQ (R9)(AX*8), R10
	LEAQ (R10)(AX*8), R11
	XORQ AX, AX

loop:
	VMOVUPD   (R8)(AX*8), Y0
	VMOVUPD   (R10)(AX*8), Y1
	VUNPCKLPD (R9)(AX*8), Y0, Y2
	VUNPCKHPD (R9)(AX*8), Y0, Y3
	VUNPCKLPD (R11)(AX*8), Y1, Y4
	VUNPCKHPD (R11)(AX*8), Y1, Y5
	COLUMN(0x20, Y2, Y4)
	COLUMN(0x20, Y3, Y5)
	COLUMN(0x31, Y2, Y4)
	COLUMN(0x31, Y3, Y5)
	NEXT(loop)
	VZEROUPPER
	RET
