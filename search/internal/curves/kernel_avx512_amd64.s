//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// A wide state has the cost, key and tempo of two pages' lanes, in 64 bytes each.
#define KEY 64
#define TEMPO 128
#define WIDE 192

// BOTH widens the sixteen bytes at "at" in the columns of both pages. It uses Y9.
#define BOTH(at, to) \
	VMOVDQU     at(CX), X9            \
	VINSERTI128 $1, at(R13), Y9, Y9   \
	VPMOVZXBW   Y9, to

// COMPARE is that of warpAVX2. It uses Z9 to Z11, and Z13 must be 0.
#define COMPARE(at, written, offset) \
	VPBROADCASTD (at+measure_sung)(SI), Z9    \
	VPSUBW       Z9, written, Z9              \
	VPSUBW       offset, Z9, Z9               \ // the difference
	VPBROADCASTD (at+measure_most)(SI), Z11   \
	VPMINSW      Z11, Z9, Z9                  \
	VPSUBW       Z11, Z13, Z11                \
	VPMAXSW      Z11, Z9, Z9                  \
	VPABSW       Z9, Z10                      \ // its size
	VPBROADCASTD (at+measure_weight)(SI), Z11 \
	VPMULHUW     Z11, Z10, Z10                \
	VPADDW       Z10, Z6, Z6                  \
	VPBROADCASTD (at+measure_gain)(SI), Z11   \
	VPMULHRSW    Z11, Z9, Z9                  \
	VPADDW       Z9, offset, offset

// func warpAVX512(p *program, states []state, longer, shorter *sheet)
//
// It is warpAVX2 with a page in each half of a register. R13 is the column of the shorter
// page, R14 its end, and R15 its columns left. It stays at its last for the rest.
TEXT ·warpAVX512(SB), NOSPLIT, $0-48
	MOVQ   p+0(FP), AX
	MOVQ   states_base+8(FP), BX
	MOVQ   longer+32(FP), R9
	MOVQ   sheet_columns(R9), CX
	MOVQ   sheet_ends(R9), DX
	MOVQ   (sheet_ends+8)(R9), R8
	MOVQ   shorter+40(FP), R9
	MOVQ   sheet_columns(R9), R13
	MOVQ   sheet_ends(R9), R14
	MOVQ   (sheet_ends+8)(R9), R15
	MOVQ   (program_targets+8)(AX), R12
	IMULQ  $WIDE, R12
	ADDQ   BX, R12                      // the last state
	VPXORQ Z13, Z13, Z13

column:
	BOTH(0, Z0)
	VPSLLW       $8, Z0, Z0
	BOTH(16, Z1)
	VPBROADCASTD program_shortStep(AX), Z9
	VPSUBUSW     Z9, Z1, Z2
	VPBROADCASTD program_skipPerLength(AX), Z9
	VPMULLW      Z9, Z2, Z2
	VPBROADCASTD program_skipCost(AX), Z9
	VPADDW       Z9, Z2, Z2
	VPSLLW       $7, Z1, Z1
	BOTH(32, Z3)
	VPBROADCASTD program_startCost(AX), Z9
	VPMULLW      Z9, Z3, Z3
	VMOVDQU64    Z3, (BX)
	VPTERNLOGD   $0xff, Z12, Z12, Z12
	VPSRLW       $1, Z12, Z12          // the highest cost there is
	MOVQ         program_targets(AX), DI
	MOVQ         program_moves(AX), SI
	MOVQ         R12, R9

target:
	VPADDSW   (R9), Z2, Z3
	VMOVDQU64 KEY(R9), Z4
	VMOVDQU64 TEMPO(R9), Z5
	MOVL      target_moves(DI), R10
	TESTL     R10, R10
	JZ        store

move:
	MOVL         move_from(SI), R11
	IMULQ        $WIDE, R11
	VPBROADCASTD move_cost(SI), Z6
	VMOVDQU64    KEY(BX)(R11*1), Z7
	VMOVDQU64    TEMPO(BX)(R11*1), Z8
	COMPARE(move_pitch, Z0, Z7)
	COMPARE(move_length, Z1, Z8)
	VPADDSW      (BX)(R11*1), Z6, Z6
	VPCMPGTW     Z6, Z3, K1            // the lanes in which this move is cheaper
	VPMINSW      Z6, Z3, Z3
	VMOVDQU16    Z7, K1, Z4
	VMOVDQU16    Z8, K1, Z5
	ADDQ         $move__size, SI
	DECL         R10
	JNZ          move

store:
	VMOVDQU64    Z3, (R9)
	VMOVDQU64    Z4, KEY(R9)
	VMOVDQU64    Z5, TEMPO(R9)
	VPBROADCASTD target_endCost(DI), Z9
	VPADDSW      Z9, Z3, Z3
	VPMINSW      Z3, Z12, Z12
	ADDQ         $target__size, DI
	SUBQ         $WIDE, R9
	CMPQ         R9, BX
	JNE          target

	DECQ          R15
	JL            longerOnly
	VEXTRACTI64X4 $1, Z12, (R14)
	JZ            longerOnly
	ADDQ          $48, R13
	ADDQ          $32, R14

longerOnly:
	VMOVDQU Y12, (DX)
	ADDQ    $48, CX
	ADDQ    $32, DX
	DECQ    R8
	JNZ     column
	VZEROUPPER
	RET
