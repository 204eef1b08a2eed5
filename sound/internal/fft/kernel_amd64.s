//go:build !purego

#include "textflag.h"

// SI and DI point to the parts of the first run of a pair, and R10 and R11 to those
// of the second. AX is the byte within a run, CX a run's bytes, and BX the end of re.
TEXT ·join(SB), NOSPLIT, $0-96
	MOVQ re_base+0(FP), SI
	MOVQ re_len+8(FP), BX
	MOVQ im_base+24(FP), DI
	MOVQ cosines_base+48(FP), R8
	MOVQ cosines_len+56(FP), CX
	MOVQ sines_base+72(FP), R9
	LEAQ (SI)(BX*4), BX
	SHLQ $2, CX

pair:
	LEAQ (SI)(CX*1), R10
	LEAQ (DI)(CX*1), R11
	XORQ AX, AX

butterflies:
	MOVUPS (R10)(AX*1), X0
	MOVUPS (R11)(AX*1), X1
	MOVUPS (R8)(AX*1), X2
	MOVUPS (R9)(AX*1), X3
	MOVAPS X0, X4
	MULPS  X2, X0
	MULPS  X3, X4
	MULPS  X1, X3
	MULPS  X2, X1
	SUBPS  X3, X0          // the second run, turned: its real part
	ADDPS  X4, X1          // and its imaginary one
	MOVUPS (SI)(AX*1), X2
	MOVUPS (DI)(AX*1), X3
	MOVAPS X2, X4
	MOVAPS X3, X5
	ADDPS  X0, X2
	ADDPS  X1, X3
	SUBPS  X0, X4
	SUBPS  X1, X5
	MOVUPS X2, (SI)(AX*1)
	MOVUPS X3, (DI)(AX*1)
	MOVUPS X4, (R10)(AX*1)
	MOVUPS X5, (R11)(AX*1)
	ADDQ   $16, AX
	CMPQ   AX, CX
	JB     butterflies

	LEAQ (R10)(CX*1), SI
	LEAQ (R11)(CX*1), DI
	CMPQ SI, BX
	JB   pair
	RET

TEXT ·deal(SB), NOSPLIT, $0-96
	MOVQ even_base+0(FP), SI
	MOVQ even_len+8(FP), CX
	MOVQ odd_base+24(FP), DI
	MOVQ samples_base+48(FP), R8
	MOVQ window_base+72(FP), R9
	XORQ AX, AX

four:
	MOVUPS (R8)(AX*8), X0
	MOVUPS 16(R8)(AX*8), X1
	MOVUPS (R9)(AX*8), X2
	MOVUPS 16(R9)(AX*8), X3
	MULPS  X2, X0
	MULPS  X3, X1
	MOVAPS X0, X2
	SHUFPS $0x88, X1, X0
	SHUFPS $0xdd, X1, X2
	MOVUPS X0, (SI)(AX*4)
	MOVUPS X2, (DI)(AX*4)
	ADDQ   $4, AX
	CMPQ   AX, CX
	JB     four
	RET

// SQUARE turns four rows of four columns, from "rows", about their diagonal. It writes
// them "at" bytes into the runs whose places are in R8 to R11.
#define SQUARE(rows, at) \
	MOVUPS   (rows), X0       \
	MOVUPS   (rows)(DX*1), X1 \
	MOVUPS   (rows)(DX*2), X2 \
	MOVUPS   (rows)(R12*1), X3 \
	MOVAPS   X0, X4           \
	MOVAPS   X2, X5           \
	UNPCKLPS X1, X0           \
	UNPCKHPS X1, X4           \
	UNPCKLPS X3, X2           \
	UNPCKHPS X3, X5           \
	MOVAPS   X0, X1           \
	MOVAPS   X4, X3           \
	MOVLHPS  X2, X0           \
	MOVHLPS  X1, X2           \
	MOVLHPS  X5, X4           \
	MOVHLPS  X3, X5           \
	MOVUPS   X0, at(DI)(R8*4) \
	MOVUPS   X2, at(DI)(R9*4) \
	MOVUPS   X4, at(DI)(R10*4) \
	MOVUPS   X5, at(DI)(R11*4)

