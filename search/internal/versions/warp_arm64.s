//go:build !purego

#include "textflag.h"

// Instructions that Go's assembler lacks, on eight signed lanes of 16 bits. They take
// the numbers of registers in Go's order: Vd = Vn op Vm.
#define SMAX(m, n, d) WORD $(0x4e606400 | (m<<16) | (n<<5) | d)
#define HALVE(n, d)   WORD $(0x4f1f0400 | (n<<5) | d)
#define SMAXV(n, d)   WORD $(0x4e70a800 | (n<<5) | d) // the greatest lane

// QUARTER works out 8 keys of a cell, at an offset in it, before any drift, into
// the register with a number.
#define QUARTER(offset, into) \
	FMOVQ offset(R8), F4         \ // the gain
	FMOVQ offset(R1), F5         \ // hurried
	FMOVQ (64+offset)(R2), F6    \ // slowed
	SMAX(6, 5, 5)                \
	HALVE(4, 6)                  \
	VSUB  V12.H8, V6.H8, V6.H8   \
	VADD  V6.H8, V5.H8, V5.H8    \
	FMOVQ (64+offset)(R1), F6    \ // straight
	SMAX(6, 5, 5)                \
	VADD  V4.H8, V5.H8, V5.H8    \
	SMAX(11, 5, into)            \
	SMAX(into, 14, 14)

// DRIFT stores 8 keys, or their neighbours less the drift: those in the register
// "beside", and those in V4.
#define DRIFT(own, beside) \
	SMAX(beside, 4, 4)          \
	VSUB    V13.H8, V4.H8, V4.H8 \
	SMAX(own, 4, 4)             \
	FMOVQ.P F4, 16(R0)

// func warpRowNEON(row, one, two *cell, probe *uint8, n int, table *gains, pitch uint8, slant, drift int16) int16
TEXT ·warpRowNEON(SB), NOSPLIT, $0-58
	MOVD  row+0(FP), R0
	MOVD  one+8(FP), R1
	MOVD  two+16(FP), R2
	MOVD  probe+24(FP), R3
	MOVD  n+32(FP), R4
	MOVD  table+40(FP), R5
	MOVBU pitch+48(FP), R6
	MOVH  slant+50(FP), R7
	VDUP  R7, V12.H8
	MOVH  drift+52(FP), R7
	VDUP  R7, V13.H8
	VEOR  V11.B16, V11.B16, V11.B16 // zero
	VMOV  V11.B16, V14.B16          // the most so far

next:
	MOVBU.P 1(R3), R7
	SUB     R7, R6, R7
	AND     $127, R7 // the interval, within the octave
	ADD     R7<<6, R5, R8
	QUARTER(0, 0)
	QUARTER(16, 1)
	QUARTER(32, 2)
	QUARTER(48, 3)

	// Even keys may come from the odd ones turned up a place.
	VEXT $14, V2.B16, V3.B16, V4.B16
	DRIFT(0, 2)
	VEXT $14, V3.B16, V2.B16, V4.B16
	DRIFT(1, 3)

	// Odd keys may come from the even ones turned down a place.
	VEXT $2, V1.B16, V0.B16, V4.B16
	DRIFT(2, 0)
	VEXT $2, V0.B16, V1.B16, V4.B16
	DRIFT(3, 1)

	ADD  $64, R1
	ADD  $64, R2
	SUB  $1, R4
	CBNZ R4, next

	SMAXV(14, 14)
	VMOV V14.H[0], R7
	MOVH R7, ret+56(FP)
	RET
