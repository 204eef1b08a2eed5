package analysis_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"testing"

	"github.com/folkdb/folkdb/analysis/internal/keys"
	"github.com/folkdb/folkdb/analysis/internal/metres"
	"github.com/folkdb/folkdb/formats"
	"github.com/folkdb/folkdb/internal/encoded"
	"github.com/folkdb/folkdb/internal/neural"
	"github.com/folkdb/folkdb/internal/reference"
	"github.com/folkdb/folkdb/melody"
)

// joined plays b after a, moved so that its tonic lies a step above a's.
func joined(a, b melody.Tune, step int) melody.Melody {
	m := melody.Melody{Notes: slices.Clone(a.Notes), Bars: append(slices.Clone(a.Bars), a.Length), Length: a.Length + b.Length}
	shift := melody.Class(a.Tonic.Pitch()+step-b.Tonic.Pitch()+6) - 6
	for _, n := range b.Notes {
		m.Notes = append(m.Notes, melody.Note{Onset: n.Onset + a.Length, Pitch: n.Pitch + shift, Duration: n.Duration})
	}
	for _, line := range b.Bars {
		m.Bars = append(m.Bars, line+a.Length)
	}
	return m
}

// A tally counts how often an estimate is right.
type tally struct{ right, all int }

func (c *tally) add(right bool) {
	if right {
		c.right++
	}
	c.all++
}

func (c tally) String() string {
	return fmt.Sprintf("%.3f\t%d", float64(c.right)/float64(c.all), c.all)
}

// Essen records no key changes, so pairs of its tunes stand in for them. The
// penalties were chosen on every fourth tune from the first, and their partners.
func TestKeyChangesInJoinedTunes(t *testing.T) {
	tunes := reference.Essen(t)
	score := func(c *tally, m melody.Melody, tonic int, change melody.Ticks, step int) {
		changes := keys.Changes(m, keys.Shipped().Key(m))
		for _, n := range m.Notes {
			for len(changes) > 1 && changes[1].At <= n.Onset {
				changes = changes[1:]
			}
			c.add(changes[0].Key.Class == melody.Class(tonic+step*int(neural.Flag(n.Onset >= change))))
		}
	}
	var alone, pairs tally
	for i := 2; i < len(tunes); i += 4 {
		a, b, step := tunes[i], tunes[(i+3001)%len(tunes)], []int{7, 5, 3, 9, 2}[i/4%5]
		score(&alone, a.Melody, a.Tonic.Pitch(), a.Length, 0)
		score(&pairs, joined(a, b, step), a.Tonic.Pitch(), a.Length, step)
	}
	reference.Golden(t, "testdata/changes.tsv", fmt.Sprintf("tunes\tright tonic\tnotes\nalone\t%v\njoined\t%v\n", alone, pairs))
}

func TestModelsOnOtherMusic(t *testing.T) {
	files, _ := filepath.Glob(filepath.Join(reference.Path(t, "abc/nottingham"), "*.abc"))
	var tonics, timeSignatures tally
	for _, file := range files {
		for r := range new(formats.Reader).Records(file) {
			if u := r.Tune; r.Err == nil && encoded.HasTonic(u) && encoded.HasMetre(u) {
				metre, _ := metres.Shipped().Estimate(u.Melody, melody.Metre{})
				tonics.add(keys.Shipped().Key(u.Melody).Class == melody.Class(u.Tonic.Pitch()))
				timeSignatures.add(metre == u.Metres.First())
			}
		}
	}
	reference.Golden(t, "testdata/nottingham.tsv", fmt.Sprintf("estimate\tright\ttunes\ntonic\t%v\nmetre\t%v\n", tonics, timeSignatures))
}
