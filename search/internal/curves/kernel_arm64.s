//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// Instructions that Go's assembler lacks, on eight lanes of 16 bits. They take the
// numbers of registers in Go's order: Vd = Vn op Vm.
#define NEON(code, m, n, d) WORD $(code | (m<<16) | (n<<5) | d)
#define SMAX(m, n, d)     NEON(0x4e606400, m, n, d)
#define SMIN(m, n, d)     NEON(0x4e606c00, m, n, d)
#define CMGT(m, n, d)     NEON(0x4e603400, m, n, d)
#define SQADD(m, n, d)    NEON(0x4e600c00, m, n, d)
#define UQSUB(m, n, d)    NEON(0x6e602c00, m, n, d)
#define VMUL(m, n, d)     NEON(0x4e609c00, m, n, d)
#define SQDMULH(m, n, d)  NEON(0x4e60b400, m, n, d)
#define SQRDMULH(m, n, d) NEON(0x6e60b400, m, n, d)
#define VABS(n, d)        NEON(0x4e60b800, 0, n, d)
#define VNEG(n, d)        NEON(0x6e60b800, 0, n, d)

// SPREAD loads a broadcast into every lane.
#define SPREAD(at, base, to) \
	MOVWU at(base), R11 \
	VDUP  R11, to.S4

// MEASURE loads the next measure of the move in R6: V24 sung, V25 most, V26 weight,
// V27 gain, V28 minus most.
#define MEASURE \
	VLD4R.P 16(R6), [V24.S4, V25.S4, V26.S4, V27.S4] \
	VNEG(25, 28)

// COMPARE is measure.cost and correct for half of the lanes. It uses V29 and V30.
#define COMPARE(written, offset, cost) \
	VSUB  V24.H8, written.H8, V29.H8 \
	VSUB  offset.H8, V29.H8, V29.H8  \
	SMIN(25, 29, 29)                 \
	SMAX(28, 29, 29)                 \ // the difference
	VABS(29, 30)                     \
	SQDMULH(26, 30, 30)              \ // twice its cost
	VUSRA $1, V30.H8, cost.H8        \
	SQRDMULH(27, 29, 29)             \
	VADD  V29.H8, offset.H8, offset.H8

// func warpNEON(p *program, states []state, columns []byte, ends []vector)
//
// It follows kernel_amd64.s, with each vector in two registers.
//
//	R0 program   R1 states   R2 column   R3 end   R4 columns left   R5 target
//	R6 move      R7 moves left   R8 the target's state   R9 the last state
//	V0, V1 pitch   V2, V3 length   V4, V5 skip   V6, V7 best
//	V8 to V13 the target's cost, key and tempo   V14 to V19 the same for the move
TEXT ·warpNEON(SB), NOSPLIT, $0-80
	MOVD p+0(FP), R0
	MOVD states_base+8(FP), R1
	MOVD columns_base+32(FP), R2
	MOVD ends_base+56(FP), R3
	MOVD ends_len+64(FP), R4
	MOVD (program_targets+8)(R0), R9
	MOVD $state__size, R12
	MADD R12, R1, R9, R9

column:
	VLD1.P  48(R2), [V20.B16, V21.B16, V22.B16]
	VUXTL   V20.B8, V0.H8
	VUXTL2  V20.B16, V1.H8
	VSHL    $8, V0.H8, V0.H8
	VSHL    $8, V1.H8, V1.H8
	VUXTL   V21.B8, V2.H8
	VUXTL2  V21.B16, V3.H8
	SPREAD(program_shortStep, R0, V24)
	UQSUB(24, 2, 4)
	UQSUB(24, 3, 5)
	SPREAD(program_skipPerLength, R0, V24)
	VMUL(24, 4, 4)
	VMUL(24, 5, 5)
	SPREAD(program_skipCost, R0, V24)
	VADD    V24.H8, V4.H8, V4.H8
	VADD    V24.H8, V5.H8, V5.H8
	VSHL    $7, V2.H8, V2.H8
	VSHL    $7, V3.H8, V3.H8
	VUXTL   V22.B8, V8.H8
	VUXTL2  V22.B16, V9.H8
	SPREAD(program_startCost, R0, V24)
	VMUL(24, 8, 8)
	VMUL(24, 9, 9)
	FSTPQ   (F8, F9), state_cost(R1)
	MOVD    $0x7fff, R11 // the highest cost there is
	VDUP    R11, V6.H8
	VDUP    R11, V7.H8
	MOVD    program_targets(R0), R5
	MOVD    program_moves(R0), R6
	MOVD    R9, R8

target:
	FLDPQ state_cost(R8), (F8, F9)
	FLDPQ state_key(R8), (F10, F11)
	FLDPQ state_tempo(R8), (F12, F13)
	SQADD(4, 8, 8)
	SQADD(5, 9, 9)
	MOVWU target_moves(R5), R7
	CBZ   R7, store

move:
	MOVWU move_from(R6), R10
	MADD  R12, R1, R10, R10
	FLDPQ state_cost(R10), (F14, F15)
	FLDPQ state_key(R10), (F16, F17)
	FLDPQ state_tempo(R10), (F18, F19)
	SPREAD(move_cost, R6, V20)
	VMOV  V20.B16, V21.B16
	ADD   $move_pitch, R6
	MEASURE
	COMPARE(V0, V16, V20)
	COMPARE(V1, V17, V21)
	MEASURE // which leaves R6 at the next move
	COMPARE(V2, V18, V20)
	COMPARE(V3, V19, V21)
	SQADD(20, 14, 14)
	SQADD(21, 15, 15)
	CMGT(14, 8, 20) // the lanes in which this move is cheaper
	CMGT(15, 9, 21)
	SMIN(14, 8, 8)
	SMIN(15, 9, 9)
	VBIT  V20.B16, V16.B16, V10.B16
	VBIT  V21.B16, V17.B16, V11.B16
	VBIT  V20.B16, V18.B16, V12.B16
	VBIT  V21.B16, V19.B16, V13.B16
	SUB   $1, R7
	CBNZ  R7, move

store:
	FSTPQ (F8, F9), state_cost(R8)
	FSTPQ (F10, F11), state_key(R8)
	FSTPQ (F12, F13), state_tempo(R8)
	SPREAD(target_endCost, R5, V24)
	SQADD(24, 8, 8)
	SQADD(24, 9, 9)
	SMIN(8, 6, 6)
	SMIN(9, 7, 7)
	ADD   $target__size, R5
	SUB   $state__size, R8
	CMP   R8, R1
	BNE   target

	VST1.P [V6.H8, V7.H8], 32(R3)
	SUB    $1, R4
	CBNZ   R4, column
	RET
