//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// EARN adds a block of the profile's row for one source to R9.
#define EARN(source) \
	MOVQ (8*source)(DX), R8 \
	ADDQ (BX)(R8*1), R9

// func alignNoteAVX2(row, above, gaps []int32, profile []uint8, s *sources, gap int32) int32
//
//	DI row   SI above   AX gaps   BX profile   DX sources   CX notes left
//	Y0 zero   Y1 gap   Y2 costPair   Y3 best   Y4 running   Y5 the last lane's number
TEXT ·alignNoteAVX2(SB), NOSPLIT, $0-116
	MOVQ         row_base+0(FP), DI
	MOVQ         above_base+24(FP), SI
	MOVQ         gaps_base+48(FP), AX
	MOVQ         gaps_len+56(FP), CX
	MOVQ         profile_base+72(FP), BX
	MOVQ         s+96(FP), DX
	VPXOR        Y0, Y0, Y0
	MOVL         gap+104(FP), R8
	VMOVD        R8, X1
	VPBROADCASTD X1, Y1
	MOVL         $const_costPair, R8
	VMOVD        R8, X2
	VPBROADCASTD X2, Y2
	VPXOR        Y3, Y3, Y3
	VPXOR        Y4, Y4, Y4
	VPCMPEQD     Y5, Y5, Y5
	VPSRLD       $29, Y5, Y5

block:
	XORL R9, R9
	EARN(0)
	EARN(1)
	EARN(2)
	EARN(3)
	EARN(4)
	EARN(5)
	EARN(6)
	EARN(7)
	EARN(8)
	VMOVQ     R9, X6
	VPMOVZXBD X6, Y6
	VPSUBD    Y2, Y6, Y6
	VPADDD    (SI), Y6, Y6 // paired
	VPMAXSD   Y6, Y3, Y3
	VMOVDQU   4(SI), Y7
	VPSUBD    Y1, Y7, Y7
	VPMAXSD   Y0, Y6, Y6
	VPMAXSD   Y7, Y6, Y6
	VPADDD    (AX), Y6, Y6

	// The running maximum: over two lanes, four, eight, and the blocks before.
	VPSLLDQ    $4, Y6, Y7
	VPMAXSD    Y7, Y6, Y6
	VPSLLDQ    $8, Y6, Y7
	VPMAXSD    Y7, Y6, Y6
	VPSHUFD    $0xff, Y6, Y7
	VPERM2I128 $0x08, Y7, Y7, Y7
	VPMAXSD    Y7, Y6, Y6
	VPERMD     Y6, Y5, Y7
	VPMAXSD    Y4, Y6, Y6
	VPMAXSD    Y7, Y4, Y4

	VPSUBD  (AX), Y6, Y6
	VMOVDQU Y6, 4(DI)
	ADDQ    $32, DI
	ADDQ    $32, SI
	ADDQ    $32, AX
	ADDQ    $8, BX
	SUBQ    $8, CX
	JG      block

	VEXTRACTI128 $1, Y3, X7
	VPMAXSD      X7, X3, X3
	VPSHUFD      $0x4e, X3, X7
	VPMAXSD      X7, X3, X3
	VPSHUFD      $0xb1, X3, X7
	VPMAXSD      X7, X3, X3
	VMOVD        X3, AX
	MOVL         AX, ret+112(FP)
	VZEROUPPER
	RET
