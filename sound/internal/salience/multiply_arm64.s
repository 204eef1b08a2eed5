//go:build !purego

#include "textflag.h"

// ROW adds the factors in V24 to V29, times one value, to the sums of one row.
#define ROW(start, a, b, c, d, e, f) \
	ADD   R11<<2, start, R12   \
	VLD1R (R12), [V30.S4]      \
	VFMLA V24.S4, V30.S4, a.S4 \
	VFMLA V25.S4, V30.S4, b.S4 \
	VFMLA V26.S4, V30.S4, c.S4 \
	VFMLA V27.S4, V30.S4, d.S4 \
	VFMLA V28.S4, V30.S4, e.S4 \
	VFMLA V29.S4, V30.S4, f.S4

// Four rows of sums at a time stay in V0 to V23. Their values start at R2 and R4 to R6.
TEXT ·multiplyAddNEON(SB), NOSPLIT, $0-56
	MOVD sums+0(FP), R0
	MOVD rows+8(FP), R1
	MOVD values+16(FP), R2
	MOVD stride+24(FP), R3

rows:
	ADD  R3<<2, R2, R4
	ADD  R3<<2, R4, R5
	ADD  R3<<2, R5, R6
	MOVD offsets+32(FP), R7
	MOVD depth+40(FP), R8
	MOVD factors+48(FP), R9
	MOVD R0, R10
	VLD1.P 64(R10), [V0.S4, V1.S4, V2.S4, V3.S4]
	VLD1.P 64(R10), [V4.S4, V5.S4, V6.S4, V7.S4]
	VLD1.P 64(R10), [V8.S4, V9.S4, V10.S4, V11.S4]
	VLD1.P 64(R10), [V12.S4, V13.S4, V14.S4, V15.S4]
	VLD1.P 64(R10), [V16.S4, V17.S4, V18.S4, V19.S4]
	VLD1.P 64(R10), [V20.S4, V21.S4, V22.S4, V23.S4]

term:
	MOVW.P 4(R7), R11
	VLD1.P 48(R9), [V24.S4, V25.S4, V26.S4]
	VLD1.P 48(R9), [V27.S4, V28.S4, V29.S4]
	ROW(R2, V0, V1, V2, V3, V4, V5)
	ROW(R4, V6, V7, V8, V9, V10, V11)
	ROW(R5, V12, V13, V14, V15, V16, V17)
	ROW(R6, V18, V19, V20, V21, V22, V23)
	SUBS   $1, R8
	BNE    term

	VST1.P [V0.S4, V1.S4, V2.S4, V3.S4], 64(R0)
	VST1.P [V4.S4, V5.S4, V6.S4, V7.S4], 64(R0)
	VST1.P [V8.S4, V9.S4, V10.S4, V11.S4], 64(R0)
	VST1.P [V12.S4, V13.S4, V14.S4, V15.S4], 64(R0)
	VST1.P [V16.S4, V17.S4, V18.S4, V19.S4], 64(R0)
	VST1.P [V20.S4, V21.S4, V22.S4, V23.S4], 64(R0)
	ADD  R3<<2, R6, R2
	SUBS $4, R1
	BGT  rows
	RET
