//go:build !(amd64 || arm64) || purego

package variant

func alignNote(row, above, gaps []int32, profile []uint8, s *sources, gap int32) int32 {
	return alignNotePortable(row, above, gaps, profile, s, gap)
}
