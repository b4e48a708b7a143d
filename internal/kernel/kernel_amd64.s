//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// ROW points a register at the row whose number lies at an offset from DI.
#define ROW(at, to) MOVL at(DI), to; IMULQ DX, to; ADDQ SI, to

#define DOT(i, j, a, b) \
	VMOVUPD     (i)(AX*1), Y8;    \
	VMOVUPD     32(i)(AX*1), Y9;  \
	VFMADD231PD (j)(AX*1), Y8, a; \
	VFMADD231PD 32(j)(AX*1), Y9, b

#define ZERO(at, a, b) VXORPD a, a, a; VXORPD b, b, b

// TOTAL leaves the sum of the eight lanes of Y0 and Y1 in the low lane of X0.
#define TOTAL \
	VADDPD       Y1, Y0, Y0; \
	VEXTRACTF128 $1, Y0, X1; \
	VADDPD       X1, X0, X0; \
	VHADDPD      X0, X0, X0

// func dotsAsm(u *float64, stride int, pairs *Pair, out *float64, count int)
TEXT ·dotsAsm(SB), NOSPLIT, $0-40
	MOVQ u+0(FP), SI
	MOVQ stride+8(FP), DX
	MOVQ pairs+16(FP), DI
	MOVQ out+24(FP), BX
	MOVQ count+32(FP), CX

four:
	ROW(0, R8)
	ROW(4, R9)
	ROW(8, R10)
	ROW(12, R11)
	ROW(16, R12)
	ROW(20, R13)
	ROW(24, R14)
	ROW(28, R15)
	ZERO(0, Y0, Y1)
	ZERO(0, Y2, Y3)
	ZERO(0, Y4, Y5)
	ZERO(0, Y6, Y7)
	XORQ AX, AX

columns:
	DOT(R8, R9, Y0, Y1)
	DOT(R10, R11, Y2, Y3)
	DOT(R12, R13, Y4, Y5)
	DOT(R14, R15, Y6, Y7)
	ADDQ       $64, AX
	CMPQ       AX, DX
	JLT        columns
	VADDPD     Y1, Y0, Y0
	VADDPD     Y3, Y2, Y2
	VADDPD     Y5, Y4, Y4
	VADDPD     Y7, Y6, Y6
	VHADDPD    Y2, Y0, Y0
	VHADDPD    Y6, Y4, Y4
	VPERM2F128 $0x21, Y4, Y0, Y1
	VBLENDPD   $12, Y4, Y0, Y0
	VADDPD     Y1, Y0, Y0
	VMOVUPD    Y0, (BX)
	ADDQ       $32, BX
	ADDQ       $32, DI
	SUBQ       $4, CX
	JGT        four
	VZEROUPPER
	RET

// EACHn applies a step to n columns, two registers at a time.
#define EACH8(step) step(0, Y0, Y1)
#define EACH16(step) EACH8(step); step(64, Y2, Y3)
#define EACH24(step) EACH16(step); step(128, Y4, Y5)
#define EACH32(step) EACH24(step); step(192, Y6, Y7)
#define EACH40(step) EACH32(step); step(256, Y8, Y9)
#define EACH48(step) EACH40(step); step(320, Y10, Y11)

#define ADD(at, a, b) VFMADD231PD at(R8), Y12, a; VFMADD231PD (at+32)(R8), Y12, b
#define STORE(at, a, b) VMOVUPD a, at(DI); VMOVUPD b, (at+32)(DI)

// AX runs over the arcs of a row, up to BX.
#define SUMS(EACH, row, arc, summed) \
row:                               \
	MOVL         (R9), AX;         \
	MOVL         4(R9), BX;        \
	EACH(ZERO);                    \
	CMPQ         AX, BX;           \
	JGE          summed;           \
arc:                               \
	MOVL         (R11)(AX*8), R8;  \
	MOVL         4(R11)(AX*8), CX; \
	IMULQ        DX, R8;           \
	ADDQ         SI, R8;           \
	VBROADCASTSD (R12)(CX*8), Y12; \
	EACH(ADD);                     \
	INCQ         AX;               \
	CMPQ         AX, BX;           \
	JLT          arc;              \
summed:                            \
	EACH(STORE);                   \
	ADDQ         DX, DI;           \
	ADDQ         $4, R9;           \
	DECQ         R10;              \
	JGT          row;              \
	VZEROUPPER;                    \
	RET

// func sumsAsm(u *float64, stride int, start *int32, rows int, arcs *Arc, weights, out *float64, width int)
TEXT ·sumsAsm(SB), NOSPLIT, $0-64
	MOVQ u+0(FP), SI
	MOVQ stride+8(FP), DX
	MOVQ start+16(FP), R9
	MOVQ rows+24(FP), R10
	MOVQ arcs+32(FP), R11
	MOVQ weights+40(FP), R12
	MOVQ out+48(FP), DI
	MOVQ width+56(FP), AX
	CMPQ AX, $16
	JLT  row8
	JEQ  row16
	CMPQ AX, $32
	JLT  row24
	JEQ  row32
	CMPQ AX, $40
	JEQ  row40
	SUMS(EACH48, row48, arc48, summed48)
	SUMS(EACH40, row40, arc40, summed40)
	SUMS(EACH32, row32, arc32, summed32)
	SUMS(EACH24, row24, arc24, summed24)
	SUMS(EACH16, row16, arc16, summed16)
	SUMS(EACH8, row8, arc8, summed8)

