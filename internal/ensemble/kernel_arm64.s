//go:build !purego

#include "textflag.h"

// Instructions that Go's assembler lacks, on lanes of 8 bits (B) or of 16 (H). They take
// the numbers of registers in Go's order: Vd = Vn op Vm.
#define NEON(code, m, n, d) WORD $(code | (m<<16) | (n<<5) | d)
#define SMAXB(m, n, d)  NEON(0x4e206400, m, n, d)
#define SMINB(m, n, d)  NEON(0x4e206c00, m, n, d)
#define SQADDB(m, n, d) NEON(0x4e200c00, m, n, d)
#define SQSUBB(m, n, d) NEON(0x4e202c00, m, n, d)
#define SMAXH(m, n, d)  NEON(0x4e606400, m, n, d)
#define SQADDH(m, n, d) NEON(0x4e600c00, m, n, d)
#define SQSUBH(m, n, d) NEON(0x4e602c00, m, n, d)

#define CELL(early, onTime, late, gain, cell, best) \
	SMAXB(early, late, cell)  \
	SQSUBB(0, cell, cell)     \
	SMAXB(onTime, cell, cell) \
	SQADDB(gain, cell, cell)  \
	SMAXB(cell, best, best)

// See portableWarp. A column takes two registers. V0 is the slip, V2 and V3 the highest
// cells, and V4 and V5 the first lanes. R6 is the bytes of a row.
TEXT ·warpNEON(SB), NOSPLIT, $0-73
	MOVD  outline+0(FP), R0
	MOVD  steps+8(FP), R1
	MOVD  k+16(FP), R2
	MOVD  gains+24(FP), R3
	MOVD  before+32(FP), R4
	MOVD  after+40(FP), R5
	MOVD  columns+48(FP), R6
	LSL   $5, R6
	MOVD  firsts+56(FP), R7
	VLD1  (R7), [V4.B16, V5.B16]
	MOVBU slip+72(FP), R7
	VDUP  R7, V0.B16
	VMOVI $0x80, V2.B16
	VMOVI $0x80, V3.B16
	MOVD  R4, R7
	ADD   R6, R4, R8

clear:
	VST1.P [V2.B16, V3.B16], 32(R7)
	CMP    R8, R7
	BLO    clear

step:
	MOVBU.P 1(R0), R7
	ADD     R7<<3, R2, R7
	MOVWU   (R7), R9
	ADD     R9<<5, R3, R9
	MOVWU   4(R7), R7
	ADD     $1, R7
	SUB     R7<<5, R4, R10
	MOVD    R10, R7
	ADD     R6, R10, R8

carry:
	VLD1.P 32(R8), [V6.B16, V7.B16]
	VEXT   $15, V7.B16, V6.B16, V7.B16
	VEXT   $15, V6.B16, V6.B16, V6.B16 // the first lane starts a tempo, so any byte will do
	SMINB(4, 6, 6)
	SMINB(5, 7, 7)
	VST1.P [V6.B16, V7.B16], 32(R7)
	CMP    R4, R7
	BLO    carry

	VLD1.P 64(R10), [V8.B16, V9.B16, V10.B16, V11.B16]
	MOVD   R5, R7
	ADD    R6, R5, R8

cells:
	VLD1.P 32(R10), [V12.B16, V13.B16]
	VLD1.P 32(R9), [V14.B16, V15.B16]
	CELL(8, 10, 12, 14, 6, 2)
	CELL(9, 11, 13, 15, 7, 3)
	VST1.P [V6.B16, V7.B16], 32(R7)
	VMOV   V10.B16, V8.B16
	VMOV   V11.B16, V9.B16
	VMOV   V12.B16, V10.B16
	VMOV   V13.B16, V11.B16
	CMP    R8, R7
	BLO    cells

	MOVD R4, R7
	MOVD R5, R4
	MOVD R7, R5
	SUBS $1, R1
	BNE  step

	MOVD best+64(FP), R7
	VST1 [V2.B16, V3.B16], (R7)
	RET

// See portableAlign. V0 is the slip. R9 to R11 are the cells on time, early and late.
TEXT ·alignNEON(SB), NOSPLIT, $0-58
	MOVD  steps+0(FP), R0
	MOVD  count+8(FP), R1
	MOVD  before+16(FP), R2
	MOVD  after+24(FP), R3
	MOVHU slip+56(FP), R7
	VDUP  R7, V0.H8

step:
	MOVD floor+32(FP), R4
	MOVD best+40(FP), R5
	MOVD width+48(FP), R6
	MOVD (R0), R8
	MOVW 8(R0), R7
	SUB  R7<<1, R2, R9
	MOVW 12(R0), R7
	SUB  R7<<1, R9, R10
	ADD  R7<<1, R9, R11
	MOVD R3, R12

cells:
	VLD1.P 16(R9), [V1.H8]
	VLD1.P 16(R10), [V2.H8]
	VLD1.P 16(R11), [V3.H8]
	VLD1.P 16(R8), [V4.H8]
	VLD1.P 16(R4), [V5.H8]
	VLD1   (R5), [V6.H8]
	SMAXH(3, 2, 2)
	SQSUBH(0, 2, 2)
	SMAXH(1, 2, 2)
	SQADDH(4, 2, 2)
	SMAXH(5, 2, 2)
	SMAXH(2, 6, 6)
	VST1.P [V2.H8], 16(R12)
	VST1.P [V6.H8], 16(R5)
	SUBS   $8, R6
	BGT    cells

	MOVD R2, R7
	MOVD R3, R2
	MOVD R7, R3
	ADD  $16, R0
	SUBS $1, R1
	BNE  step
	RET
