package formats

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/sound"
)

// QuerySeconds is how much sound a query listens to.
const QuerySeconds = 60

// A Query is what a file gives to search with: a pitch curve, or else typed
// text, or else a tune.
type Query struct {
	// Curve is that of sound, of a pitch track, of timed notes, or of MIDI that was played by hand.
	Curve *sound.Curve
	// Take is set with Curve, and is what to search with: of sound it has more than the curve.
	Take *sound.Take
	Text string
	// Record has the tune. Its File, Format and Warnings are set for a curve too:
	// the format is "sound", "pitch", "timed" or "midi".
	Record melody.Record
	// More is set if the file goes on after QuerySeconds, or has further tunes.
	More bool
}

// Query reads a file to search with; "-" is Stdin. An error names the file.
func (r *Reader) Query(ctx context.Context, name string) (Query, error) {
	r = r.within(ctx)
	if name == "-" {
		return r.query(ctx, "standard input", r.Stdin, sound.Open)
	}
	info, err := os.Stat(name)
	if err != nil || r.isDatabase(name) {
		return r.notesQuery(name)
	}
	if info.IsDir() {
		q, err := r.notesQuery(name)
		if err != nil && q.Record.File == name {
			err = fmt.Errorf("%s: this is a folder with no score in it; name one file", name)
		}
		return q, err
	}
	f, err := os.Open(name)
	if err != nil {
		return r.notesQuery(name)
	}
	defer f.Close()
	if !info.Mode().IsRegular() {
		return r.query(ctx, name, f, sound.Open)
	}
	in := bufio.NewReaderSize(f, queryHead)
	if q, isCurve, err := r.curveQuery(ctx, name, in, sound.Open); isCurve {
		return q, err
	}
	return r.notesQuery(name) // its ending and its size count, as in an import
}

// QueryFrom is Query for an upload. It never starts another program, so it
// reads no sound but WAV, FLAC and MP3.
func (r *Reader) QueryFrom(ctx context.Context, name string, in io.Reader) (Query, error) {
	return r.within(ctx).query(ctx, name, in, sound.OpenBuiltIn)
}

// within gives a copy of the reader whose work stops with a context.
func (r Reader) within(ctx context.Context) *Reader {
	r.Context = ctx
	return &r
}

// queryHead is how much of a file tells whether it is sound or a pitch track.
const queryHead = max(sound.SniffBytes, 64<<10)

type soundOpener func(context.Context, io.Reader) (*sound.Stream, error)

func (r *Reader) query(ctx context.Context, name string, stream io.Reader, open soundOpener) (Query, error) {
	in := bufio.NewReaderSize(stream, queryHead)
	if q, isCurve, err := r.curveQuery(ctx, name, in, open); isCurve {
		return q, err
	}
	piped := *r
	piped.Stdin = in
	record, more, text := piped.First("-")
	record.File = name
	return r.queryOf(record, more, text)
}

// curveQuery reads sound, a pitch track or timed notes, and leaves anything else unread.
func (r *Reader) curveQuery(ctx context.Context, name string, in *bufio.Reader, open soundOpener) (q Query, isCurve bool, err error) {
	head, err := in.Peek(queryHead)
	switch {
	case err != nil && !errors.Is(err, io.EOF):
	case sound.Sniff(head) != "" || namesSound(name) && r.sample(file{name: name}, head).looks() == binaryData:
		q.Record.Format = "sound"
		err = q.listenTo(ctx, in, open)
	default:
		kind, known := r.performanceIn(head)
		if !known {
			return q, false, nil
		}
		q.Record.Format = kind.format
		var curve sound.Curve
		curve, q.More, err = r.readPerformance(in, kind)
		q.Take = sound.Fingerprint{Curve: curve}.Take()
	}
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	}
	if err != nil {
		return q, true, fmt.Errorf("%s: %w", name, err)
	}
	q.Curve, q.Record.File = new(q.Take.Curve()), name
	return q, true, nil
}

// listenTo takes in a sound, and notes any damage to it.
func (q *Query) listenTo(ctx context.Context, in io.Reader, open soundOpener) error {
	stream, err := open(ctx, in)
	if err != nil {
		return err
	}
	defer stream.Close()
	q.Take, q.More, err = sound.Hear(stream, QuerySeconds)
	q.Record.Warnings = warningsOf(stream)
	return err
}

func (r *Reader) notesQuery(name string) (Query, error) { return r.queryOf(r.First(name)) }

func (r *Reader) queryOf(record melody.Record, more bool, text string) (Query, error) {
	q := Query{Record: record, More: more, Text: strings.TrimSpace(text)}
	switch {
	case q.Text != "":
	case record.Err != nil:
		return q, fmt.Errorf("%s: %w", record.Place(record.Line), record.Err)
	case r.AsPlayed && record.Format == "midi" && playedByHand(record.Tune.Melody):
		played := record.Tune.Melody
		played.Notes = played.Notes[:min(len(played.Notes), melody.MaxQueryNotes)]
		curve, _ := sound.CurveOf(played).Opening(QuerySeconds)
		q.Curve, q.Take = &curve, sound.Fingerprint{Curve: curve}.Take()
	}
	return q, nil
}

// playedByHand reports whether a melody's onsets lie on no grid that notation would use.
func playedByHand(m melody.Melody) bool {
	const finestPart = 24 // of the usual note: thirty-seconds and their triplets, in a tune of quarters
	var onsets melody.Melody
	for _, n := range m.Notes {
		onsets.Notes = append(onsets.Notes, melody.Note{Onset: n.Onset - m.Notes[0].Onset})
	}
	return len(m.Notes) > 2 && onsets.Grid()*finestPart < m.UsualSpan()
}
