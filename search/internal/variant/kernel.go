package variant

import "encoding/binary"

// alignNotePortable takes one more note of the other tune into an alignment, and
// gives the most that is earned by pairing it. above[1+j] is the most earned by an
// alignment that ends at the matcher's note j without the new note; it sets
// row[1+j] to the same with it. Leaving the new note out costs gap.
//
// Leaving out a run of the matcher's notes costs the difference of two of gaps.
// So with gaps added, a row is a running maximum, which vector code can take.
func alignNotePortable(row, above, gaps []int32, profile []uint8, s *sources, gap int32) (best int32) {
	var running int32
	for first := 0; first < len(gaps); first += blockNotes {
		var earned uint64 // a byte for each note of the block
		for _, source := range s {
			earned += binary.LittleEndian.Uint64(profile[source+first:])
		}
		from, to := (*[1 + blockNotes]int32)(above[first:]), (*[blockNotes]int32)(row[1+first:])
		for j, gapsSoFar := range (*[blockNotes]int32)(gaps[first:]) {
			paired := from[j] + int32(uint8(earned)) - costPair
			running = max(running, max(0, paired, from[j+1]-gap)+gapsSoFar)
			to[j] = running - gapsSoFar
			best = max(best, paired)
			earned >>= 8
		}
	}
	return best
}
