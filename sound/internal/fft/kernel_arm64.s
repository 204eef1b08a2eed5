//go:build !purego

#include "textflag.h"

// Go's assembler lacks these on four floats. Each sets Vd to Vn with Vm.
#define FADD(m, n, d) WORD $(0x4e20d400 | (m<<16) | (n<<5) | d)
#define FSUB(m, n, d) WORD $(0x4ea0d400 | (m<<16) | (n<<5) | d)
#define FMUL(m, n, d) WORD $(0x6e20dc00 | (m<<16) | (n<<5) | d)

// R0 and R1 walk the parts of the first run of a pair, and R6 and R7 those of the second.
TEXT ·join(SB), NOSPLIT, $0-96
	MOVD re_base+0(FP), R0
	MOVD re_len+8(FP), R2 // how many are left
	MOVD im_base+24(FP), R1
	MOVD cosines_len+56(FP), R5

pair:
	ADD  R5<<2, R0, R6
	ADD  R5<<2, R1, R7
	MOVD cosines_base+48(FP), R3
	MOVD sines_base+72(FP), R4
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

TEXT ·deal(SB), NOSPLIT, $0-96
	MOVD even_base+0(FP), R0
	MOVD even_len+8(FP), R4 // how many are left
	MOVD odd_base+24(FP), R1
	MOVD samples_base+48(FP), R2
	MOVD window_base+72(FP), R3

four:
	VLD2.P 32(R2), [V0.S4, V1.S4]
	VLD2.P 32(R3), [V2.S4, V3.S4]
	FMUL(2, 0, 0)
	FMUL(3, 1, 1)
	VST1.P [V0.S4], 16(R0)
	VST1.P [V1.S4], 16(R1)
	SUB    $4, R4
	CBNZ   R4, four
	RET

#define ROW(v) \
	VLD1 (R5), [v.S4] \
	ADD  R3<<2, R5

// COLUMN writes one lane of each of the eight rows to the next place.
#define COLUMN(lane) \
	MOVWU.P 4(R2), R6 \
	ADD     R6<<2, R0, R6 \
	VMOV    V0.S[lane], V8.S[0] \
	VMOV    V1.S[lane], V8.S[1] \
	VMOV    V2.S[lane], V8.S[2] \
	VMOV    V3.S[lane], V8.S[3] \
	VMOV    V4.S[lane], V9.S[0] \
	VMOV    V5.S[lane], V9.S[1] \
	VMOV    V6.S[lane], V9.S[2] \
	VMOV    V7.S[lane], V9.S[3] \
	VST1    [V8.S4, V9.S4], (R6)

TEXT ·gather(SB), NOSPLIT, $0-72
	MOVD runs_base+0(FP), R0
	MOVD table_base+24(FP), R1
	MOVD places_base+48(FP), R2
	MOVD places_len+56(FP), R3
	MOVD R3, R4 // how many are left

columns:
	MOVD R1, R5
	ROW(V0)
	ROW(V1)
	ROW(V2)
	ROW(V3)
	ROW(V4)
	ROW(V5)
	ROW(V6)
	ROW(V7)
	COLUMN(0)
	COLUMN(1)
	COLUMN(2)
	COLUMN(3)
	ADD  $16, R1
	SUB  $4, R4
	CBNZ R4, columns
	RET

#define REVERSE(v) \
	VREV64 v.S4, v.S4 \
	VEXT   $8, v.B16, v.B16, v.B16

// R0 to R5 walk up the six lists from their second numbers, and R6 to R9 down the first four.
TEXT ·part(SB), NOSPLIT, $0-144
	MOVD  re_base+0(FP), R0
	MOVD  im_base+24(FP), R1
	MOVD  bothRe_base+48(FP), R2
	MOVD  bothRe_len+56(FP), R10 // how many are left
	MOVD  bothIm_base+72(FP), R3
	MOVD  cosines_base+96(FP), R4
	MOVD  sines_base+120(FP), R5
	ADD   R10<<2, R0, R6
	ADD   R10<<2, R1, R7
	ADD   R10<<2, R2, R8
	ADD   R10<<2, R3, R9
	ADD   $4, R0
	ADD   $4, R1
	ADD   $4, R2
	ADD   $4, R3
	ADD   $4, R4
	ADD   $4, R5
	FMOVS $0.5, F16
	VDUP  V16.S[0], V16.S4

four:
	SUB    $16, R6
	SUB    $16, R7
	SUB    $16, R8
	SUB    $16, R9
	VLD1.P 16(R2), [V0.S4]
	VLD1.P 16(R3), [V1.S4]
	VLD1   (R8), [V2.S4]
	VLD1   (R9), [V3.S4]
	REVERSE(V2)
	REVERSE(V3)
	FADD(2, 0, 4)              // the even samples' real part
	FSUB(3, 1, 5)              // and imaginary one
	FADD(3, 1, 6)              // the odd samples' real part
	FSUB(0, 2, 7)              // and imaginary one
	VLD1.P 16(R4), [V0.S4]
	VLD1.P 16(R5), [V1.S4]
	FMUL(0, 6, 8)
	FMUL(1, 6, 9)
	VFMLS  V1.S4, V7.S4, V8.S4 // those two, turned
	VFMLA  V0.S4, V7.S4, V9.S4
	FADD(8, 4, 0)
	FADD(9, 5, 1)
	FSUB(8, 4, 2)
	FSUB(5, 9, 3)
	FMUL(16, 0, 0)
	FMUL(16, 1, 1)
	FMUL(16, 2, 2)
	FMUL(16, 3, 3)
	REVERSE(V2)
	REVERSE(V3)
	VST1.P [V0.S4], 16(R0)
	VST1.P [V1.S4], 16(R1)
	VST1   [V2.S4], (R6)
	VST1   [V3.S4], (R7)
	SUB    $8, R10
	CBNZ   R10, four
	RET

TEXT ·sizes(SB), NOSPLIT, $0-72
	MOVD to_base+0(FP), R0
	MOVD to_len+8(FP), R3 // how many are left
	MOVD re_base+24(FP), R1
	MOVD im_base+48(FP), R2

four:
	VLD1.P 16(R1), [V0.S4]
	VLD1.P 16(R2), [V1.S4]
	FMUL(0, 0, 0)
	VFMLA  V1.S4, V1.S4, V0.S4
	WORD   $0x6ea1f800         // FSQRT V0.S4, V0.S4
	VST1.P [V0.S4], 16(R0)
	SUB    $4, R3
	CBNZ   R3, four
	RET
