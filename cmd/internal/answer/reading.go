package answer

import (
	"cmp"
	"slices"

	"github.com/folkdb/folkdb/jianpu"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/search"
)

// IsWords reports whether the query is taken as words of a title or of lyrics.
// It then has no notes, and its matches have no passage.
func (q Query) IsWords() bool { return q.Notation == search.Words }

// Settled gives the query in the reading that explains the best of its matches.
func (q Query) Settled(matches []search.Match) Query {
	if len(matches) == 0 {
		return q
	}
	if q.Heard != nil {
		return q.inKeyOf(matches[0])
	}
	if matches[0].Notation == search.Words {
		return q.asWords()
	}
	for _, r := range q.typed.Readings {
		if r.Notation == matches[0].Notation {
			return q.as(r)
		}
	}
	return q
}

func (q Query) as(r search.Reading) Query {
	q.Notation = r.Notation
	q.Excerpt = r.Excerpt
	q.label = r.Label
	q.forgotten = r.Forgotten
	return q
}

func (q Query) asWords() Query {
	q.LeftOut = nil
	return q.as(search.Reading{Notation: search.Words, Label: "words, to find in titles and other fields"})
}

// An Alternative is another reading of a query.
type Alternative struct {
	Notation string `json:"notation"` // the name that pins it
	Label    string `json:"label"`
	Reading  string `json:"reading"`
}

// Alternatives lists the other readings of the query, the likeliest first.
func (q Query) Alternatives() []Alternative {
	var others []Alternative
	for _, r := range q.typed.Readings {
		if r.Notation != q.Notation {
			others = append(others, Alternative{r.Notation, r.Label, q.as(r).Reading()})
		}
	}
	return others
}

// Reading gives the query as it is searched for, in EsAC's Jianpu.
func (q Query) Reading() string {
	switch {
	case q.Shape != nil:
		return q.Shape.String()
	case q.IsWords():
		return q.Text
	case len(q.Excerpt.Notes) == 0:
		return ""
	}
	symbols := jianpu.Symbols(q.Excerpt.Melody, cmp.Or(q.Excerpt.Tonic, q.tonic))
	return jianpu.Line(symbols, jianpu.Unit(symbols, q.unit()), func(y jianpu.Symbol, text string) string {
		if _, forgotten := slices.BinarySearch(q.forgotten, y.Note); forgotten && !y.Tied && !y.Triplet {
			return "?"
		}
		return text
	})
}

// unit keeps the marks of a query that was typed in EsAC as they were.
func (q Query) unit() melody.Ticks {
	if q.Notation == string(jianpu.EsAC) {
		return melody.Quarter / 2
	}
	return 0
}

// Remark says in words how the query was taken.
func (q Query) Remark() string {
	labels := map[string]string{"parsons": "Parsons code", "abc": "ABC", "midi": "MIDI", "json": "JSON", "csv": "CSV", "esac": "Jianpu", "musicxml": "MusicXML"}
	remark := cmp.Or(q.label, labels[q.Notation], q.Notation)
	switch e := q.Excerpt; {
	case e.NoRhythm && e.NoOctaves:
		remark += ", any rhythm and octaves"
	case e.NoRhythm:
		remark += ", any rhythm"
	case e.NoOctaves:
		remark += ", any octaves"
	}
	return remark
}
