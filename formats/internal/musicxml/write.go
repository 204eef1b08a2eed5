package musicxml

import (
	"archive/zip"
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"hash/crc32"
	"slices"
	"strings"

	"github.com/folkdb/folkdb/formats/internal/notation"
	"github.com/folkdb/folkdb/formats/internal/repeats"
	"github.com/folkdb/folkdb/melody"
)

const prologue = `<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE score-partwise PUBLIC "-//Recordare//DTD MusicXML 4.0 Partwise//EN" "http://www.musicxml.org/dtds/partwise.dtd">
<score-partwise version="4.0">
`

const partList = `  <part-list>
    <score-part id="P1"><part-name print-object="no">Melody</part-name></score-part>
  </part-list>
`

// Format writes a tune with a valid melody as a part-wise score. Parse returns
// the same notes, bars, phrases and fields.
func Format(ctx context.Context, t melody.Tune) ([]byte, error) {
	return notation.Codec{
		Playings: []repeats.Playing{repeats.WithJumps, repeats.WithRepeats, repeats.Straight},
		Write:    write,
		Read:     func(file []byte) melody.Record { return slices.Collect(Parse(ctx, file, Options{}))[0] },
	}.Faithful(ctx, t)
}

func write(t melody.Tune, playing repeats.Playing) ([]byte, error) {
	w := writer{tune: t, playing: playing, division: melody.Quarter, inWord: map[int]bool{}}
	bars := notation.Bars(t)
	for _, bar := range bars {
		for _, sign := range bar.Signs {
			if !sign.Rest && sign.Octave < 0 {
				return nil, errors.New("MusicXML has no notes below C0, which is pitch 12")
			}
			w.division = greatestDivisor(w.division, sign.Length)
		}
	}
	w.WriteString(prologue)
	w.header()
	w.WriteString(partList)
	w.WriteString("  <part id=\"P1\">\n")
	for i := range bars {
		w.measure(bars, i)
	}
	w.WriteString("  </part>\n</score-partwise>\n")
	return w.Bytes(), nil
}

func greatestDivisor(a, b melody.Ticks) melody.Ticks {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

type writer struct {
	bytes.Buffer
	tune     melody.Tune
	playing  repeats.Playing
	division melody.Ticks
	inWord   map[int]bool // by verse: the last syllable's word goes on
}

func (w *writer) printf(format string, args ...any) { fmt.Fprintf(w, format, args...) }

func escape(text string) string {
	var escaped strings.Builder
	xml.EscapeText(&escaped, []byte(text))
	return escaped.String()
}

// optional writes a line with a text in it, unless that is empty.
func (w *writer) optional(format, text string) {
	if text != "" {
		w.printf(format+"\n", escape(text))
	}
}

func (w *writer) header() {
	t := w.tune
	w.optional("  <work><work-title>%s</work-title></work>", t.Title())
	w.WriteString("  <identification>\n")
	w.optional(`    <creator type="composer">%s</creator>`, t.Field(melody.TagComposer))
	w.optional("    <rights>%s</rights>", t.Field(tagRights))
	w.WriteString("    <encoding><software>folkdb</software></encoding>\n")
	w.optional("    <source>%s</source>", writtenFrom(t, melody.TagSource))
	w.WriteString("    <miscellaneous>\n")
	own := func(name, text string) {
		w.printf("      <miscellaneous-field name=\"%s\">%s</miscellaneous-field>\n", escape(ownPrefix+name), escape(text))
	}
	own(ownSignature, t.Signature)
	own(ownCollection, t.Collection)
	own(ownTonic, string(t.Tonic))
	own(ownMetres, t.Metres.String())
	own(ownEstimated, notation.Estimated(t))
	own(ownPhrases, notation.FormatTimes(t.Phrases))
	own(ownNotes, fingerprint(t.Melody))
	if w.playing != repeats.WithJumps {
		own(ownPlaying, string(w.playing))
	}
	if notation.Verses(t) > 0 {
		var sung strings.Builder
		for _, s := range t.Written.Syllables {
			sung.WriteString(s.Text)
		}
		own(ownWords, wordsPrint(sung.String()))
	}
	for _, f := range t.Fields {
		own(ownField+f.Tag, f.Text)
	}
	w.WriteString("    </miscellaneous>\n  </identification>\n")
}

// fingerprint changes when a melody's notes or bars are edited or transposed.
func fingerprint(m melody.Melody) string {
	sum := crc32.NewIEEE()
	for _, n := range m.Notes {
		fmt.Fprintln(sum, n.Onset, n.Pitch, n.Duration)
	}
	fmt.Fprintln(sum, m.Bars)
	return fmt.Sprintf("%08x", sum.Sum32())
}

// CompressedType is the media type of an .mxl file.
const CompressedType = "application/vnd.recordare.musicxml"

const container = `<?xml version="1.0" encoding="UTF-8"?>
<container><rootfiles><rootfile full-path="score.musicxml" media-type="application/vnd.recordare.musicxml+xml"/></rootfiles></container>
`

// FormatCompressed is Format in an .mxl archive.
func FormatCompressed(ctx context.Context, t melody.Tune) ([]byte, error) {
	score, err := Format(ctx, t)
	if err != nil {
		return nil, err
	}
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	// The media type comes first and is stored as it stands, so that it can be sniffed.
	mediaType := []byte(CompressedType)
	size := uint64(len(mediaType))
	entry, err := archive.CreateRaw(&zip.FileHeader{Name: "mimetype", CRC32: crc32.ChecksumIEEE(mediaType), CompressedSize64: size, UncompressedSize64: size})
	if err != nil {
		return nil, err
	}
	_, err = entry.Write(mediaType)
	err = errors.Join(err, addEntry(archive, containerName, []byte(container)), addEntry(archive, "score.musicxml", score), archive.Close())
	return file.Bytes(), err
}

func addEntry(archive *zip.Writer, name string, data []byte) error {
	entry, err := archive.Create(name)
	if err != nil {
		return err
	}
	_, err = entry.Write(data)
	return err
}
