package kern

import (
	"bytes"
	"context"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/folkdb/folkdb/formats/internal/notation"
	"github.com/folkdb/folkdb/formats/internal/repeats"
	"github.com/folkdb/folkdb/melody"
)

// Format writes a tune with a valid melody as one spine of notes, one for each verse
// and one for any chords. Several may follow one another in a file. Parse returns the
// same notes, bars and phrases.
func Format(ctx context.Context, t melody.Tune) ([]byte, error) {
	return notation.Codec{
		Playings: []repeats.Playing{repeats.WithJumps}, // an expansion list can give any order
		Write:    func(t melody.Tune, _ repeats.Playing) ([]byte, error) { return write(t), nil },
		Read:     func(file []byte) melody.Record { return slices.Collect(Parse(ctx, string(file)))[0] },
	}.Faithful(ctx, t)
}

// A writer fills the lines of a tune's spines.
type writer struct {
	bytes.Buffer
	verses    int
	hasChords bool
	inWord    map[int]bool // by verse: the last syllable's word goes on
}

// line writes a token for the notes, and another in every other spine.
func (w *writer) line(token, others string) {
	w.WriteString(token + strings.Repeat("\t"+others, w.verses))
	if w.hasChords {
		w.WriteString("\t" + others)
	}
	w.WriteByte('\n')
}

func (w *writer) everywhere(token string) { w.line(token, token) }

func write(t melody.Tune) []byte {
	bars := notation.Bars(t)
	written := t.AsWritten().Written
	w := writer{verses: notation.Verses(t), hasChords: len(written.Chords) > 0, inWord: map[int]bool{}}
	fmt.Fprintf(&w, "!!!!SEGMENT: %d.krn\n", t.ID)
	writeRecords(&w.Buffer, t, bars)
	w.WriteString("**kern" + strings.Repeat("\t**text", w.verses))
	if w.hasChords {
		w.WriteString("\t**mxhm")
	}
	w.WriteByte('\n')
	labels := sectionLabels(bars, written)
	if labels != nil {
		w.everywhere(expansionList(labels, written))
		w.everywhere("*>" + labels[0])
	}
	leaptTo := leapsToOtherMetres(written)
	w.opening(t, bars[0])
	for i, bar := range bars {
		if i > 0 {
			w.everywhere(barToken(bars[i-1], bar))
			if labels != nil && labels[i] != "" {
				w.everywhere("*>" + labels[i])
			}
		}
		if i > 0 && bar.Sharps != bars[i-1].Sharps {
			w.line(signatureToken(bar.Sharps), "*")
		}
		if i > 0 && (bar.Metre != bars[i-1].Metre || leaptTo[i]) {
			w.line(metreToken(bar.Metre), "*")
		}
		w.bar(bar)
	}
	if bars[len(bars)-1].RepeatTimes > 1 {
		w.everywhere("=:|!")
	} else {
		w.everywhere("==")
	}
	w.everywhere("*-")
	return w.Bytes()
}

func (w *writer) opening(t melody.Tune, first notation.Bar) {
	if notation.Low(t) {
		w.line("*clefF4", "*")
	} else {
		w.line("*clefG2", "*")
	}
	tonic, mode, sharps := notation.Key(t)
	w.line(signatureToken(sharps), "*")
	w.line(keyToken(tonic, mode), "*")
	if len(t.Metres) > 0 {
		w.line(metreToken(first.Metre), "*")
	}
	w.line(fmt.Sprintf("*MM%v", notation.Tempo(t)), "*")
	if w.hasChords {
		w.WriteString(strings.Repeat("*\t", 1+w.verses) + "*above\n")
	}
	switch {
	case first.RepeatStart:
		w.everywhere(fmt.Sprintf("=%d!|:", first.Number))
	case !t.HasUpbeat() || first.Number != 0:
		w.everywhere(fmt.Sprintf("=%d-", first.Number)) // an invisible bar line
	}
}

