//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// CONSTANTS puts ones in Y15, and in Y14 every bit but the sign.
#define CONSTANTS \
	VPCMPEQQ Y14, Y14, Y14; \
	VPSRLQ   $54, Y14, Y15; \
	VPSLLQ   $52, Y15, Y15; \
	VPSRLQ   $1, Y14, Y14

// func sampleAsm(at *samples, poles, weights *float64, n int)
TEXT ·sampleAsm(SB), NOSPLIT, $0-32
	MOVQ    at+0(FP), DI
	MOVQ    poles+8(FP), SI
	MOVQ    weights+16(FP), DX
	MOVQ    n+24(FP), CX
	CONSTANTS
	VMOVUPD samples_origin(DI), Y4
	VMOVUPD samples_offset(DI), Y5
	VXORPD  X0, X0, X0
	VXORPD  X1, X1, X1
	VXORPD  X2, X2, X2
	VXORPD  X3, X3, X3
	XORQ    AX, AX

loop:
	VBROADCASTSD (SI)(AX*8), Y6
	VBROADCASTSD (DX)(AX*8), Y7
	VSUBPD       Y4, Y6, Y6
	VSUBPD       Y5, Y6, Y6
	VDIVPD       Y6, Y15, Y6
	VMULPD       Y6, Y7, Y7
	VADDPD       Y7, Y0, Y0
	VANDPD       Y7, Y14, Y8
	VADDPD       Y8, Y3, Y3
	VMULPD       Y6, Y7, Y7
	VADDPD       Y7, Y1, Y1
	VFMADD231PD  Y6, Y7, Y2
	INCQ         AX
	CMPQ         AX, CX
	JLT          loop
	VADDPD       Y15, Y0, Y0
	VMOVUPD      Y0, samples_f(DI)
	VMOVUPD      Y1, samples_slope(DI)
	VMOVUPD      Y2, samples_curve(DI)
	VMOVUPD      Y3, samples_size(DI)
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
