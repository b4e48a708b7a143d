//go:build !purego

#include "textflag.h"

// The registers of a sweep:
//
//	DI       the block
//	R8..R11  v, w, u and p
//	BX, AX   the bytes to the strip's rows and to the block's columns
//	Y0..Y3   the sums along the four rows
//	Y4..Y7   v, w, u and p at the block's columns
//	Y9..Y15  with the five vectors at SI: v, w and u at each of the rows

// ROW updates a row of the block, leaves it in Y8, and adds it to its sum.
#define ROW(offset, vi, wi, sum) \
	VMOVUPD      offset(DI), Y8; \
	VFNMADD231PD vi, Y5, Y8; \
	VFNMADD231PD wi, Y4, Y8; \
	VMOVUPD      Y8, offset(DI); \
	VFMADD231PD  Y6, Y8, sum

#define COLUMNS \
	VMOVUPD (R8)(AX*1), Y4; \
	VMOVUPD (R9)(AX*1), Y5; \
	VMOVUPD (R10)(AX*1), Y6

#define SPILL(offset, vector, slot) \
	VBROADCASTSD offset(vector)(BX*1), Y8; \
	VMOVUPD      Y8, slot(SI)

// func sweepAsm(a, v, w, u, p *float64, from, to, col, limit int)
TEXT ·sweepAsm(SB), NOSPLIT, $192-72
	MOVQ a+0(FP), DI
	MOVQ v+8(FP), R8
	MOVQ w+16(FP), R9
	MOVQ u+24(FP), R10
	MOVQ p+32(FP), R11
	MOVQ from+40(FP), BX
	MOVQ to+48(FP), DX
	MOVQ col+56(FP), R12
	MOVQ limit+64(FP), R13
	SHLQ $3, BX
	SHLQ $3, DX
	SHLQ $3, R12
	SHLQ $3, R13
	LEAQ 31(SP), SI
	ANDQ $-32, SI

strip:
	VBROADCASTSD (R8)(BX*1), Y9
	VBROADCASTSD 8(R8)(BX*1), Y10
	VBROADCASTSD 16(R8)(BX*1), Y11
	VBROADCASTSD 24(R8)(BX*1), Y12
	VBROADCASTSD (R9)(BX*1), Y13
	VBROADCASTSD 8(R9)(BX*1), Y14
	VBROADCASTSD 16(R9)(BX*1), Y15
	SPILL(24, R9, 0)
	SPILL(0, R10, 32)
	SPILL(8, R10, 64)
	SPILL(16, R10, 96)
	SPILL(24, R10, 128)
	VXORPD       X0, X0, X0
	VXORPD       X1, X1, X1
	VXORPD       X2, X2, X2
	VXORPD       X3, X3, X3
	MOVQ         R12, AX
	MOVQ         R13, CX
	CMPQ         BX, CX
	CMOVQLT      BX, CX
	CMPQ         AX, CX
	JGE          diagonal
	PCALIGN      $32

block:
	COLUMNS
	VMOVUPD     (R11)(AX*1), Y7
	ROW(0, Y9, Y13, Y0)
	VFMADD231PD 32(SI), Y8, Y7
	ROW(32, Y10, Y14, Y1)
	VFMADD231PD 64(SI), Y8, Y7
	ROW(64, Y11, Y15, Y2)
	VFMADD231PD 96(SI), Y8, Y7
	ROW(96, Y12, (SI), Y3)
	VFMADD231PD 128(SI), Y8, Y7
	VMOVUPD     Y7, (R11)(AX*1)
	ADDQ        $128, DI
	ADDQ        $32, AX
	CMPQ        AX, CX
	JLT         block

diagonal:
	CMPQ BX, R13
	JGE  sums
	COLUMNS
	ROW(0, Y9, Y13, Y0)
	ROW(32, Y10, Y14, Y1)
	ROW(64, Y11, Y15, Y2)
	ROW(96, Y12, (SI), Y3)
	ADDQ $128, DI

sums:
	VHADDPD    Y1, Y0, Y0
	VHADDPD    Y3, Y2, Y2
	VPERM2F128 $0x21, Y2, Y0, Y1
	VBLENDPD   $12, Y2, Y0, Y0
	VADDPD     Y1, Y0, Y0
	VADDPD     (R11)(BX*1), Y0, Y0
	VMOVUPD    Y0, (R11)(BX*1)
	ADDQ       $32, BX
	CMPQ       BX, DX
	JLT        strip
	VZEROUPPER
	RET
