//go:build !purego

package variant

// alignNote is alignNotePortable in NEON, which every arm64 processor has. It
// checks no bounds. The slices must be those of a Matcher.
//
//go:noescape
func alignNote(row, above, gaps []int32, profile []uint8, s *sources, gap int32) int32
