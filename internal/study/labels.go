package study

import (
	"strings"

	"github.com/folkdb/folkdb/melody"
)

// Labels says which tunes of a list are known to be related.
type Labels struct {
	Of      []string         // the label of each tune; "" for none
	Members map[string][]int // the tunes that have each label
}

// NewLabels asks for the label of each tune.
func NewLabels(tunes []melody.Tune, labelOf func(melody.Tune) string) Labels {
	l := Labels{Members: map[string][]int{}}
	for i, t := range tunes {
		label := labelOf(t)
		l.Of = append(l.Of, label)
		if label != "" {
			l.Members[label] = append(l.Members[label], i)
		}
	}
	return l
}

// Songs labels Essen's versions of one song, whose signatures differ in a last letter.
func Songs(tunes []melody.Tune) Labels {
	return NewLabels(tunes, func(t melody.Tune) string {
		return strings.TrimRight(strings.ToUpper(t.Signature), "ABCDEFGHIJKLMNOPQRSTUVWXYZ.")
	})
}

// Related reports whether two tunes have one label.
func (l Labels) Related(a, b int) bool { return l.Of[a] != "" && l.Of[a] == l.Of[b] }

// Relatives counts the other tunes that have a tune's label.
func (l Labels) Relatives(tune int) int { return max(0, len(l.Members[l.Of[tune]])-1) }

// AveragePrecision scores a ranking of other tunes for one that has relatives.
func (l Labels) AveragePrecision(tune int, ranking []int) float64 {
	var found, sum float64
	for rank, other := range ranking {
		if l.Related(tune, other) {
			found++
			sum += found / float64(rank+1)
		}
	}
	return sum / float64(l.Relatives(tune))
}