// DX is the bytes of a row of the table, and R12 those of three.
TEXT ·gather(SB), NOSPLIT, $0-72
	MOVQ runs_base+0(FP), DI
	MOVQ table_base+24(FP), SI
	MOVQ places_base+48(FP), BX
	MOVQ places_len+56(FP), CX
	LEAQ (CX*4), DX
	LEAQ (DX)(DX*2), R12

columns:
	MOVL (BX), R8
	MOVL 4(BX), R9
	MOVL 8(BX), R10
	MOVL 12(BX), R11
	LEAQ (SI)(DX*4), AX
	SQUARE(SI, 0)
	SQUARE(AX, 16)
	ADDQ $16, SI
	ADDQ $16, BX
	SUBQ $4, CX
	JG   columns
	RET

#define REVERSE(x) SHUFPS $0x1b, x, x

// AX is the first of four places, and BX the first of their four mirrors.
TEXT ·part(SB), NOSPLIT, $0-144
	MOVQ   re_base+0(FP), SI
	MOVQ   im_base+24(FP), DI
	MOVQ   bothRe_base+48(FP), R8
	MOVQ   bothRe_len+56(FP), BX
	MOVQ   bothIm_base+72(FP), R9
	MOVQ   cosines_base+96(FP), R10
	MOVQ   sines_base+120(FP), R11
	MOVSS  $0.5, X14
	SHUFPS $0, X14, X14
	MOVQ   $1, AX
	SUBQ   $4, BX

four:
	MOVUPS (R8)(AX*4), X0
	MOVUPS (R9)(AX*4), X1
	MOVUPS (R8)(BX*4), X3
	MOVUPS (R9)(BX*4), X2
	REVERSE(X3)
	REVERSE(X2)
	MOVAPS X0, X4
	MOVAPS X1, X5
	ADDPS  X3, X0           // the even samples' real part
	SUBPS  X2, X1           // and imaginary one
	ADDPS  X5, X2           // the odd samples' real part
	SUBPS  X4, X3           // and imaginary one
	MOVUPS (R10)(AX*4), X6
	MOVUPS (R11)(AX*4), X7
	MOVAPS X2, X4
	MULPS  X6, X2
	MULPS  X7, X4
	MULPS  X3, X7
	MULPS  X6, X3
	SUBPS  X7, X2           // those two, turned
	ADDPS  X4, X3
	MOVAPS X0, X4
	MOVAPS X1, X5
	ADDPS  X2, X4
	ADDPS  X3, X5
	SUBPS  X2, X0
	SUBPS  X1, X3
	MULPS  X14, X4
	MULPS  X14, X5
	MULPS  X14, X0
	MULPS  X14, X3
	REVERSE(X0)
	REVERSE(X3)
	MOVUPS X4, (SI)(AX*4)
	MOVUPS X5, (DI)(AX*4)
	MOVUPS X0, (SI)(BX*4)
	MOVUPS X3, (DI)(BX*4)
	ADDQ   $4, AX
	SUBQ   $4, BX
	CMPQ   AX, BX
	JLE    four
	RET

TEXT ·sizes(SB), NOSPLIT, $0-72
	MOVQ to_base+0(FP), DI
	MOVQ to_len+8(FP), CX
	MOVQ re_base+24(FP), R8
	MOVQ im_base+48(FP), R9
	XORQ AX, AX

four:
	MOVUPS (R8)(AX*4), X0
	MOVUPS (R9)(AX*4), X1
	MULPS  X0, X0
	MULPS  X1, X1
	ADDPS  X1, X0
	SQRTPS X0, X0
	MOVUPS X0, (DI)(AX*4)
	ADDQ   $4, AX
	CMPQ   AX, CX
	JB     four
	RET
