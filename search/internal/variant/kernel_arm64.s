//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// Go's assembler lacks the signed maximum: Vd.S4 = max(Vn.S4, Vm.S4).
#define SMAX_4S(m, n, d) WORD $(0x4ea06400 | (m<<16) | (n<<5) | d)

// EARN adds a block of the profile's row for one source to R9.
#define EARN(source) \
	MOVD (8*source)(R4), R8 \
	MOVD (R3)(R8), R8       \
	ADD  R8, R9

// HALF does four notes, whose earnings are in V6.
#define HALF \
	FMOVQ   (R1), F7                     \
	VSUB    V2.S4, V6.S4, V6.S4          \
	VADD    V7.S4, V6.S4, V6.S4          \ // paired
	SMAX_4S(6, 3, 3)                     \
	FMOVQ   4(R1), F7                    \
	VSUB    V1.S4, V7.S4, V7.S4          \
	SMAX_4S(0, 6, 6)                     \
	SMAX_4S(7, 6, 6)                     \
	FMOVQ.P 16(R2), F8                   \
	VADD    V8.S4, V6.S4, V6.S4          \
	VEXT    $12, V6.B16, V0.B16, V7.B16  \ // the running maximum: over two lanes,
	SMAX_4S(7, 6, 6)                     \
	VEXT    $8, V6.B16, V0.B16, V7.B16   \ // four,
	SMAX_4S(7, 6, 6)                     \
	SMAX_4S(4, 6, 6)                     \ // and the notes before
	VDUP    V6.S[3], V4.S4               \
	VSUB    V8.S4, V6.S4, V6.S4          \
	FMOVQ   F6, 4(R0)                    \
	ADD     $16, R0                      \
	ADD     $16, R1

// func alignNote(row, above, gaps []int32, profile []uint8, s *sources, gap int32) int32
//
//	R0 row   R1 above   R2 gaps   R3 profile   R4 sources   R5 notes left
//	V0 zero   V1 gap   V2 costPair   V3 best   V4 running
TEXT ·alignNote(SB), NOSPLIT, $0-116
	MOVD row_base+0(FP), R0
	MOVD above_base+24(FP), R1
	MOVD gaps_base+48(FP), R2
	MOVD gaps_len+56(FP), R5
	MOVD profile_base+72(FP), R3
	MOVD s+96(FP), R4
	MOVW gap+104(FP), R8
	VDUP R8, V1.S4
	MOVD $const_costPair, R8
	VDUP R8, V2.S4
	VEOR V0.B16, V0.B16, V0.B16
	VMOV V0.B16, V3.B16
	VMOV V0.B16, V4.B16

block:
	MOVD ZR, R9
	EARN(0)
	EARN(1)
	EARN(2)
	EARN(3)
	EARN(4)
	EARN(5)
	EARN(6)
	EARN(7)
	EARN(8)
	FMOVD  R9, F5
	VUXTL  V5.B8, V5.H8
	VUXTL  V5.H4, V6.S4
	HALF
	VUXTL2 V5.H8, V6.S4
	HALF
	ADD    $8, R3
	SUBS   $8, R5
	BGT    block

	VEXT $8, V3.B16, V3.B16, V7.B16
	SMAX_4S(7, 3, 3)
	VEXT $4, V3.B16, V3.B16, V7.B16
	SMAX_4S(7, 3, 3)
	VMOV V3.S[0], R8
	MOVW R8, ret+112(FP)
	RET