// func penaliseAsm(t *Terms, x, slope *float64, from, to int) float64
TEXT ·penaliseAsm(SB), NOSPLIT, $0-48
	MOVQ t+0(FP), AX
	MOVQ Terms_Cost(AX), R8
	MOVQ Terms_Lower(AX), R9
	MOVQ Terms_Upper(AX), R10
	MOVQ Terms_Shift(AX), R11
	MOVQ Terms_Penalty(AX), R12
	MOVQ x+8(FP), SI
	MOVQ slope+16(FP), DI
	MOVQ from+24(FP), AX
	MOVQ to+32(FP), BX
	ZERO(0, Y0, Y1)

four:
	VMOVUPD      (SI)(AX*8), Y2
	VMOVUPD      (R8)(AX*8), Y6
	VSUBPD       (R11)(AX*8), Y2, Y3
	VMAXPD       (R9)(AX*8), Y3, Y4
	VMINPD       (R10)(AX*8), Y4, Y4
	VSUBPD       Y3, Y4, Y4
	VMULPD       (R12)(AX*8), Y4, Y5
	VFMADD231PD  Y2, Y6, Y0
	VFMADD231PD  Y4, Y5, Y1
	VSUBPD       Y5, Y6, Y6
	VMOVUPD      Y6, (DI)(AX*8)
	ADDQ         $4, AX
	CMPQ         AX, BX
	JLT          four
	MOVQ         $0x3fe0000000000000, AX // ½
	VMOVQ        AX, X2
	VBROADCASTSD X2, Y2
	VMULPD       Y2, Y1, Y1
	TOTAL
	VMOVSD       X0, ret+40(FP)
	VZEROUPPER
	RET

// ROWS unpacks the Rows at AX. Then AX runs over the elements, up to BX in a row.
#define ROWS \
	MOVQ Rows_U(AX), SI;                  \
	MOVQ Rows_Scale(AX), R8;              \
	MOVQ Rows_InverseSquare(AX), R9;      \
	MOVQ (Rows_InverseSquare+8)(AX), R10; \
	MOVQ Rows_Rank(AX), DX;               \
	XORQ AX, AX

#define MOVE(wide, narrow, a, sum) \
	VCVTPS2PD   narrow(R8)(AX*4), a;    \
	VCVTPS2PD   narrow(R11)(AX*4), Y4;  \
	VMULPD      Y4, a, a;               \
	VFMADD213PD wide(SI)(AX*8), Y15, a; \
	VMOVUPD     a, wide(DI)(AX*8);      \
	VFMADD231PD a, a, sum

// func moveAsm(r *Rows, step float64, direction *float32, moved, squares *float64)
TEXT ·moveAsm(SB), NOSPLIT, $0-40
	MOVQ         r+0(FP), AX
	ROWS
	VBROADCASTSD step+8(FP), Y15
	MOVQ         direction+16(FP), R11
	MOVQ         moved+24(FP), DI
	MOVQ         squares+32(FP), R12
	MOVQ         $0x3ff0000000000000, CX // 1
	VMOVQ        CX, X14

row:
	LEAQ (AX)(DX*1), BX
	ZERO(0, Y0, Y1)

add:
	MOVE(0, 0, Y2, Y0)
	MOVE(32, 16, Y3, Y1)
	ADDQ         $8, AX
	CMPQ         AX, BX
	JLT          add
	TOTAL
	CMPQ         (R9), $0
	JEQ          next
	VMULSD       (R9), X0, X0
	VSQRTSD      X0, X0, X0
	VDIVSD       X0, X14, X0
	VBROADCASTSD X0, Y4
	VDIVSD       (R9), X14, X0
	SUBQ         DX, AX

shrink:
	VMULPD  (DI)(AX*8), Y4, Y2
	VMULPD  32(DI)(AX*8), Y4, Y3
	VMOVUPD Y2, (DI)(AX*8)
	VMOVUPD Y3, 32(DI)(AX*8)
	ADDQ    $8, AX
	CMPQ    AX, BX
	JLT     shrink

next:
	VMOVSD X0, (R12)
	ADDQ   $8, R12
	ADDQ   $8, R9
	DECQ   R10
	JGT    row
	VZEROUPPER
	RET

// func finishAsm(r *Rows, sums, slope, multiple *float64, old, gradient, change *float32)
TEXT ·finishAsm(SB), NOSPLIT, $0-56
	MOVQ r+0(FP), AX
	ROWS
	MOVQ sums+8(FP), DI
	MOVQ slope+16(FP), R11
	MOVQ multiple+24(FP), R12
	MOVQ old+32(FP), R13
	MOVQ gradient+40(FP), R14
	MOVQ change+48(FP), CX

