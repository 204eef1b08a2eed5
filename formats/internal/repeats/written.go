package repeats

import (
	"slices"
	"sort"

	"github.com/folkdb/folkdb/melody"
)

// Extend adds a stretch of the written tune to an order of playing.
func Extend(order []melody.Passage, next melody.Passage) []melody.Passage {
	last := len(order) - 1
	switch {
	case next.To <= next.From:
	case last >= 0 && order[last].To == next.From:
		order[last].To = next.To
	default:
		order = append(order, next)
	}
	return order
}

// Keep gives a tune its written form, once its melody and metres are final. It
// adds the start sign of each repeat that lacks one, since formats differ in
// where such a repeat goes back to.
func Keep(t *melody.Tune, w melody.Written) {
	if len(w.Bars) == 0 {
		return
	}
	seen := map[int]bool{}
	for i := 1; i < len(w.Order); i++ {
		last := BarAt(w.Bars, w.Order[i-1].To-1)
		first := BarAt(w.Bars, w.Order[i].From)
		if w.Bars[last].RepeatTimes < 2 || seen[last] || first == 0 || first > last || w.Bars[first].Start != w.Order[i].From {
			continue
		}
		seen[last] = true
		// An earlier sign stops the search, so that each bar is looked at about once.
		from := last
		for from > first && !w.Bars[from].RepeatStart && w.Bars[from-1].RepeatTimes == 0 {
			from--
		}
		if from == first {
			w.Bars[first].RepeatStart = true
			w.Bars[first-1].DoubleBar = false
		}
	}
	t.SetWritten(w)
}

// BarAt gives the index of the bar that holds a written time.
func BarAt(bars []melody.WrittenBar, at melody.Ticks) int {
	return sort.Search(len(bars)-1, func(i int) bool { return bars[i].End > at })
}

// List gives the times through, as melody.WrittenBar.Ending has them.
func (p Passes) List() (times []int) {
	for pass := 1; pass <= mostPasses && p>>pass != 0; pass++ {
		if p.Has(pass) {
			times = append(times, pass)
		}
	}
	return times
}

// OpensEnding reports whether an ending's bracket starts at bar i.
func OpensEnding(bars []melody.WrittenBar, i int) bool {
	return len(bars[i].Ending) > 0 && (i == 0 || bars[i].RepeatStart || bars[i-1].RepeatTimes > 0 || !slices.Equal(bars[i-1].Ending, bars[i].Ending))
}

// ClosesEnding reports whether an ending's bracket ends with bar i.
func ClosesEnding(bars []melody.WrittenBar, i int) bool {
	return len(bars[i].Ending) > 0 && (i+1 == len(bars) || len(bars[i+1].Ending) == 0 || OpensEnding(bars, i+1))
}

func signsOf(bars []melody.WrittenBar) []Signs {
	roadmap := make([]Signs, len(bars))
	for i, bar := range bars {
		s := &roadmap[i]
		*s = Signs{OpensRepeat: bar.RepeatStart, Times: bar.RepeatTimes, ClosesEnding: ClosesEnding(bars, i)}
		for _, pass := range bar.Ending {
			if OpensEnding(bars, i) && pass >= 1 && pass <= mostPasses {
				s.OpensEnding |= 1 << pass
			}
		}
		if bar.Segno {
			s.Segno = Unnamed
		}
		if bar.Coda {
			s.Coda = Unnamed
		}
		s.AddJump(bar.Jump)
	}
	return roadmap
}

// A Playing says which signs are followed.
type Playing string

// The ways of playing a written tune.
const (
	WithJumps   Playing = "jumps"    // repeats and endings, da capo, dal segno, coda and fine
	WithRepeats Playing = "repeats"  // repeats and endings alone
	Straight    Playing = "straight" // once through, as it stands
)

// Play gives a tune the notes, bar lines and metres of a written one, and keeps
// that beside them. It works out w.Order by itself.
func Play(t *melody.Tune, w melody.Written, how Playing) error {
	roadmap := make([]Signs, len(w.Bars))
	if how != Straight {
		roadmap = signsOf(w.Bars)
	}
	order, err := Order(roadmap, how == WithJumps)
	if err != nil {
		return err
	}
	t.Melody = melody.Melody{}
	t.Metres = nil
	w.Order = nil
	var changes []melody.MetreChange
	for n, i := range order {
		bar := w.Bars[i]
		if n > 0 && !completesBar(t.Melody, w.Bars, order[n-1], i) {
			t.Bars = append(t.Bars, t.Length)
		}
		if n == 0 || bar.Metre != w.Bars[order[n-1]].Metre {
			changes = append(changes, melody.MetreChange{At: t.Length, Metre: bar.Metre})
			t.Metres = t.Metres.With(bar.Metre)
		}
		w.Order = Extend(w.Order, melody.Passage{From: bar.Start, To: bar.End, Played: t.Length})
		if t.Length += bar.End - bar.Start; t.Length > melody.MaxLength {
			return ErrTooLong
		}
	}
	if t.Notes, err = playedNotes(w); err != nil {
		return err
	}
	t.SetMetreChanges(changes)
	Keep(t, w)
	return nil
}

// completesBar reports whether bar i, played after another, is the rest of a bar
// that a repeat sign or a double bar has cut in two.
func completesBar(played melody.Melody, bars []melody.WrittenBar, before, i int) bool {
	left, right := bars[before], bars[i]
	start, end := played.Bar(len(played.Bars))
	isCut := i != before+1 || left.RepeatTimes > 0 || left.DoubleBar || right.RepeatStart || OpensEnding(bars, i)
	return isCut && start > 0 && end-start+right.End-right.Start == left.Metre.Bar()
}

// playedNotes writes the notes out in their order. One that is tied on where the
// music leaps goes on if the same pitch comes next.
func playedNotes(w melody.Written) (played []melody.Note, err error) {
	tiedOn := false
	for _, p := range w.Order {
		first := sort.Search(len(w.Notes), func(i int) bool { return w.Notes[i].End() > p.From })
		for _, written := range w.Notes[first:] {
			if written.Onset >= p.To {
				break
			}
			n := written
			n.Onset = p.Played + max(written.Onset-p.From, 0)
			n.Duration = min(written.End(), p.To) - max(written.Onset, p.From)
			if last := len(played) - 1; tiedOn && played[last].Pitch == n.Pitch && played[last].End() == n.Onset {
				played[last].Duration += n.Duration
			} else {
				played = append(played, n)
			}
			tiedOn = written.End() > p.To
		}
		if len(played) > melody.MaxNotes {
			return nil, ErrTooLong
		}
	}
	return played, nil
}