func barToken(before, bar notation.Bar) string {
	token := "="
	if bar.Lacking == 0 {
		token += strconv.Itoa(bar.Number)
	}
	switch closes := before.RepeatTimes > 1; {
	case closes && bar.RepeatStart:
		return token + ":|!|:"
	case closes:
		return token + ":|!"
	case bar.RepeatStart:
		return token + "!|:"
	case before.DoubleBar:
		return token + "||"
	}
	return token
}

func (w *writer) bar(bar notation.Bar) {
	words := func(wanted bool, kind, text string) {
		if wanted {
			w.line("!LO:"+kind+":t="+escapeCell(text), "!")
		}
	}
	words(bar.Part != "", "REH", bar.Part)
	words(bar.Segno, "TX:a", segnoWords)
	words(bar.Coda, "TX:a", codaWords)
	for i, sign := range bar.Signs {
		for _, grace := range sign.Graces {
			w.line(noteToken(grace), ".")
		}
		words(bar.Jump != "" && i+1 == len(bar.Signs), "TX:a:rj", bar.Jump)
		w.WriteString(noteToken(sign))
		for verse := 1; verse <= w.verses; verse++ {
			w.WriteString("\t" + w.syllableToken(verse, sign.Syllable(verse)))
		}
		if w.hasChords {
			w.WriteString("\t" + chordToken(sign.Chord))
		}
		w.WriteByte('\n')
	}
}

var escapeCell = strings.NewReplacer("&", "&amp;", ":", "&colon;", "\t", " ", "\n", " ", "\r", " ").Replace

func (w *writer) syllableToken(verse int, text string) string {
	if strings.Trim(text, "- ") == "" {
		return "."
	}
	token := strings.ReplaceAll(escapeCell(text), "&colon;", ":")
	if strings.ContainsAny(token[:1], "*=!|.-") { // which would make it another kind of token
		token = fmt.Sprintf("&#%d;%s", token[0], token[1:])
	}
	if w.inWord[verse] {
		token = "-" + token
	}
	w.inWord[verse] = strings.HasSuffix(text, "-")
	return token
}

// chordToken writes a chord for **mxhm: by the name of its kind, if it has one.
func chordToken(c *melody.ChordSymbol) string {
	switch {
	case c == nil:
		return "."
	case c.Root == "":
		return "N.C."
	}
	kind := notation.ChordKindName(c.Kind)
	if spelling, _ := notation.ChordSpelling(kind); spelling != c.Kind {
		kind = c.Kind
	}
	token := noteLetter(c.Root) + " " + kind
	if c.Bass != "" {
		token += "/" + noteLetter(c.Bass)
	}
	return token
}

func noteLetter(name melody.Tonic) string {
	return string(name[:1]) + strings.ReplaceAll(string(name[1:]), "b", "-")
}

// keys gives the reference record for the tags that have one of another name.
var keys = map[string]string{
	melody.TagTitle:      "OTL",
	melody.TagOtherTitle: "OTA",
	melody.TagRegion:     "ARE",
	melody.TagFunction:   "AGN",
	melody.TagSource:     "YOR",
}

func writeRecords(b *bytes.Buffer, t melody.Tune, bars []notation.Bar) {
	record := func(key, text string) {
		text = strings.TrimSpace(text)
		if text != "" {
			b.WriteString("!!!" + key + ": " + recordText(text) + "\n")
		}
	}
	for _, f := range t.Fields {
		switch {
		case f.Tag == melody.TagMode || f.Tag == melody.TagMetres || f.Tag == melody.TagFirstBar: // the spine says these
		case keys[f.Tag] != "":
			record(keys[f.Tag], f.Text)
		case isKey(f.Tag) && tags[f.Tag] == "" && !strings.HasPrefix(f.Tag, ownPrefix):
			record(f.Tag, f.Text)
		default:
			record(ownField, f.Tag+": "+f.Text)
		}
	}
	if strings.Contains(t.Signature, " ") || t.Field("SCT") != "" {
		record(ownSignature, t.Signature)
	} else {
		record("SCT", t.Signature)
	}
	record(ownCollection, t.Collection)
	record(ownEstimated, notation.Estimated(t))
	if !notation.PhrasesShow(t) {
		record(ownPhrases, notation.FormatTimes(t.Phrases))
	}
	if t.Written != nil {
		record(ownParts, t.Written.Parts)
	}
	var used melody.Metres
	for _, bar := range bars {
		used = used.With(bar.Metre)
	}
	if used.String() != t.Metres.String() {
		record(ownMetres, t.Metres.String())
	}
}

