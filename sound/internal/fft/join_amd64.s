//go:build !purego

#include "textflag.h"

// SI and DI point to the parts of the first run of a pair, and R10 and R11 to those
// of the second. AX is the byte within a run, CX a run's bytes, and BX the end of re.
TEXT ·joinSSE(SB), NOSPLIT, $0-48
	MOVQ re+0(FP), SI
	MOVQ im+8(FP), DI
	MOVQ size+16(FP), BX
	MOVQ cosines+24(FP), R8
	MOVQ sines+32(FP), R9
	MOVQ run+40(FP), CX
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
