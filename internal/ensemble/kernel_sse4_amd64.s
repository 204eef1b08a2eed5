//go:build !purego

#include "textflag.h"

// The kernels of kernel_amd64.s, in half the width. A column takes two registers.

#define CELL(at) \
	MOVOU  at(SI)(AX*1), X3;      \
	MOVOU  (at+64)(SI)(AX*1), X4; \
	PMAXSB X4, X3;                \
	PSUBSB X0, X3;                \
	MOVOU  (at+32)(SI)(AX*1), X4; \
	PMAXSB X4, X3;                \
	MOVOU  at(DX)(AX*1), X4;      \
	PADDSB X4, X3;                \
	MOVOU  X3, at(DI)(AX*1)

// X0 is the slip, X1 and X2 the highest cells, and X6 and X7 the first lanes.
TEXT ·warpSSE4(SB), NOSPLIT, $0-73
	MOVQ    outline+0(FP), R8
	MOVQ    steps+8(FP), R9
	MOVQ    k+16(FP), R11
	MOVQ    gains+24(FP), R12
	MOVQ    before+32(FP), R10
	MOVQ    after+40(FP), DI
	MOVQ    columns+48(FP), CX
	SHLQ    $5, CX
	MOVQ    firsts+56(FP), AX
	MOVOU   (AX), X6
	MOVOU   16(AX), X7
	PXOR    X3, X3
	MOVBLZX slip+72(FP), AX
	MOVL    AX, X0
	PSHUFB  X3, X0
	MOVL    $0x80, AX
	MOVL    AX, X1
	PSHUFB  X3, X1
	MOVO    X1, X2
	XORL    AX, AX

clear:
	MOVOU X1, (R10)(AX*1)
	ADDQ  $16, AX
	CMPQ  AX, CX
	JLT   clear

step:
	MOVBQZX (R8), AX
	MOVL    (R11)(AX*8), DX
	SHLQ    $5, DX
	ADDQ    R12, DX
	MOVL    4(R11)(AX*8), AX
	NOTQ    AX
	SHLQ    $5, AX
	LEAQ    (R10)(AX*1), SI
	MOVQ    SI, AX

carry:
	MOVOU   (AX)(CX*1), X3
	MOVOU   16(AX)(CX*1), X4
	PALIGNR $15, X3, X4
	PSLLO   $1, X3
	PMINSB  X6, X3
	PMINSB  X7, X4
	MOVOU   X3, (AX)
	MOVOU   X4, 16(AX)
	ADDQ    $32, AX
	CMPQ    AX, R10
	JCS     carry
	XORL    AX, AX

cells:
	CELL(0)
	PMAXSB X3, X1
	CELL(16)
	PMAXSB X3, X2
	ADDQ   $32, AX
	CMPQ   AX, CX
	JLT    cells

	XCHGQ R10, DI
	INCQ  R8
	DECQ  R9
	JNZ   step

	MOVQ  best+64(FP), AX
	MOVOU X1, (AX)
	MOVOU X2, 16(AX)
	RET

TEXT ·alignSSE4(SB), NOSPLIT, $0-58
	MOVQ    steps+0(FP), R8
	MOVQ    count+8(FP), R9
	MOVQ    before+16(FP), R10
	MOVQ    after+24(FP), DI
	MOVQ    floor+32(FP), R11
	MOVQ    best+40(FP), R12
	MOVQ    width+48(FP), CX
	MOVWLZX slip+56(FP), AX
	MOVL    AX, X0
	PSHUFLW $0, X0, X0
	PSHUFD  $0, X0, X0

step:
	MOVQ    (R8), DX
	MOVLQSX 8(R8), AX
	NEGQ    AX
	LEAQ    (R10)(AX*2), SI
	MOVLQSX 12(R8), AX
	LEAQ    (SI)(AX*2), BX
	NEGQ    AX
	LEAQ    (SI)(AX*2), R13
	XORL    AX, AX

cells:
	MOVOU  (R13)(AX*2), X2
	MOVOU  (BX)(AX*2), X3
	PMAXSW X3, X2
	PSUBSW X0, X2
	MOVOU  (SI)(AX*2), X3
	PMAXSW X3, X2
	MOVOU  (DX)(AX*2), X3
	PADDSW X3, X2
	MOVOU  (R11)(AX*2), X3
	PMAXSW X3, X2
	MOVOU  X2, (DI)(AX*2)
	MOVOU  (R12)(AX*2), X3
	PMAXSW X3, X2
	MOVOU  X2, (R12)(AX*2)
	ADDQ   $8, AX
	CMPQ   AX, CX
	JLT    cells

	XCHGQ R10, DI
	ADDQ  $16, R8
	DECQ  R9
	JNZ   step
	RET
