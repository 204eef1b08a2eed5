//go:build !purego

#include "textflag.h"

// Go's assembler lacks these on four floats. Each sets Vd to Vn with Vm.
#define FADD(m, n, d) WORD $(0x4e20d400 | (m<<16) | (n<<5) | d)
#define FSUB(m, n, d) WORD $(0x4ea0d400 | (m<<16) | (n<<5) | d)
#define FMUL(m, n, d) WORD $(0x6e20dc00 | (m<<16) | (n<<5) | d)

// R0 and R1 walk the parts of the first run of a pair, and R6 and R7 those of the second.
TEXT ·joinNEON(SB), NOSPLIT, $0-48
	MOVD re+0(FP), R0
	MOVD im+8(FP), R1
	MOVD size+16(FP), R2 // how many are left
	MOVD run+40(FP), R5

pair:
	ADD  R5<<2, R0, R6
	ADD  R5<<2, R1, R7
	MOVD cosines+24(FP), R3
	MOVD sines+32(FP), R4
	MOVD R5, R8

butterflies:
	VLD1   (R6), [V0.S4]
	VLD1   (R7), [V1.S4]
	VLD1.P 16(R3), [V2.S4]
	VLD1.P 16(R4), [V3.S4]
	FMUL(2, 0, 4)
	FMUL(3, 0, 5)
	VFMLS  V3.S4, V1.S4, V4.S4 // the second run, turned: its real part
	VFMLA  V2.S4, V1.S4, V5.S4 // and its imaginary one
	VLD1   (R0), [V0.S4]
	VLD1   (R1), [V1.S4]
	FADD(4, 0, 2)
	FADD(5, 1, 3)
	FSUB(4, 0, 0)
	FSUB(5, 1, 1)
	VST1.P [V2.S4], 16(R0)
	VST1.P [V3.S4], 16(R1)
	VST1.P [V0.S4], 16(R6)
	VST1.P [V1.S4], 16(R7)
	SUB    $4, R8
	CBNZ   R8, butterflies

	MOVD R6, R0
	MOVD R7, R1
	SUB  R5<<1, R2
	CBNZ R2, pair
	RET
