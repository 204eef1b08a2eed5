package musicxml

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"hash/crc32"
	"math/bits"
	"strings"

	"github.com/folkdb/folkdb/formats/internal/notation"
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
func Format(t melody.Tune) ([]byte, error) {
	w := writer{tune: t, division: greatestDivisor(t.Grid(), melody.Quarter)}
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
	division melody.Ticks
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
	own(ownEstimated, strings.Join(t.Estimated.Names(), " "))
	own(ownPhrases, notation.FormatTimes(t.Phrases))
	own(ownNotes, fingerprint(t.Melody))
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

func (w *writer) measure(bars []notation.Bar, i int) {
	bar := bars[i]
	implicit := ""
	if i == 0 && w.tune.HasUpbeat() {
		implicit = ` implicit="yes"`
	}
	w.printf("    <measure number=\"%d\"%s>\n", bar.Number, implicit)
	_, mode, sharps := notation.Key(w.tune)
	if i == 0 {
		w.opening(bar.Metre, mode, sharps)
	} else if bar.Metre != bars[i-1].Metre {
		w.printf("      <attributes>%s</attributes>\n", timeElement(bar.Metre))
	}
	accidentals := notation.Accidentals{Signature: sharps}
	for _, sign := range bar.Signs {
		w.note(sign, accidentals.Needed(sign))
	}
	if i == len(bars)-1 {
		w.WriteString("      <barline location=\"right\"><bar-style>light-heavy</bar-style></barline>\n")
	}
	w.WriteString("    </measure>\n")
}

func (w *writer) opening(metre melody.Metre, mode, sharps int) {
	clef := "<sign>G</sign><line>2</line>"
	if notation.Low(w.tune) {
		clef = "<sign>F</sign><line>4</line>"
	}
	w.WriteString("      <attributes>\n")
	w.printf("        <divisions>%d</divisions>\n", melody.Quarter/w.division)
	w.printf("        <key><fifths>%d</fifths><mode>%s</mode></key>\n", sharps, modes[1-mode])
	w.printf("        %s\n", timeElement(metre))
	w.printf("        <clef>%s</clef>\n", clef)
	w.WriteString("      </attributes>\n")
	w.printf("      <sound tempo=\"%d\"/>\n", w.tune.UsualTempo())
}

func timeElement(m melody.Metre) string {
	if m.Bar() == 0 {
		return "<time><senza-misura/></time>"
	}
	return fmt.Sprintf("<time><beats>%d</beats><beat-type>%d</beat-type></time>", m.Beats, m.Unit)
}

var accidentalNames = map[int]string{-3: "triple-flat", -2: "flat-flat", -1: "flat", 0: "natural", 1: "sharp", 2: "double-sharp", 3: "triple-sharp"}

// note writes a note's elements in the order that the schema asks for.
func (w *writer) note(s notation.Sign, showAccidental bool) {
	add := func(wanted bool, format string, args ...any) {
		if wanted {
			w.printf(format, args...)
		}
	}
	w.WriteString("      <note>")
	if s.Rest {
		w.WriteString("<rest/>")
	} else {
		w.printf("<pitch><step>%c</step>", steps[s.Letter])
		add(s.Sharps != 0, "<alter>%d</alter>", s.Sharps)
		w.printf("<octave>%d</octave></pitch>", s.Octave)
	}
	w.printf("<duration>%d</duration>", s.Length/w.division)
	add(s.TiedBack, `<tie type="stop"/>`)
	add(s.TiedOn, `<tie type="start"/>`)
	w.printf("<voice>1</voice><type>%s</type>", noteTypes[bits.TrailingZeros64(uint64(maxima/s.Value))])
	add(s.Dotted, "<dot/>")
	add(showAccidental, "<accidental>%s</accidental>", accidentalNames[s.Sharps])
	add(s.Tuplet.Actual > 0, "<time-modification><actual-notes>%d</actual-notes><normal-notes>%d</normal-notes></time-modification>", s.Tuplet.Actual, s.Tuplet.Normal)
	if s.TiedBack || s.TiedOn || s.OpensTuplet || s.ClosesTuplet {
		w.WriteString("<notations>")
		add(s.TiedBack, `<tied type="stop"/>`)
		add(s.TiedOn, `<tied type="start"/>`)
		add(s.OpensTuplet, `<tuplet type="start"/>`)
		add(s.ClosesTuplet, `<tuplet type="stop"/>`)
		w.WriteString("</notations>")
	}
	w.WriteString("</note>\n")
}

// CompressedType is the media type of an .mxl file.
const CompressedType = "application/vnd.recordare.musicxml"

const container = `<?xml version="1.0" encoding="UTF-8"?>
<container><rootfiles><rootfile full-path="score.musicxml" media-type="application/vnd.recordare.musicxml+xml"/></rootfiles></container>
`

// FormatCompressed is Format in an .mxl archive.
func FormatCompressed(t melody.Tune) ([]byte, error) {
	score, err := Format(t)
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
