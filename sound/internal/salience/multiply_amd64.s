//go:build !purego

#include "textflag.h"

// ROW adds the factors in Y12 to Y14, times one value, to the sums of one row.
#define ROW(start, a, b, c) \
	VBROADCASTSS (start)(AX*4), Y15; \
	VFMADD231PS  Y12, Y15, a;        \
	VFMADD231PS  Y13, Y15, b;        \
	VFMADD231PS  Y14, Y15, c

// Four rows of sums at a time stay in Y0 to Y11. Their values start at SI and R9 to R11.
TEXT ·multiplyAddAVX2(SB), NOSPLIT, $0-56
	MOVQ sums+0(FP), DI
	MOVQ rows+8(FP), R12
	MOVQ values+16(FP), SI
	MOVQ stride+24(FP), R8

rows:
	LEAQ (SI)(R8*4), R9
	LEAQ (R9)(R8*4), R10
	LEAQ (R10)(R8*4), R11
	MOVQ offsets+32(FP), BX
	MOVQ depth+40(FP), CX
	MOVQ factors+48(FP), DX
	VMOVUPS 0(DI), Y0
	VMOVUPS 32(DI), Y1
	VMOVUPS 64(DI), Y2
	VMOVUPS 96(DI), Y3
	VMOVUPS 128(DI), Y4
	VMOVUPS 160(DI), Y5
	VMOVUPS 192(DI), Y6
	VMOVUPS 224(DI), Y7
	VMOVUPS 256(DI), Y8
	VMOVUPS 288(DI), Y9
	VMOVUPS 320(DI), Y10
	VMOVUPS 352(DI), Y11

term:
	MOVLQSX (BX), AX
	VMOVUPS (DX), Y12
	VMOVUPS 32(DX), Y13
	VMOVUPS 64(DX), Y14
	ROW(SI, Y0, Y1, Y2)
	ROW(R9, Y3, Y4, Y5)
	ROW(R10, Y6, Y7, Y8)
	ROW(R11, Y9, Y10, Y11)
	ADDQ    $4, BX
	ADDQ    $96, DX
	DECQ    CX
	JNZ     term

	VMOVUPS Y0, 0(DI)
	VMOVUPS Y1, 32(DI)
	VMOVUPS Y2, 64(DI)
	VMOVUPS Y3, 96(DI)
	VMOVUPS Y4, 128(DI)
	VMOVUPS Y5, 160(DI)
	VMOVUPS Y6, 192(DI)
	VMOVUPS Y7, 224(DI)
	VMOVUPS Y8, 256(DI)
	VMOVUPS Y9, 288(DI)
	VMOVUPS Y10, 320(DI)
	VMOVUPS Y11, 352(DI)
	ADDQ $384, DI
	LEAQ (R11)(R8*4), SI
	SUBQ $4, R12
	JG   rows
	VZEROUPPER
	RET

// PAIR adds four factors, times the values in X12 and X13, to the sums of two rows.
#define PAIR(at, a, b) \
	MOVUPS at(DX), X14; \
	MOVAPS X14, X15;    \
	MULPS  X12, X14;    \
	MULPS  X13, X15;    \
	ADDPS  X14, a;      \
	ADDPS  X15, b

// The same for any amd64 processor, two rows at a time.
TEXT ·multiplyAddSSE(SB), NOSPLIT, $0-56
	MOVQ sums+0(FP), DI
	MOVQ rows+8(FP), R12
	MOVQ values+16(FP), SI
	MOVQ stride+24(FP), R8

rows:
	LEAQ (SI)(R8*4), R9
	MOVQ offsets+32(FP), BX
	MOVQ depth+40(FP), CX
	MOVQ factors+48(FP), DX
	MOVUPS 0(DI), X0
	MOVUPS 16(DI), X1
	MOVUPS 32(DI), X2
	MOVUPS 48(DI), X3
	MOVUPS 64(DI), X4
	MOVUPS 80(DI), X5
	MOVUPS 96(DI), X6
	MOVUPS 112(DI), X7
	MOVUPS 128(DI), X8
	MOVUPS 144(DI), X9
	MOVUPS 160(DI), X10
	MOVUPS 176(DI), X11

term:
	MOVLQSX (BX), AX
	MOVSS   (SI)(AX*4), X12
	MOVSS   (R9)(AX*4), X13
	SHUFPS  $0, X12, X12
	SHUFPS  $0, X13, X13
	PAIR(0, X0, X6)
	PAIR(16, X1, X7)
	PAIR(32, X2, X8)
	PAIR(48, X3, X9)
	PAIR(64, X4, X10)
	PAIR(80, X5, X11)
	ADDQ    $4, BX
	ADDQ    $96, DX
	DECQ    CX
	JNZ     term

	MOVUPS X0, 0(DI)
	MOVUPS X1, 16(DI)
	MOVUPS X2, 32(DI)
	MOVUPS X3, 48(DI)
	MOVUPS X4, 64(DI)
	MOVUPS X5, 80(DI)
	MOVUPS X6, 96(DI)
	MOVUPS X7, 112(DI)
	MOVUPS X8, 128(DI)
	MOVUPS X9, 144(DI)
	MOVUPS X10, 160(DI)
	MOVUPS X11, 176(DI)
	ADDQ $192, DI
	LEAQ (R9)(R8*4), SI
	SUBQ $2, R12
	JG   rows
	RET
