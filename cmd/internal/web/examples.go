package web

import (
	"cmp"
	"net/url"

	"strings"

	"github.com/folkdb/folkdb/cmd/internal/answer"
	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/jianpu"
	"github.com/folkdb/folkdb/melody"
)

// An example is a query that finds one of the collection's own tunes.
type example struct {
	Query, Explanation string
}

// Link searches for the example.
func (e example) Link() string { return address("/", url.Values{"q": {e.Query}}) }

// An exampleWay is one way to type a tune's opening.
type exampleWay struct {
	explanation string
	notes       int // so many tell a tune from thousands in this way
	write       func(opening melody.Tune) string
}

func exampleWays() []exampleWay {
	return []exampleWay{
		{"The notes as numbers, with 1 for do", 12, inDigits},
		{"With lengths and bar lines", 12, inJianpu},
		{"Letters, or syllables such as sol mi re", 12, inLetters},
		{"Only whether each note goes up, down or repeats", 22, inParsons},
		{"Words from the title or the lyrics", 1, melody.Tune.Title},
	}
}

// triesPerExample is how many tunes are tried before a way is left out, as words
// are where no tune has a title.
const triesPerExample = 6

// examples gives the same queries for as long as the collection does not change.
func (r *request) examples() ([]example, error) {
	revision, err := r.db.Revision(r.ctx)
	if err != nil {
		return nil, err
	}
	return r.knownExamples.get(revision, r.chooseExamples)
}

// chooseExamples takes its tunes from all over the collection, and from scores if there are any.
func (r *request) chooseExamples() ([]example, error) {
	ids, err := r.db.Select(r.ctx, db.Filter{Kind: melody.KindScore})
	if err == nil && len(ids) == 0 {
		ids, err = r.db.Select(r.ctx, db.Filter{})
	}
	if err != nil {
		return nil, err
	}
	var examples []example
	ways := exampleWays()
	for i, way := range ways {
		tried, err := r.db.Tunes(r.ctx, window(ids, i*len(ids)/len(ways), triesPerExample))
		if err != nil {
			return nil, err
		}
		for _, t := range tried {
			if query := way.write(opening(t, way.notes)); r.findsFirst(query, t) {
				examples = append(examples, example{query, way.explanation})
				break
			}
		}
	}
	return examples, r.ctx.Err()
}

func (r *request) findsFirst(typed string, t melody.Tune) bool {
	const longest = 60 // bytes, which fit a phone's line or two
	var settings answer.Settings
	settings.Limit = 1
	if len(typed) > longest || settings.Check() != nil {
		return false
	}
	query, err := settings.Read(typed)
	if err != nil {
		return false
	}
	matches, _ := settings.Search(r.ctx, r.searcher, query)
	return len(matches) > 0 && matches[0].Tune.ID == t.ID
}

// opening cuts a tune after so many notes.
func opening(t melody.Tune, notes int) melody.Tune {
	t.Melody = t.Slice(t.Notes[0].Onset, t.Notes[min(notes, len(t.Notes))-1].End())
	t.Written = nil
	return t
}

func inJianpu(t melody.Tune) string {
	symbols := jianpu.Symbols(t.Melody, t.Tonic)
	return jianpu.Line(symbols, jianpu.Unit(symbols, t.Unit), nil)
}

// inDigits leaves out the lengths and the octaves.
func inDigits(t melody.Tune) string {
	plain := melody.Tune{Tonic: t.Tonic}
	for _, note := range t.Notes {
		pitch := t.Tonic.Pitch() + melody.Class(note.Pitch-t.Tonic.Pitch())
		plain.Notes = append(plain.Notes, melody.Note{Onset: plain.Length, Pitch: pitch, Duration: melody.Quarter, Alter: note.Alter})
		plain.Length += melody.Quarter
	}
	return inJianpu(plain)
}

func inLetters(t melody.Tune) string {
	var names []string
	for _, note := range t.Notes {
		name, _ := t.Tonic.Name(note)
		names = append(names, name)
	}
	return strings.Join(names, " ")
}

func inParsons(t melody.Tune) string {
	code := "*"
	for i, note := range t.Notes[1:] {
		code += string("DRU"[1+cmp.Compare(note.Pitch, t.Notes[i].Pitch)])
	}
	return code
}
