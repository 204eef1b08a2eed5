//go:build !purego

package variant

import "golang.org/x/sys/cpu"

// alignNote is alignNotePortable, by AVX2 where the processor has it.
func alignNote(row, above, gaps []int32, profile []uint8, s *sources, gap int32) int32 {
	if cpu.X86.HasAVX2 {
		return alignNoteAVX2(row, above, gaps, profile, s, gap)
	}
	return alignNotePortable(row, above, gaps, profile, s, gap)
}

// alignNoteAVX2 checks no bounds. The slices must be those of a Matcher.
//
//go:noescape
func alignNoteAVX2(row, above, gaps []int32, profile []uint8, s *sources, gap int32) int32
