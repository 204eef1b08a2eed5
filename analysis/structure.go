package analysis

import (
	"context"

	"github.com/folkdb/folkdb/analysis/internal/gttm"
	"github.com/folkdb/folkdb/analysis/internal/harmony"
	"github.com/folkdb/folkdb/analysis/internal/narmour"
	"github.com/folkdb/folkdb/internal/encoded"
	"github.com/folkdb/folkdb/melody"
)

// A NarmourStructure is a figure of three or more notes, named by how its
// second interval meets what the first implies. Notes are counted from 0.
type NarmourStructure struct {
	FirstNote int `json:"first_note"`
	LastNote  int `json:"last_note"`
	// Structure is P, D, ID, IP, VP, R, IR or VR. It is in brackets, as "(VR)",
	// if the figure is heard as that only in retrospect.
	Structure string `json:"structure"`
	// Closure has Narmour's letters for what closes it at its last note: d for a
	// long note, b for a strong beat and h for a resolution in the harmony.
	Closure string `json:"closure,omitempty"`
}

// A NarmourLevel is the notes that open and close the structures of the level
// below, with the structures that they make in turn.
type NarmourLevel struct {
	Notes      []int              `json:"notes"`
	Structures []NarmourStructure `json:"structures"`
}

// GTTM holds the four analyses of Lerdahl and Jackendoff's generative theory of
// tonal music. Notes are counted from 0, and all but Groups have an entry a note.
type GTTM struct {
	// Groups has the first and last note of each group. The whole tune comes
	// first, and each group before those inside it.
	Groups [][2]int `json:"groups"`
	// Strengths has the number of levels of the metre on which each note is a beat.
	Strengths []int `json:"strengths"`
	// TimeSpan has the note that each one ornaments, or nil for the head of the tune.
	TimeSpan []*int `json:"time_span"`
	// Levels has the level of the time-span reduction at which each note first
	// appears: 0 for the head, and the highest for the lightest ornaments.
	Levels []int `json:"levels"`
	// Prolongation has each note's branch of the prolongational tree, or nil for the head.
	Prolongation []*Branch `json:"prolongation"`
}

// A Branch ties a note to the one that it prolongs, leads to or departs from.
type Branch struct {
	Parent int    `json:"parent"`
	Kind   string `json:"kind"`
}

// The kinds of Branch.
const (
	StrongProlongation = string(gttm.Strong)      // the same pitch again, in the same harmony
	WeakProlongation   = string(gttm.Weak)        // another note of the same harmony
	Progression        = string(gttm.Progression) // a new harmony, or a note outside the chord
)

// Skeleton strips the melody that was analysed to the notes of one level and
// those above it. Each keeps its onset and is held until the next. Level 0
// leaves the head alone, and so does any below it.
func (g GTTM) Skeleton(m melody.Melody, level int) melody.Melody {
	end := m.Notes[len(m.Notes)-1].End()
	var kept []melody.Note
	for i, n := range m.Notes {
		if g.Levels[i] > max(level, 0) {
			continue
		}
		if len(kept) > 0 {
			before := &kept[len(kept)-1]
			before.Duration = n.Onset - before.Onset
		}
		n.Duration = end - n.Onset
		kept = append(kept, n)
	}
	m.Notes = kept
	return m
}

// addStructure adds the analyses after Narmour and after GTTM, of a complete tune.
func (r *Report) addStructure(ctx context.Context, t melody.Tune) error {
	t.Recording = false // for the analysis, even doubtful chords are better than none
	h, err := HarmonyOfContext(ctx, t)
	if err != nil {
		return err
	}
	settings := harmony.Settings(t, h.Chords)
	a, err := gttm.Shipped().Analyze(ctx, t, settings)
	if err != nil {
		return err
	}
	r.GTTM = gttmOf(a)
	line := narmour.Line{Melody: t.Melody, Tonic: melody.Class(t.Tonic.Pitch()), Strengths: a.Strengths, Settings: settings}
	if encoded.HasPhrases(t) {
		line.PhraseStarts = encoded.Boundaries(t.Melody)
	}
	levels := narmour.Levels(line)
	r.Narmour = narmourOf(levels[0])
	r.NarmourLevels = []NarmourLevel{}
	for _, level := range levels[1:] {
		r.NarmourLevels = append(r.NarmourLevels, NarmourLevel{level.Notes, narmourOf(level)})
	}
	return nil
}

func narmourOf(level narmour.Level) []NarmourStructure {
	all := []NarmourStructure{}
	for _, s := range level.Structures {
		all = append(all, NarmourStructure{s.First, s.Last, s.Name, s.Closure})
	}
	return all
}

func gttmOf(a gttm.Analysis) GTTM {
	g := GTTM{
		Groups:       a.Groups,
		Strengths:    a.Strengths,
		TimeSpan:     make([]*int, len(a.Levels)),
		Levels:       a.Levels,
		Prolongation: make([]*Branch, len(a.Levels)),
	}
	for note, branch := range a.Prolongation {
		if branch.Parent != gttm.NoParent { // both trees have one head
			g.TimeSpan[note] = &a.TimeSpan[note]
			g.Prolongation[note] = &Branch{branch.Parent, string(branch.Kind)}
		}
	}
	return g
}
