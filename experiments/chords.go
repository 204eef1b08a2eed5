package experiments

import (
	"slices"
	"strings"

	"github.com/folkdb/folkdb/analysis"
	"github.com/folkdb/folkdb/chords"
	"github.com/folkdb/folkdb/internal/encoded"
	"github.com/folkdb/folkdb/melody"
)

// The methods of the experiment chords, beside the detectors and analysis.Fitted.
const (
	tonicAlone = "tonic"     // the tonic's chord throughout
	suggested  = "suggested" // what folkdb shows, by its stored model
)

// harmony scores for how much of the played time each method has the source's chord.
func (r *runner) harmony() error {
	tunes := slices.DeleteFunc(slices.Clone(r.sample), func(t melody.Tune) bool { return !encoded.HasChords(t) })
	if len(tunes) == 0 {
		r.remark("no tune's source gives chord symbols, so there is nothing to score against")
		return nil
	}
	type method struct {
		name   string
		chords func(melody.Tune) []melody.ChordSymbol
	}
	methods := []method{{tonicAlone, tonicChord}}
	for _, d := range r.Detectors {
		methods = append(methods, method{methodName(d), func(t melody.Tune) []melody.ChordSymbol { return detectedChords(d, t) }})
	}
	for _, m := range append(methods, method{suggested, analysis.SuggestChords}) {
		if !r.wants(m.name) {
			continue
		}
		agreements := make([]encoded.ChordAgreement, len(tunes))
		err := r.each(m.name, len(tunes), func(i int) error {
			agreements[i] = encoded.AgreeingChords(tunes[i], m.chords(tunes[i]))
			return nil
		})
		if err != nil {
			return err
		}
		r.addAgreements(m.name, agreements)
	}
	if r.wants(suggested) {
		r.remark("%s has learnt from part of the Nottingham Music Database, and flatters itself on those; %s holds tunes out", suggested, analysis.Fitted)
	}
	if !r.wants(analysis.Fitted) {
		return nil
	}
	agreements, err := heldOut(r, tunes, analysis.FitChords, func(suggest func(melody.Tune) []melody.ChordSymbol, t melody.Tune) encoded.ChordAgreement {
		return encoded.AgreeingChords(t, suggest(t))
	})
	r.addAgreements(analysis.Fitted, agreements)
	return err
}

func (r *runner) addAgreements(method string, agreements []encoded.ChordAgreement) {
	f := Figure{Method: method}
	r.add(f, "root_accuracy", ratio(agreements, 1, func(a encoded.ChordAgreement) (float64, float64) { return float64(a.Root), float64(a.Given) }))
	r.add(f, "triad_accuracy", ratio(agreements, 1, func(a encoded.ChordAgreement) (float64, float64) { return float64(a.Triad), float64(a.Given) }))
}

func tonicChord(t melody.Tune) []melody.ChordSymbol {
	if t.Mode() == melody.Minor {
		return []melody.ChordSymbol{{Root: t.Tonic, Kind: "m"}}
	}
	return []melody.ChordSymbol{{Root: t.Tonic}}
}

// detectedChords gives a detector's chord for each bar. One that is a single
// note counts as the triad that the detected key has on it.
func detectedChords(d chords.Detector, t melody.Tune) []melody.ChordSymbol {
	key := chords.DetectKey(t.Notes)
	scale := key.Mode.Scale()
	barred := chords.Barred(t)
	var symbols []melody.ChordSymbol
	for bar, name := range chords.Names(d, t) {
		name, single := strings.CutSuffix(name, "(root)")
		c, ok := melody.ParseChordSymbol(name)
		if !ok {
			continue
		}
		const majorThird = 4
		if single && !slices.Contains(scale[:], melody.Class(c.Root.Pitch()+majorThird-key.Class)) {
			c.Kind = "m"
		}
		c.At, _ = barred.Bar(bar)
		symbols = append(symbols, c)
	}
	return symbols
}
