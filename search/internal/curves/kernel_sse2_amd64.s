//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// SPREAD loads a broadcast into every lane.
#define SPREAD(from, to) \
	MOVL   from, to \
	PSHUFD $0, to, to

// WIDEN loads eight bytes into a lane each.
#define WIDEN(from, to) \
	MOVQ      from, to \
	PXOR      X9, X9   \
	PUNPCKLBW X9, to

// COMPARE is measure.cost and correct for the measure at byte "at" of the move in SI. It
// adds the cost to X6, and leaves the new offset in "offset". It uses X9 to X11.
#define COMPARE(at, written, offset) \
	SPREAD((at+measure_sung)(SI), X10)   \
	MOVO    written, X9                  \
	PSUBW   X10, X9                      \
	PSUBW   offset, X9                   \
	SPREAD((at+measure_most)(SI), X10)   \
	PXOR    X11, X11                     \
	PSUBW   X10, X11                     \
	PMINSW  X10, X9                      \
	PMAXSW  X11, X9                      \ // the difference
	PXOR    X10, X10                     \
	PSUBW   X9, X10                      \
	PMAXSW  X9, X10                      \ // its size
	SPREAD((at+measure_weight)(SI), X11) \
	PMULHUW X11, X10                     \
	PADDW   X10, X6                      \
	SPREAD((at+measure_gain)(SI), X11)   \
	MOVO    X9, X10                      \
	PMULHW  X11, X9                      \ // the product's upper half counts twice,
	PADDW   X9, offset                   \
	PADDW   X9, offset                   \
	PMULLW  X11, X10                     \ // and the top of its lower half is rounded
	PSRLW   $14, X10                     \
	PXOR    X11, X11                     \
	PAVGW   X11, X10                     \
	PADDW   X10, offset

// CHOOSE puts "new" into "old" in the lanes that X9 marks.
#define CHOOSE(new, old) \
	PXOR old, new \
	PAND X9, new  \
	PXOR new, old

// func warpSSE2(p *program, states []state, columns []byte, ends []vector, firstLane int)
//
// It is warpAVX2, with the same registers, for the eight lanes from firstLane.
TEXT ·warpSSE2(SB), NOSPLIT, $0-88
	MOVQ  p+0(FP), AX
	MOVQ  states_base+8(FP), BX
	MOVQ  columns_base+32(FP), CX
	MOVQ  ends_base+56(FP), DX
	MOVQ  ends_len+64(FP), R8
	MOVQ  firstLane+80(FP), R9
	LEAQ  (BX)(R9*2), BX
	ADDQ  R9, CX
	LEAQ  (DX)(R9*2), DX
	MOVQ  (program_targets+8)(AX), R12
	IMULQ $state__size, R12
	ADDQ  BX, R12

column:
	WIDEN((CX), X0)
	PSLLW   $8, X0
	WIDEN(16(CX), X1)
	MOVO    X1, X2
	SPREAD(program_shortStep(AX), X9)
	PSUBUSW X9, X2
	SPREAD(program_skipPerLength(AX), X9)
	PMULLW  X9, X2
	SPREAD(program_skipCost(AX), X9)
	PADDW   X9, X2
	PSLLW   $7, X1
	WIDEN(32(CX), X3)
	SPREAD(program_startCost(AX), X9)
	PMULLW  X9, X3
	MOVOU   X3, state_cost(BX)
	PCMPEQW X12, X12
	PSRLW   $1, X12
	MOVQ    program_targets(AX), DI
	MOVQ    program_moves(AX), SI
	MOVQ    R12, R9

target:
	MOVOU  state_cost(R9), X3
	PADDSW X2, X3
	MOVOU  state_key(R9), X4
	MOVOU  state_tempo(R9), X5
	MOVL   target_moves(DI), R10
	TESTL  R10, R10
	JZ     store

move:
	MOVL    move_from(SI), R11
	IMULQ   $state__size, R11
	SPREAD(move_cost(SI), X6)
	MOVOU   state_key(BX)(R11*1), X7
	MOVOU   state_tempo(BX)(R11*1), X8
	COMPARE(move_pitch, X0, X7)
	COMPARE(move_length, X1, X8)
	MOVOU   state_cost(BX)(R11*1), X9
	PADDSW  X9, X6
	MOVO    X3, X9
	PCMPGTW X6, X9
	PMINSW  X6, X3
	CHOOSE(X7, X4)
	CHOOSE(X8, X5)
	ADDQ    $move__size, SI
	DECL    R10
	JNZ     move

store:
	MOVOU  X3, state_cost(R9)
	MOVOU  X4, state_key(R9)
	MOVOU  X5, state_tempo(R9)
	SPREAD(target_endCost(DI), X9)
	PADDSW X9, X3
	PMINSW X3, X12
	ADDQ   $target__size, DI
	SUBQ   $state__size, R9
	CMPQ   R9, BX
	JNE    target

	MOVOU X12, (DX)
	ADDQ  $48, CX
	ADDQ  $32, DX
	DECQ  R8
	JNZ   column
	RET
