package ensemble

// An outline is a score as the scan reads it, with a byte for each step:
//
//	class + 13 × (length − 1)
//
// The class counts from the first of the tune's major scale, or is rest. The length
// is in parts of the usual note. The middle of a long repeat is left out.
type outline []byte

const (
	// cellsPerNote parts the usual note. Halves lose the rhythm of slow tunes.
	cellsPerNote       = 3
	longestOutlineStep = 12
	symbols            = classes * longestOutlineStep
)

func symbolOf(class, length int) int { return class + classes*(length-1) }

// newOutline takes time in proportion to the score.
func newOutline(s score) outline {
	o := make(outline, 0, len(s.events))
	done := 0
	for _, e := range s.events {
		class := int(e.class)
		if class != rest {
			class = (class + 12 - s.scale) % 12
		}
		for end := int(e.end*cellsPerNote + 0.5); done < end; {
			length := min(end-done, longestOutlineStep)
			o = append(o, byte(symbolOf(class, length)))
			done += length
		}
	}
	const again = 10 // steps, with which the next verse starts
	o = append(o, o[:min(len(o), again)]...)
	return o.withoutRepeats()
}

// withoutRepeats drops each step that has come before with the same steps on both
// sides. Dance tunes so lose half of theirs, and keep the ways into and out of a repeat.
func (o outline) withoutRepeats() outline {
	const context = 12 // steps on each side: two bars
	const window = 2*context + 1
	if len(o) < 2*window {
		return o
	}
	seen := make(map[string]struct{}, len(o))
	text := string(o)
	kept := append(make(outline, 0, len(o)), o[:context]...)
	for start := 0; start+window <= len(o); start++ {
		around := text[start : start+window]
		if _, again := seen[around]; !again {
			seen[around] = struct{}{}
			kept = append(kept, o[start+context])
		}
	}
	return append(kept, o[len(o)-context:]...)
}
