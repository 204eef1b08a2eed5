package db

import (
	"context"
	"errors"
	"iter"

	"github.com/folkdb/folkdb/melody"
)

// An Outcome is what an import did with one record.
type Outcome int

// A tune is known by its title and signature. See docs/formats.md for how a
// changed record is told from another tune of the same name. A recording is known
// by its sound, so only a copy of that repeats it.
const (
	Added     Outcome = iota
	Updated           // it replaced the stored tune, which keeps its id
	Unchanged         // it is stored just so already
	Namesake          // it was added beside another tune of the same name
	Repeat            // it has the name and the notes of a tune from elsewhere, and was left out
	Failed            // Record.Err says why
)

// A Summary counts the records of an import. Added includes Namesakes.
type Summary struct {
	Added     int `json:"added"`
	Updated   int `json:"updated"`
	Unchanged int `json:"unchanged"`
	Namesakes int `json:"namesakes"`
	Repeats   int `json:"repeats"`
	Failed    int `json:"failed"`
	Removed   int `json:"removed"` // recordings that a tape's new list no longer has
}

// ImportOptions may be left at their zero values.
type ImportOptions struct {
	Strict bool // store nothing if any record is bad
	// Report hears of each record in order, with Tune.ID set unless it failed.
	Report func(melody.Record, Outcome)
	// Replaced hears of each stored tune whose text or notes a record replaces, as
	// it was. If the tune was removed from a tape, the record has only its File.
	Replaced func(by melody.Record, old melody.Tune)
	// Known, if not nil, is filled in before the first record is drawn.
	Known *KnownSounds
}

// ErrStrict is returned by a strict import that met a bad record.
var ErrStrict = errors.New("nothing was stored, because some records are bad")

// Import stores the good records in one transaction: after an error, a
// cancelled context or a crash, the database is as it was. A tune that lacks a
// signature, tonic, bars, phrases or Jianpu text is given them. A record with a
// Tape is no tune, and must come just before that tape's pieces.
//
// The records are drawn on another goroutine, which ends before Import returns
// unless the context was cancelled.
func (d *DB) Import(ctx context.Context, records iter.Seq[melody.Record], o ImportOptions) (Summary, error) {
	var sum Summary
	err := d.write(ctx, func(w *writer) error {
		m := newMerger(w, o.Replaced)
		if err := m.loadSounds(o.Known); err != nil {
			return err
		}
		for in := range prepareAhead(ctx, records) {
			if in.Tape != nil && in.Err == nil {
				if err := m.beginTape(in); err != nil {
					return err
				}
				continue
			}
			outcome, err := m.merge(in)
			if err != nil {
				return err
			}
			sum.count(outcome)
			if o.Report != nil {
				o.Report(in.Record, outcome)
			}
		}
		if o.Strict && sum.Failed > 0 {
			return ErrStrict
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		err := m.endTape()
		sum.Removed = m.removed
		return err
	})
	if err != nil {
		return Summary{Failed: sum.Failed}, err
	}
	return sum, nil
}

func (s *Summary) count(outcome Outcome) {
	switch outcome {
	case Added:
		s.Added++
	case Updated:
		s.Updated++
	case Unchanged:
		s.Unchanged++
	case Namesake:
		s.Added++
		s.Namesakes++
	case Repeat:
		s.Repeats++
	case Failed:
		s.Failed++
	}
}
