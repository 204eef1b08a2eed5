//go:build !purego

#include "textflag.h"

// Go's assembler lacks the sums of neighbouring lanes: those of Vn.S4, then of Vm.S4, into Vd.S4.
#define FADDP(m, n, d) WORD $(0x6e20d400 | (m<<16) | (n<<5) | d)

#define CLEAR(v) VEOR v.B16, v.B16, v.B16

// func dotNEON(a, b []float32) float32
TEXT ·dotNEON(SB), NOSPLIT, $0-52
	MOVD a_base+0(FP), R0
	MOVD a_len+8(FP), R2  // how many are left
	MOVD b_base+24(FP), R1
	CLEAR(V0)             // four sums, so that the additions overlap
	CLEAR(V1)
	CLEAR(V2)
	CLEAR(V3)

bySixteen:
	CMP    $16, R2
	BLT    byFour
	VLD1.P 64(R0), [V4.S4, V5.S4, V6.S4, V7.S4]
	VLD1.P 64(R1), [V8.S4, V9.S4, V10.S4, V11.S4]
	VFMLA  V4.S4, V8.S4, V0.S4
	VFMLA  V5.S4, V9.S4, V1.S4
	VFMLA  V6.S4, V10.S4, V2.S4
	VFMLA  V7.S4, V11.S4, V3.S4
	SUB    $16, R2
	B      bySixteen

byFour:
	CMP    $4, R2
	BLT    gather
	VLD1.P 16(R0), [V4.S4]
	VLD1.P 16(R1), [V8.S4]
	VFMLA  V4.S4, V8.S4, V0.S4
	SUB    $4, R2
	B      byFour

gather:
	FADDP(1, 0, 0)
	FADDP(3, 2, 2)
	FADDP(2, 0, 0)
	FADDP(0, 0, 0)
	FADDP(0, 0, 0)

byOne:
	CBZ     R2, done
	FMOVS.P 4(R0), F4
	FMOVS.P 4(R1), F8
	FMADDS  F4, F0, F8, F0
	SUB     $1, R2
	B       byOne

done:
	FMOVS F0, ret+48(FP)
	RET

// func combineNEON(sum *Row, weights []float32, rows []Row)
TEXT ·combineNEON(SB), NOSPLIT, $0-56
	MOVD sum+0(FP), R3
	MOVD weights_base+8(FP), R0
	MOVD weights_len+16(FP), R2 // how many are left
	MOVD rows_base+32(FP), R1
	CLEAR(V0)                   // the sum, an eighth in each
	CLEAR(V1)
	CLEAR(V2)
	CLEAR(V3)
	CLEAR(V4)
	CLEAR(V5)
	CLEAR(V6)
	CLEAR(V7)

row:
	CBZ     R2, store
	VLD1R.P 4(R0), [V16.S4]
	VLD1.P  64(R1), [V8.S4, V9.S4, V10.S4, V11.S4]
	VLD1.P  64(R1), [V12.S4, V13.S4, V14.S4, V15.S4]
	VFMLA   V16.S4, V8.S4, V0.S4
	VFMLA   V16.S4, V9.S4, V1.S4
	VFMLA   V16.S4, V10.S4, V2.S4
	VFMLA   V16.S4, V11.S4, V3.S4
	VFMLA   V16.S4, V12.S4, V4.S4
	VFMLA   V16.S4, V13.S4, V5.S4
	VFMLA   V16.S4, V14.S4, V6.S4
	VFMLA   V16.S4, V15.S4, V7.S4
	SUB     $1, R2
	B       row

store:
	VST1.P [V0.S4, V1.S4, V2.S4, V3.S4], 64(R3)
	VST1   [V4.S4, V5.S4, V6.S4, V7.S4], (R3)
	RET

// func addScaledNEON(sums, values []float32, weight float32)
TEXT ·addScaledNEON(SB), NOSPLIT, $0-52
	MOVD  sums_base+0(FP), R0
	MOVD  sums_len+8(FP), R2 // how many are left
	MOVD  values_base+24(FP), R1
	FMOVS weight+48(FP), F0
	VDUP  V0.S[0], V0.S4

byEight:
	CMP    $8, R2
	BLT    byOne
	VLD1   (R0), [V1.S4, V2.S4]
	VLD1.P 32(R1), [V3.S4, V4.S4]
	VFMLA  V0.S4, V3.S4, V1.S4
	VFMLA  V0.S4, V4.S4, V2.S4
	VST1.P [V1.S4, V2.S4], 32(R0)
	SUB    $8, R2
	B      byEight

byOne:
	CBZ     R2, done
	FMOVS   (R0), F1
	FMOVS.P 4(R1), F3
	FMADDS  F0, F1, F3, F1
	FMOVS.P F1, 4(R0)
	SUB     $1, R2
	B       byOne

done:
	RET
