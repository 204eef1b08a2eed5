//go:build !purego

#include "textflag.h"

#define CELL(at, early, onTime, late, cell) \
	VMOVDQU (at+64)(SI)(AX*1), late; \
	VPMAXSB early, late, cell;       \
	VPSUBSB Y0, cell, cell;          \
	VPMAXSB onTime, cell, cell;      \
	VPADDSB at(DX)(AX*1), cell, cell; \
	VMOVDQU cell, at(DI)(AX*1)

// See portableWarp. Y0 is the slip, Y1 the highest cells and Y2 the first lanes. Y3 to Y5
// take turns as the columns early, on time and late. CX is the bytes of a row.
TEXT ·warpAVX2(SB), NOSPLIT, $0-73
	MOVQ         outline+0(FP), R8
	MOVQ         steps+8(FP), R9
	MOVQ         k+16(FP), R11
	MOVQ         gains+24(FP), R12
	MOVQ         before+32(FP), R10
	MOVQ         after+40(FP), DI
	MOVQ         columns+48(FP), CX
	SHLQ         $5, CX
	MOVQ         firsts+56(FP), AX
	VMOVDQU      (AX), Y2
	MOVBLZX      slip+72(FP), AX
	VMOVD        AX, X0
	VPBROADCASTB X0, Y0
	MOVL         $0x80, AX
	VMOVD        AX, X1
	VPBROADCASTB X1, Y1
	XORL         AX, AX

clear:
	VMOVDQU Y1, (R10)(AX*1)
	ADDQ    $32, AX
	CMPQ    AX, CX
	JLT     clear

step:
	MOVBQZX (R8), AX
	MOVL    (R11)(AX*8), DX
	SHLQ    $5, DX
	ADDQ    R12, DX
	MOVL    4(R11)(AX*8), AX
	NOTQ    AX
	SHLQ    $5, AX
	LEAQ    (R10)(AX*1), SI
	MOVQ    SI, AX

carry:
	VMOVDQU    (AX)(CX*1), Y3
	VPERM2I128 $8, Y3, Y3, Y4
	VPALIGNR   $15, Y4, Y3, Y3
	VPMINSB    Y2, Y3, Y3
	VMOVDQU    Y3, (AX)
	ADDQ       $32, AX
	CMPQ       AX, R10
	JCS        carry

	VMOVDQU (SI), Y3
	VMOVDQU 32(SI), Y4
	XORL    AX, AX
	PCALIGN $64

cells:
	CELL(0, Y3, Y4, Y5, Y6)
	CELL(32, Y4, Y5, Y3, Y7)
	CELL(64, Y5, Y3, Y4, Y8)
	VPMAXSB Y6, Y7, Y7
	VPMAXSB Y7, Y8, Y8
	VPMAXSB Y8, Y1, Y1
	ADDQ    $96, AX
	CMPQ    AX, CX
	JLT     cells

	XCHGQ R10, DI
	INCQ  R8
	DECQ  R9
	JNZ   step

	MOVQ    best+64(FP), AX
	VMOVDQU Y1, (AX)
	VZEROUPPER
	RET

// See portableAlign. Y0 is the slip. SI, R13 and BX are the cells on time, early and late.
TEXT ·alignAVX2(SB), NOSPLIT, $0-58
	MOVQ         steps+0(FP), R8
	MOVQ         count+8(FP), R9
	MOVQ         before+16(FP), R10
	MOVQ         after+24(FP), DI
	MOVQ         floor+32(FP), R11
	MOVQ         best+40(FP), R12
	MOVQ         width+48(FP), CX
	MOVWLZX      slip+56(FP), AX
	VMOVD        AX, X0
	VPBROADCASTW X0, Y0

step:
	MOVQ    (R8), DX
	MOVLQSX 8(R8), AX
	NEGQ    AX
	LEAQ    (R10)(AX*2), SI
	MOVLQSX 12(R8), AX
	LEAQ    (SI)(AX*2), BX
	NEGQ    AX
	LEAQ    (SI)(AX*2), R13
	XORL    AX, AX
	PCALIGN $64

cells:
	VMOVDQU (R13)(AX*2), Y2
	VPMAXSW (BX)(AX*2), Y2, Y2
	VPSUBSW Y0, Y2, Y2
	VPMAXSW (SI)(AX*2), Y2, Y2
	VPADDSW (DX)(AX*2), Y2, Y2
	VPMAXSW (R11)(AX*2), Y2, Y2
	VMOVDQU Y2, (DI)(AX*2)
	VPMAXSW (R12)(AX*2), Y2, Y2
	VMOVDQU Y2, (R12)(AX*2)
	ADDQ    $16, AX
	CMPQ    AX, CX
	JLT     cells

	XCHGQ R10, DI
	ADDQ  $16, R8
	DECQ  R9
	JNZ   step
	VZEROUPPER
	RET
