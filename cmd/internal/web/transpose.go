package web

import (
	"errors"
	"strconv"
	"strings"

	"github.com/folkdb/folkdb/internal/prose"
	"github.com/folkdb/folkdb/melody"
)

// transposed moves a tune as the parameter key or transpose asks, if one does.
func (r *request) transposed(t melody.Tune) (melody.Tune, error) {
	// A plus sign that was typed into an address arrives as a space.
	key, semitones := r.Get("key"), strings.TrimSpace(r.Get("transpose"))
	switch {
	case key != "" && semitones != "":
		return t, badRequest(errors.New("give key or transpose, not both"))
	case key != "":
		moved, err := t.InKey(key)
		return moved, badRequest(err)
	case semitones != "":
		n, err := strconv.Atoi(semitones)
		if err != nil {
			return t, badRequest(errors.New("transpose must be a whole number of semitones, such as 2 or -5"))
		}
		moved, err := t.Transposed(n)
		return moved, badRequest(err)
	}
	return t, nil
}

// transposedTune is the tune that the path names, in the key that is asked for.
func (r *request) transposedTune() (melody.Tune, error) {
	t, err := r.tune()
	if err != nil {
		return t, err
	}
	return r.transposed(t)
}

// A keyControl is the links that put a tune into another key.
type keyControl struct {
	Keys          []choice // the twelve, from low to high
	Lower, Higher string   // by a semitone; empty at the end of MIDI's range
	Moved         string   // such as "2 semitones up"; empty for the source's key
	Back          string   // to the source's key
}

// The nearest way to each key, as melody.Tune.InKey takes it.
const farthestDown, farthestUp = -5, 6

func newKeyControl(r *request, source, moved melody.Tune) keyControl {
	shift := moved.Notes[0].Pitch - source.Notes[0].Pitch
	control := keyControl{Back: r.With("key", "", "transpose", "")}
	for semitones := farthestDown; semitones <= farthestUp; semitones++ {
		inKey, err := source.Transposed(semitones)
		if err != nil {
			continue
		}
		link := choice{Name: string(inKey.Tonic), Link: r.With("key", string(inKey.Tonic), "transpose", "")}
		if melody.Class(semitones-shift) == 0 {
			link.Name = string(moved.Tonic) // as it was asked for, which may be its other name
			link.Current = true
		}
		control.Keys = append(control.Keys, link)
	}
	shiftLink := func(semitones int) string {
		if _, err := source.Transposed(semitones); err != nil {
			return ""
		}
		return r.With("key", "", "transpose", strconv.Itoa(semitones))
	}
	control.Lower = shiftLink(shift - 1)
	control.Higher = shiftLink(shift + 1)
	if shift > 0 {
		control.Moved = prose.Counted(shift, "semitone") + " up"
	} else if shift < 0 {
		control.Moved = prose.Counted(-shift, "semitone") + " down"
	}
	return control
}