func isKey(tag string) bool {
	return tag != "" && strings.Trim(tag, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-") == ""
}

// recordText writes a text so that its further lines are indented comments, and
// nothing in it is taken for an entity.
func recordText(text string) string {
	if unescape(text) != text {
		text = strings.ReplaceAll(text, "&", "&amp;")
	}
	text = strings.ReplaceAll(text, "\n\n", "&#10;\n") // a comment cannot be a blank line
	lines := strings.FieldsFunc(strings.ReplaceAll(text, "\t", " "), func(r rune) bool { return r == '\n' || r == '\r' })
	return strings.Join(lines, "\n!!    ")
}

func signatureToken(sharps int) string {
	const sharpened, flattened = "f#c#g#d#a#e#b#", "b-e-a-d-g-c-f-"
	return "*k[" + sharpened[:2*max(sharps, 0)] + flattened[:2*max(-sharps, 0)] + "]"
}

// keyToken names a key, in lower case if its third is minor.
func keyToken(tonic melody.Tonic, mode int) string {
	name := noteLetter(tonic)
	if mode <= modes["dor"] {
		name = strings.ToLower(name)
	}
	for modeName, sharps := range modes {
		if sharps == mode && modeName != "ion" && modeName != "aeo" {
			return "*" + name + ":" + modeName
		}
	}
	return "*" + name + ":"
}

func metreToken(m melody.Metre) string {
	if m.Bar() == 0 {
		return "*MX"
	}
	return "*M" + m.String()
}

var beamSigns = map[notation.Beam]string{notation.Begin: "L", notation.End: "J", notation.ForwardHook: "K", notation.BackwardHook: "k"}

func noteToken(s notation.Sign) string {
	token := lengthSigns(s) + pitchSigns(s)
	switch {
	case s.Length > 0:
	case s.Slashed:
		token += "q"
	default:
		token += "qq"
	}
	for _, kind := range s.Ornaments {
		if signs := ornamentSigns[kind]; signs != "" {
			token += signs[:1]
		}
	}
	switch {
	case s.TiedBack && s.TiedOn:
		token += "_"
	case s.TiedBack:
		token += "]"
	case s.TiedOn:
		token = "[" + token
	}
	for _, beam := range s.Beams {
		token += beamSigns[beam]
	}
	token = strings.Repeat("(", len(s.OpensSlurs)) + token + strings.Repeat(")", len(s.ClosesSlurs))
	if s.OpensPhrase {
		token = "{" + token
	}
	if s.ClosesPhrase {
		token += "}"
	}
	return token
}

// lengthSigns gives how many of a sign, without its dot, fill a whole note.
func lengthSigns(s notation.Sign) string {
	perWhole := big.NewRat(int64(melody.Whole)*max(s.Tuplet.Actual, 1), int64(s.Value)*max(s.Tuplet.Normal, 1))
	signs := strings.Replace(perWhole.RatString(), "/", "%", 1)
	switch signs {
	case "1%2":
		signs = "0"
	case "1%4":
		signs = "00"
	}
	if s.Dotted {
		return signs + "."
	}
	return signs
}

func pitchSigns(s notation.Sign) string {
	if s.Rest {
		return "r"
	}
	const middle = 4 // the octave of c; C is the one below
	letters := strings.Repeat(string("cdefgab"[s.Letter]), max(s.Octave-middle+1, 0)) + strings.Repeat(string("CDEFGAB"[s.Letter]), max(middle-s.Octave, 0))
	return letters + strings.Repeat("#", max(s.Sharps, 0)) + strings.Repeat("-", max(-s.Sharps, 0))
}
