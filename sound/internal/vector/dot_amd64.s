//go:build !purego

#include "textflag.h"

// func dotAVX2(a, b []float32) float32
TEXT ·dotAVX2(SB), NOSPLIT, $0-52
	MOVQ   a_base+0(FP), SI
	MOVQ   a_len+8(FP), CX  // how many are left
	MOVQ   b_base+24(FP), DI
	VXORPS Y0, Y0, Y0       // two sums, so that the additions overlap
	VXORPS Y1, Y1, Y1

bySixteen:
	CMPQ        CX, $16
	JL          byEight
	VMOVUPS     (SI), Y2
	VMOVUPS     32(SI), Y3
	VFMADD231PS (DI), Y2, Y0
	VFMADD231PS 32(DI), Y3, Y1
	ADDQ        $64, SI
	ADDQ        $64, DI
	SUBQ        $16, CX
	JMP         bySixteen

byEight:
	CMPQ        CX, $8
	JL          gather
	VMOVUPS     (SI), Y2
	VFMADD231PS (DI), Y2, Y0
	ADDQ        $32, SI
	ADDQ        $32, DI
	SUBQ        $8, CX

gather:
	VADDPS       Y1, Y0, Y0
	VEXTRACTF128 $1, Y0, X1
	VADDPS       X1, X0, X0
	VMOVHLPS     X0, X0, X1
	VADDPS       X1, X0, X0
	VMOVSHDUP    X0, X1
	VADDSS       X1, X0, X0

byOne:
	TESTQ       CX, CX
	JZ          done
	VMOVSS      (SI), X2
	VFMADD231SS (DI), X2, X0
	ADDQ        $4, SI
	ADDQ        $4, DI
	DECQ        CX
	JMP         byOne

done:
	VZEROUPPER
	MOVSS X0, ret+48(FP)
	RET

// func combineAVX2(sum *Row, weights []float32, rows []Row)
TEXT ·combineAVX2(SB), NOSPLIT, $0-56
	MOVQ   sum+0(FP), DX
	MOVQ   weights_base+8(FP), SI
	MOVQ   weights_len+16(FP), CX // how many are left
	MOVQ   rows_base+32(FP), DI
	VXORPS Y0, Y0, Y0             // the sum, a quarter in each
	VXORPS Y1, Y1, Y1
	VXORPS Y2, Y2, Y2
	VXORPS Y3, Y3, Y3

row:
	TESTQ        CX, CX
	JZ           store
	VBROADCASTSS (SI), Y4
	VFMADD231PS  (DI), Y4, Y0
	VFMADD231PS  32(DI), Y4, Y1
	VFMADD231PS  64(DI), Y4, Y2
	VFMADD231PS  96(DI), Y4, Y3
	ADDQ         $4, SI
	ADDQ         $128, DI
	DECQ         CX
	JMP          row

store:
	VMOVUPS Y0, (DX)
	VMOVUPS Y1, 32(DX)
	VMOVUPS Y2, 64(DX)
	VMOVUPS Y3, 96(DX)
	VZEROUPPER
	RET

// func addScaledAVX2(sums, values []float32, weight float32)
TEXT ·addScaledAVX2(SB), NOSPLIT, $0-52
	MOVQ         sums_base+0(FP), DI
	MOVQ         sums_len+8(FP), CX // how many are left
	MOVQ         values_base+24(FP), SI
	VBROADCASTSS weight+48(FP), Y0

bySixteen:
	CMPQ        CX, $16
	JL          byOne
	VMOVUPS     (DI), Y1
	VMOVUPS     32(DI), Y2
	VFMADD231PS (SI), Y0, Y1
	VFMADD231PS 32(SI), Y0, Y2
	VMOVUPS     Y1, (DI)
	VMOVUPS     Y2, 32(DI)
	ADDQ        $64, SI
	ADDQ        $64, DI
	SUBQ        $16, CX
	JMP         bySixteen

byOne:
	TESTQ       CX, CX
	JZ          done
	VMOVSS      (DI), X1
	VFMADD231SS (SI), X0, X1
	VMOVSS      X1, (DI)
	ADDQ        $4, SI
	ADDQ        $4, DI
	DECQ        CX
	JMP         byOne

done:
	VZEROUPPER
	RET
