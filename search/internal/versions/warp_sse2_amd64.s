//go:build !purego

#include "textflag.h"

// SPREAD puts the word in AX into every lane.
#define SPREAD(to) \
	MOVL    AX, to     \
	PSHUFLW $0, to, to \
	PSHUFD  $0, to, to

// QUARTER works out 8 keys of a cell, at an offset in it, before any drift.
#define QUARTER(offset, into) \
	MOVOU  offset(R8)(AX*1), X4 \ // the gain
	MOVOU  offset(SI), into     \ // hurried
	MOVOU  (64+offset)(DX), X5  \ // slowed
	PMAXSW X5, into             \
	MOVO   X4, X5               \
	PSRAW  $1, X5               \
	PSUBW  X12, X5              \
	PADDW  X5, into             \
	MOVOU  (64+offset)(SI), X5  \ // straight
	PMAXSW X5, into             \
	PADDW  X4, into             \
	PMAXSW X11, into            \
	PMAXSW into, X14

// DRIFT stores 8 keys, or their neighbours less the drift: those in "beside", and
// those that start so many bytes into "low" and go on in "high".
#define DRIFT(offset, own, beside, bytes, low, high) \
	MOVO   low, X4          \
	PSRLO  $bytes, X4       \
	MOVO   high, X5         \
	PSLLO  $(16-bytes), X5  \
	POR    X5, X4           \
	PMAXSW beside, X4       \
	PSUBW  X13, X4          \
	PMAXSW own, X4          \
	MOVOU  X4, offset(DI)

// func warpRowSSE2(row, one, two *cell, probe *uint8, n int, table *gains, pitch uint8, slant, drift int16) int16
//
// It is warpRowAVX2, with a cell in four registers.
TEXT ·warpRowSSE2(SB), NOSPLIT, $0-58
	MOVQ    row+0(FP), DI
	MOVQ    one+8(FP), SI
	MOVQ    two+16(FP), DX
	MOVQ    probe+24(FP), BX
	MOVQ    n+32(FP), CX
	MOVQ    table+40(FP), R8
	MOVBQZX pitch+48(FP), R9
	MOVWLZX slant+50(FP), AX
	SPREAD(X12)
	MOVWLZX drift+52(FP), AX
	SPREAD(X13)
	PXOR    X11, X11
	PXOR    X14, X14

next:
	MOVBQZX (BX), R10
	MOVQ    R9, AX
	SUBQ    R10, AX
	ANDQ    $127, AX
	SHLQ    $6, AX
	QUARTER(0, X0)
	QUARTER(16, X1)
	QUARTER(32, X2)
	QUARTER(48, X3)
	DRIFT(0, X0, X2, 14, X3, X2)
	DRIFT(16, X1, X3, 14, X2, X3)
	DRIFT(32, X2, X0, 2, X0, X1)
	DRIFT(48, X3, X1, 2, X1, X0)
	ADDQ    $64, DI
	ADDQ    $64, SI
	ADDQ    $64, DX
	INCQ    BX
	DECQ    CX
	JNZ     next

	PSHUFD  $0x4e, X14, X0
	PMAXSW  X0, X14
	PSHUFD  $0xb1, X14, X0
	PMAXSW  X0, X14
	PSHUFLW $0xb1, X14, X0
	PMAXSW  X0, X14
	MOVL    X14, AX
	MOVW    AX, ret+56(FP)
	RET