row:
	LEAQ   (AX)(DX*1), BX
	VMOVSD (R11), X0
	VADDSD X0, X0, X0
	CMPQ   (R9), $0
	JEQ    known
	ZERO(0, Y0, Y1)

dot:
	VMOVUPD      (SI)(AX*8), Y2
	VMOVUPD      32(SI)(AX*8), Y3
	VFNMADD231PD (DI)(AX*8), Y2, Y0
	VFNMADD231PD 32(DI)(AX*8), Y3, Y1
	ADDQ         $8, AX
	CMPQ         AX, BX
	JLT          dot
	TOTAL
	VMULSD       (R9), X0, X0
	SUBQ         DX, AX

known:
	VMOVSD       X0, (R12)
	VBROADCASTSD X0, Y4

scale:
	VMOVUPD     (DI)(AX*8), Y2
	VMOVUPD     32(DI)(AX*8), Y3
	VFMADD231PD (SI)(AX*8), Y4, Y2
	VFMADD231PD 32(SI)(AX*8), Y4, Y3
	VCVTPD2PSY  Y2, X2
	VCVTPD2PSY  Y3, X3
	VINSERTF128 $1, X3, Y2, Y2
	VMULPS      (R8)(AX*4), Y2, Y2
	VSUBPS      (R13)(AX*4), Y2, Y3
	VMOVUPS     Y2, (R14)(AX*4)
	VMOVUPS     Y3, (CX)(AX*4)
	ADDQ        $8, AX
	CMPQ        AX, BX
	JLT         scale
	ADDQ        $8, R9
	ADDQ        $8, R11
	ADDQ        $8, R12
	DECQ        R10
	JGT         row
	VZEROUPPER
	RET

// EACHVECTOR applies a step to the eight vectors, which start at SI and DI, four
// at each, DX bytes apart. R8 is three times that.
#define EACHVECTOR(step) \
	step((SI), Y0);       \
	step((SI)(DX*1), Y1); \
	step((SI)(DX*2), Y2); \
	step((SI)(R8*1), Y3); \
	step((DI), Y4);       \
	step((DI)(DX*1), Y5); \
	step((DI)(DX*2), Y6); \
	step((DI)(R8*1), Y7)

#define ADVANCE ADDQ $32, SI; ADDQ $32, DI; ADDQ $32, BX; SUBQ $8, CX

#define CLEAR(vector, a) VXORPS a, a, a
#define PROJECT(vector, a) VFMADD231PS vector, Y9, a

// func projectAsm(data *float32, stride int, x *float32, count int, out *[9]float32)
TEXT ·projectAsm(SB), NOSPLIT, $0-40
	MOVQ data+0(FP), SI
	MOVQ stride+8(FP), DX
	MOVQ x+16(FP), BX
	MOVQ count+24(FP), CX
	LEAQ (DX)(DX*2), R8
	LEAQ (SI)(DX*4), DI
	EACHVECTOR(CLEAR)
	VXORPS Y8, Y8, Y8

eight:
	VMOVUPS      (BX), Y9
	EACHVECTOR(PROJECT)
	VFMADD231PS  Y9, Y9, Y8
	ADVANCE
	JGT          eight
	MOVQ         out+32(FP), AX
	VHADDPS      Y1, Y0, Y0
	VHADDPS      Y3, Y2, Y2
	VHADDPS      Y5, Y4, Y4
	VHADDPS      Y7, Y6, Y6
	VHADDPS      Y2, Y0, Y0
	VHADDPS      Y6, Y4, Y4
	VPERM2F128   $0x21, Y4, Y0, Y1
	VBLENDPS     $0xf0, Y4, Y0, Y0
	VADDPS       Y1, Y0, Y0
	VMOVUPS      Y0, (AX)
	VEXTRACTF128 $1, Y8, X1
	VADDPS       X1, X8, X8
	VHADDPS      X8, X8, X8
	VHADDPS      X8, X8, X8
	VMOVSS       X8, 32(AX)
	VZEROUPPER
	RET

#define WEIGHT(vector, a) VBROADCASTSS (AX), a; ADDQ $4, AX
#define COMBINE(vector, a) VFMADD231PS vector, a, Y9

// func combineAsm(data *float32, stride int, x *float32, count int, weights *[9]float32, out *float32)
TEXT ·combineAsm(SB), NOSPLIT, $0-48
	MOVQ data+0(FP), SI
	MOVQ stride+8(FP), DX
	MOVQ x+16(FP), BX
	MOVQ count+24(FP), CX
	LEAQ (DX)(DX*2), R8
	LEAQ (SI)(DX*4), DI
	MOVQ         weights+32(FP), AX
	EACHVECTOR(WEIGHT)
	VBROADCASTSS (AX), Y8
	MOVQ         out+40(FP), AX

eight:
	VMULPS  (BX), Y8, Y9
	EACHVECTOR(COMBINE)
	VMOVUPS Y9, (AX)
	ADDQ    $32, AX
	ADVANCE
	JGT     eight
	VZEROUPPER
	RET
