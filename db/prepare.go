package db

import (
	"cmp"
	"context"
	"encoding/base32"
	"encoding/binary"
	"errors"
	"fmt"
	"iter"

	"github.com/folkdb/folkdb/analysis"
	"github.com/folkdb/folkdb/jianpu"
	"github.com/folkdb/folkdb/melody"
)

// An incoming record has had all done to it that needs no database.
type incoming struct {
	melody.Record
	madeUp    bool // its signature is folkdb's
	inherited bool // and was made from an earlier reading of its notes
	row       row
	source    sourceRow
	derived   *derived
	// correction, if not nil, has the collection and the fields that it is to be shown with.
	correction *melody.Tune
}

// corrected gives the correction to fill in.
func (in *incoming) corrected() *melody.Tune {
	if in.correction == nil {
		in.correction = &melody.Tune{Collection: in.Tune.Collection, Fields: in.Tune.Fields}
	}
	return in.correction
}

// Records pass from the reading goroutine to the storing one in batches, since a
// hand-over for each tune would cost more than a short tune takes to store.
const (
	batchNotes    = 4000 // fill a batch
	notesPerTune  = 10   // what a tune weighs apart from its notes
	queuedBatches = 4
)

// prepareAhead reads and prepares records on a second core while the caller
// stores those before them.
func prepareAhead(ctx context.Context, records iter.Seq[melody.Record]) iter.Seq[*incoming] {
	return func(yield func(*incoming) bool) {
		reading, stopReading := context.WithCancel(ctx)
		defer stopReading()
		batches := make(chan []*incoming, queuedBatches)
		go prepareBatches(reading, records, batches)
		for {
			select {
			case <-ctx.Done():
				return // without waiting for the reader, which may be stuck on a pipe
			case batch, open := <-batches:
				if !open {
					return
				}
				for _, in := range batch {
					if reading.Err() == nil && !yield(in) {
						stopReading()
					}
				}
			}
		}
	}
}

// prepareBatches sends all the records, or as many as it can before the context
// ends, and closes the channel.
func prepareBatches(ctx context.Context, records iter.Seq[melody.Record], batches chan<- []*incoming) {
	defer close(batches)
	var batch []*incoming
	notes := 0
	send := func() {
		select {
		case batches <- batch:
		case <-ctx.Done():
		}
		batch = nil
		notes = 0
	}
	for r := range records {
		batch = append(batch, prepare(r))
		notes += len(r.Tune.Notes) + notesPerTune
		if notes >= batchNotes || r.Features != nil { // a recording has taken long, and is large
			send()
		}
		if ctx.Err() != nil {
			return
		}
	}
	send()
}

func prepare(r melody.Record) *incoming {
	in := &incoming{Record: r}
	storedAlready := r.Tune.Sound != nil && r.Features == nil && len(r.Tune.Notes) == 0
	if in.Err == nil && !storedAlready && r.Tape == nil {
		in.Err = in.complete()
	}
	return in
}

// complete checks a tune, gives it what it lacks, and works out what is stored of it.
func (in *incoming) complete() (err error) {
	t := &in.Tune
	if err := cmp.Or(t.Validate(), checkText(*t)); err != nil {
		return err
	}
	if t.Tonic != "" {
		t.Tonic, err = melody.ParseTonic(string(t.Tonic))
		if err != nil {
			return err
		}
	}
	if _, err := melody.ParseMetres(t.Metres.String()); err != nil {
		return err
	}
	if t.Sound != nil {
		t.Recording = true
		t.Signature = cmp.Or(t.Signature, soundSignature(*t.Sound))
		in.Origin = t.Sound.Path
	}
	if t.Recording {
		in.Format = recordingFormat
	}
	if t.Signature == "" {
		in.madeUp = true
		t.Signature = madeUpSignature(t.Title(), hashNotes(t.Notes))
	}
	analysis.Complete(t)
	if t.Jianpu == "" || t.Unit <= 0 || t.Unit > melody.Whole {
		t.Jianpu, t.Unit = jianpu.Format(t.Melody, jianpu.Setting{Tonic: t.Tonic, Metres: t.Metres})
	}
	in.derived = derive(*t, derivations)
	in.row = encodeRow(*t)
	in.source, err = encodeSource(in.Source, t.Written)
	return err
}

// maxText is the most bytes of text that a tune may have.
const maxText = 1 << 20

func checkText(t melody.Tune) error {
	size := len(t.Signature) + len(t.Collection) + len(t.Grouping)
	for _, f := range t.Fields {
		size += len(f.Tag) + len(f.Text) + len("[]")
	}
	if size > maxText {
		return errors.New("the tune's fields pass the limit of 1 MiB")
	}
	return nil
}

// madeUpSignature depends on the title and the notes alone, so a tune gets the
// same one from any file and in any database.
func madeUpSignature(title string, notesHash int64) string {
	titleAndNotes := binary.BigEndian.AppendUint64([]byte(title), uint64(notesHash))
	return "X" + signatureDigits(titleAndNotes)
}

// soundSignature depends on the sound alone, and on where a piece lies in it.
func soundSignature(file melody.SoundFile) string {
	sound := []byte(cmp.Or(file.SoundHash, file.Hash))
	if file.IsPiece() {
		sound = fmt.Appendf(sound, " %.1f %.1f", file.Start, file.End)
	}
	return "R" + signatureDigits(sound)
}

// signatureDigits gives 40 bits of the hash of some data, as digits and capitals.
func signatureDigits(data []byte) string {
	const digits = 8
	sum := binary.BigEndian.AppendUint64(nil, uint64(hash(data)))
	return base32.HexEncoding.EncodeToString(sum)[:digits]
}
