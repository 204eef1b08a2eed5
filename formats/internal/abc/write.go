package abc

import (
	"bytes"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/folkdb/folkdb/formats/internal/notation"
	"github.com/folkdb/folkdb/formats/internal/repeats"
	"github.com/folkdb/folkdb/melody"
)

// letters gives the ABC field for a tag. Any other goes into a note, N:.
var letters = map[string]string{
	melody.TagTitle:          "T",
	melody.TagOtherTitle:     "T",
	melody.TagRegion:         "O",
	melody.TagFunction:       "R",
	melody.TagFunctionGerman: "R",
	melody.TagSource:         "S",
	melody.TagSourceGerman:   "S",
	melody.TagComposer:       "C",
	melody.TagComment:        "N",
	melody.TagCommentGerman:  "N",
	melody.TagWords:          "W",
	melody.TagWordsGerman:    "W",
	"TRANSCRIPTION":          "Z",
	"RECORDING":              "D",
	"URL":                    "F",
	"GROUP":                  "G",
}

// Heading starts a file.
const Heading = "%abc-2.1\n\n"

// Format writes a tune with a valid melody under a reference number, a phrase or a
// few bars to a line, and a blank line after it. Parse returns the same notes.
func Format(ctx context.Context, t melody.Tune, number int64) ([]byte, error) {
	return notation.Codec{
		Playings: []repeats.Playing{repeats.WithRepeats, repeats.WithJumps, repeats.Straight},
		Write:    func(t melody.Tune, how repeats.Playing) ([]byte, error) { return write(t, number, how), nil },
		Read:     func(file []byte) melody.Record { return slices.Collect(Parse(string(file)))[0] },
	}.Faithful(ctx, t)
}

func write(t melody.Tune, number int64, how repeats.Playing) []byte {
	var b bytes.Buffer
	fmt.Fprintf(&b, "X:%d\nT:%s\n", number, escape(t.Title()))
	if t.Signature != "" {
		fmt.Fprintf(&b, "N:Signature: %s\n", escape(t.Signature))
	}
	var words strings.Builder
	for _, f := range t.Fields {
		if f.Tag == melody.TagTitle {
			_, f.Text, _ = strings.Cut(f.Text, "\n")
			f.Tag = melody.TagWords
		}
		switch letter := letters[f.Tag]; {
		case letter == "W":
			for line := range strings.Lines(f.Text) {
				words.WriteString("W:" + escape(strings.TrimSpace(line)) + "\n")
			}
		case f.Tag == melody.TagMode || f.Tag == melody.TagMetres: // K: and M: say these
		case f.Tag == melody.TagFirstBar:
			b.WriteString("%%folkdb:firstbar " + escape(f.Text) + "\n")
		case letter == "":
			b.WriteString("%%folkdb:next tagged\nN:" + escape(f.Tag+": "+f.Text) + "\n")
		default:
			b.WriteString(letter + ":" + escape(f.Text) + "\n")
		}
	}
	if t.Collection != "" {
		b.WriteString("%%folkdb:collection " + escape(t.Collection) + "\n")
	}
	if names := t.Estimated.Names(); len(names) > 0 {
		b.WriteString("%%folkdb:estimated " + strings.Join(names, " ") + "\n")
	}
	switch {
	case len(t.Phrases) == 0:
	case notation.PhrasesShow(t) && how == repeats.WithRepeats:
		b.WriteString("%%folkdb:phrases lines\n")
	default:
		b.WriteString("%%folkdb:phrases " + notation.FormatTimes(t.Phrases) + "\n")
	}
	if how != repeats.WithRepeats {
		b.WriteString("%%folkdb:play " + string(how) + "\n")
	}
	if notation.Verses(t) > 0 && words.Len() > 0 {
		b.WriteString("%%folkdb:words W\n")
	}
	if t.Written != nil && t.Written.Parts != "" {
		b.WriteString("P:" + escape(t.Written.Parts) + "\n")
	}
	writeMusic(&b, t)
	b.WriteString(words.String() + "\n")
	return b.Bytes()
}
