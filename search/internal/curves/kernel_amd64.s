//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// COMPARE is measure.cost and correct for the measure at byte "at" of the move in SI. It
// adds the cost to Y6, and leaves the new offset in "offset". It uses Y9 to Y11.
#define COMPARE(at, written, offset) \
	VPBROADCASTD (at+measure_sung)(SI), Y9    \
	VPSUBW       Y9, written, Y9              \
	VPSUBW       offset, Y9, Y9               \ // the difference
	VPABSW       Y9, Y10                      \
	VPBROADCASTD (at+measure_most)(SI), Y11   \
	VPMINUW      Y11, Y10, Y10                \ // its size
	VPSIGNW      Y9, Y10, Y9                  \
	VPBROADCASTD (at+measure_weight)(SI), Y11 \
	VPMULHUW     Y11, Y10, Y10                \
	VPADDW       Y10, Y6, Y6                  \
	VPBROADCASTD (at+measure_gain)(SI), Y11   \
	VPMULHRSW    Y11, Y9, Y9                  \
	VPADDW       Y9, offset, offset

// func warpAVX2(p *program, states []state, columns []byte, ends []vector)
//
// It has a lane in each 16 bits of a register.
//
//	AX program   BX states   CX column   DX end   R8 columns left
//	DI target    R9 the target's state   SI move   R10 moves left
//	Y0 pitch   Y1 length   Y2 skip   Y12 best   Y3, Y4, Y5 cost, key, tempo
TEXT ·warpAVX2(SB), NOSPLIT, $0-80
	MOVQ  p+0(FP), AX
	MOVQ  states_base+8(FP), BX
	MOVQ  columns_base+32(FP), CX
	MOVQ  ends_base+56(FP), DX
	MOVQ  ends_len+64(FP), R8
	MOVQ  (program_targets+8)(AX), R12
	IMULQ $state__size, R12
	ADDQ  BX, R12                      // the last state

column:
	VPMOVZXBW    (CX), Y0
	VPSLLW       $8, Y0, Y0
	VPMOVZXBW    16(CX), Y1
	VPBROADCASTD program_shortStep(AX), Y9
	VPSUBUSW     Y9, Y1, Y2
	VPBROADCASTD program_skipPerLength(AX), Y9
	VPMULLW      Y9, Y2, Y2
	VPBROADCASTD program_skipCost(AX), Y9
	VPADDW       Y9, Y2, Y2
	VPSLLW       $7, Y1, Y1
	VPMOVZXBW    32(CX), Y3
	VPBROADCASTD program_startCost(AX), Y9
	VPMULLW      Y9, Y3, Y3
	VMOVDQU      Y3, state_cost(BX)
	VPCMPEQW     Y12, Y12, Y12
	VPSRLW       $1, Y12, Y12          // the highest cost there is
	MOVQ         program_targets(AX), DI
	MOVQ         program_moves(AX), SI
	MOVQ         R12, R9

target:
	VPADDSW state_cost(R9), Y2, Y3
	VMOVDQU state_key(R9), Y4
	VMOVDQU state_tempo(R9), Y5
	MOVL    target_moves(DI), R10
	TESTL   R10, R10
	JZ      store

move:
	MOVL         move_from(SI), R11
	IMULQ        $state__size, R11
	VPBROADCASTD move_cost(SI), Y6
	VMOVDQU      state_key(BX)(R11*1), Y7
	VMOVDQU      state_tempo(BX)(R11*1), Y8
	COMPARE(move_pitch, Y0, Y7)
	COMPARE(move_length, Y1, Y8)
	VPADDSW      state_cost(BX)(R11*1), Y6, Y6
	VPCMPGTW     Y6, Y3, Y9            // the lanes in which this move is cheaper
	VPMINSW      Y6, Y3, Y3
	VPBLENDVB    Y9, Y7, Y4, Y4
	VPBLENDVB    Y9, Y8, Y5, Y5
	ADDQ         $move__size, SI
	DECL         R10
	JNZ          move

store:
	VMOVDQU      Y3, state_cost(R9)
	VMOVDQU      Y4, state_key(R9)
	VMOVDQU      Y5, state_tempo(R9)
	VPBROADCASTD target_endCost(DI), Y9
	VPADDSW      Y9, Y3, Y3
	VPMINSW      Y3, Y12, Y12
	ADDQ         $target__size, DI
	SUBQ         $state__size, R9
	CMPQ         R9, BX
	JNE          target

	VMOVDQU Y12, (DX)
	ADDQ    $48, CX
	ADDQ    $32, DX
	DECQ    R8
	JNZ     column
	VZEROUPPER
	RET
