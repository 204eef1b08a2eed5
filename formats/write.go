package formats

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"strings"
	"unicode"

	"github.com/folkdb/folkdb/analysis"
	"github.com/folkdb/folkdb/essen"
	"github.com/folkdb/folkdb/formats/internal/abc"
	"github.com/folkdb/folkdb/internal/engrave"
	"github.com/folkdb/folkdb/melody"
)

// Marshal gives a whole file that holds one tune.
func (f Format) Marshal(t melody.Tune) ([]byte, error) {
	return f.MarshalContext(context.Background(), t)
}

// MarshalContext is Marshal that gives up soon after ctx is done.
func (f Format) MarshalContext(ctx context.Context, t melody.Tune) ([]byte, error) {
	var file bytes.Buffer
	w, err := f.NewWriter(&file)
	if err != nil {
		return nil, err
	}
	if err := w.write(ctx, t); err != nil {
		return nil, err
	}
	return file.Bytes(), nil
}

// A Writer adds tunes to one file. It keeps no buffer and needs no closing.
type Writer struct {
	format Format
	out    io.Writer
	tunes  int
}

// NewWriter starts a file.
func (f Format) NewWriter(out io.Writer) (*Writer, error) {
	if f.write == nil {
		return nil, fmt.Errorf("folkdb does not write %q", f.Name)
	}
	if _, err := io.WriteString(out, f.heading); err != nil {
		return nil, err
	}
	return &Writer{format: f, out: out}, nil
}

// Write adds a tune. It refuses a second one in a format that has OneTune.
func (w *Writer) Write(t melody.Tune) error { return w.write(context.Background(), t) }

func (w *Writer) write(ctx context.Context, t melody.Tune) error {
	if w.format.OneTune && w.tunes > 0 {
		return fmt.Errorf("a file of %s holds one tune", w.format.Title)
	}
	if err := cmp.Or(ctx.Err(), t.Validate()); err != nil {
		return err
	}
	if t.Written != nil {
		if err := t.Written.Validate(); err != nil {
			return err
		}
	}
	data, err := w.format.write(ctx, t)
	if err != nil {
		return err
	}
	w.tunes++
	_, err = w.out.Write(data)
	return err
}

// longestStem, in letters, leaves a name of four-byte letters within the 255
// bytes that file systems allow.
const longestStem = 50

// FileName makes a name with the format's ending from the letters and digits in
// a text, so that it can name no other folder and needs no quoting.
func (f Format) FileName(text string) string {
	words := strings.FieldsFunc(text, func(r rune) bool { return !unicode.In(r, unicode.Letter, unicode.Digit) })
	letters := []rune(cmp.Or(strings.Join(words, "-"), "tune"))
	name := string(letters[:min(len(letters), longestStem)])
	if len(f.Endings) == 0 {
		return name
	}
	return name + f.Endings[0]
}

// atOnce fits to the table a writer that is quick on the longest tune.
func atOnce(format func(melody.Tune) ([]byte, error)) writeFunc {
	return func(_ context.Context, t melody.Tune) ([]byte, error) { return format(t) }
}

func writeEsAC(_ context.Context, t melody.Tune) ([]byte, error) { return []byte(essen.Format(t)), nil }

func writeABC(ctx context.Context, t melody.Tune) ([]byte, error) { return abc.Format(ctx, t, t.ID) }

// drawn gives the writer of a picture, which has the source's chords or suggested ones.
func drawn(look engrave.Options) writeFunc {
	return func(ctx context.Context, t melody.Tune) (picture []byte, err error) {
		own := look
		if own.Harmony, err = analysis.HarmonyOfContext(ctx, t); err != nil {
			return nil, err
		}
		return engrave.Document(t, own), nil
	}
}
