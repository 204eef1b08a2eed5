package musicxml

import (
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"github.com/folkdb/folkdb/formats/internal/notation"
	"github.com/folkdb/folkdb/formats/internal/repeats"
	"github.com/folkdb/folkdb/internal/prose"
	"github.com/folkdb/folkdb/melody"
)

// add writes something if it is wanted.
func (w *writer) add(wanted bool, format string, args ...any) {
	if wanted {
		w.printf(format, args...)
	}
}

func (w *writer) measure(bars []notation.Bar, i int) {
	bar := bars[i]
	switch {
	case i == 0 && w.tune.HasUpbeat():
		w.printf("    <measure number=\"%d\" implicit=\"yes\">\n", bar.Number)
	case bar.Lacking > 0:
		w.printf("    <measure number=\"X%d\" implicit=\"yes\">\n", bar.Number)
	default:
		w.printf("    <measure number=\"%d\">\n", bar.Number)
	}
	w.leftBarline(bar)
	if i == 0 {
		w.opening(bar)
	} else if before := bars[i-1]; bar.Metre != before.Metre || bar.Sharps != before.Sharps {
		w.WriteString("      <attributes>")
		w.add(bar.Sharps != before.Sharps, "<key><fifths>%d</fifths></key>", bar.Sharps)
		w.add(bar.Metre != before.Metre, "%s", timeElement(bar.Metre))
		w.WriteString("</attributes>\n")
	}
	if bar.Part != "" {
		w.direction("<rehearsal>"+escape(bar.Part)+"</rehearsal>", "")
	}
	if bar.Segno {
		w.jumpDirection("<segno/>", `segno="segno"`)
	}
	if bar.Coda {
		w.jumpDirection("<coda/>", `coda="coda"`)
	}
	accidentals := notation.Accidentals{Signature: bar.Sharps}
	for _, sign := range bar.Signs {
		if sign.Chord != nil {
			w.harmony(*sign.Chord)
		}
		for _, grace := range sign.Graces {
			w.note(grace, accidentals.Needed(grace))
		}
		w.note(sign, accidentals.Needed(sign))
	}
	w.jump(bar.Jump)
	w.rightBarline(bar, i == len(bars)-1)
	w.WriteString("    </measure>\n")
}

func (w *writer) opening(bar notation.Bar) {
	clef := "<sign>G</sign><line>2</line>"
	if notation.Low(w.tune) {
		clef = "<sign>F</sign><line>4</line>"
	}
	_, mode, _ := notation.Key(w.tune)
	w.WriteString("      <attributes>\n")
	w.printf("        <divisions>%d</divisions>\n", melody.Quarter/w.division)
	w.printf("        <key><fifths>%d</fifths><mode>%s</mode></key>\n", bar.Sharps, notation.ModeName(mode))
	w.printf("        %s\n", timeElement(bar.Metre))
	w.printf("        <clef>%s</clef>\n", clef)
	w.WriteString("      </attributes>\n")
	tempo := notation.Tempo(w.tune)
	if !notation.HasTempo(w.tune) {
		w.printf("      <sound tempo=\"%v\"/>\n", tempo)
		return
	}
	beat, count := "<beat-unit>quarter</beat-unit>", tempo
	if bar.Metre.Beat() == 3*melody.Quarter/2 {
		beat, count = beat+"<beat-unit-dot/>", tempo/1.5
	}
	w.direction(fmt.Sprintf("<metronome>%s<per-minute>%.0f</per-minute></metronome>", beat, count), fmt.Sprintf(`tempo="%v"`, tempo))
}

func timeElement(m melody.Metre) string {
	if m.Bar() == 0 {
		return "<time><senza-misura/></time>"
	}
	return fmt.Sprintf("<time><beats>%d</beats><beat-type>%d</beat-type></time>", m.Beats, m.Unit)
}

// direction writes a sign above the staff, and any attributes of its sound.
func (w *writer) direction(sign, sound string) {
	w.printf(`      <direction placement="above"><direction-type>%s</direction-type>`, sign)
	w.add(sound != "", "<sound %s/>", sound)
	w.WriteString("</direction>\n")
}

// jumpDirection is direction for a sign that sounds only if jumps are followed.
func (w *writer) jumpDirection(sign, sound string) {
	if w.playing != repeats.WithJumps {
		sound = `dacapo="no"`
	}
	w.direction(sign, sound)
}

func (w *writer) jump(words string) {
	var s repeats.Signs
	s.AddJump(words)
	sign := `<words justify="right">` + escape(words) + "</words>"
	switch {
	case s.Fine:
		w.jumpDirection(sign, `fine="yes"`)
	case s.ToCoda != "":
		w.jumpDirection(sign, `tocoda="coda"`)
	case s.DaCapo:
		w.jumpDirection(sign, `dacapo="yes"`)
	case s.DalSegno != "":
		w.jumpDirection(sign, `dalsegno="segno"`)
	}
}

func (w *writer) leftBarline(bar notation.Bar) {
	if !bar.RepeatStart && !bar.OpensEnding {
		return
	}
	w.WriteString(`      <barline location="left">`)
	w.add(bar.RepeatStart, "<bar-style>heavy-light</bar-style>")
	w.add(bar.OpensEnding, `<ending number="%s" type="start"/>`, prose.Numbers(bar.Ending, ", "))
	w.add(bar.RepeatStart, `<repeat direction="forward"/>`)
	w.WriteString("</barline>\n")
}

func (w *writer) rightBarline(bar notation.Bar, isLast bool) {
	isHeavy := bar.RepeatTimes > 0 || isLast
	if !isHeavy && !bar.DoubleBar && !bar.ClosesEnding {
		return
	}
	w.WriteString(`      <barline location="right">`)
	w.add(isHeavy, "<bar-style>light-heavy</bar-style>")
	w.add(!isHeavy && bar.DoubleBar, "<bar-style>light-light</bar-style>")
	w.add(bar.ClosesEnding && isHeavy, `<ending number="%s" type="stop"/>`, prose.Numbers(bar.Ending, ", "))
	w.add(bar.ClosesEnding && !isHeavy, `<ending number="%s" type="discontinue"/>`, prose.Numbers(bar.Ending, ", "))
	w.add(bar.RepeatTimes == 2, `<repeat direction="backward"/>`)
	w.add(bar.RepeatTimes > 0 && bar.RepeatTimes != 2, `<repeat direction="backward" times="%d"/>`, bar.RepeatTimes)
	w.WriteString("</barline>\n")
}

func (w *writer) harmony(c melody.ChordSymbol) {
	if c.Root == "" {
		w.WriteString(`      <harmony><root><root-step text="">C</root-step></root><kind text="N.C.">none</kind></harmony>` + "\n")
		return
	}
	w.WriteString("      <harmony>")
	w.chordNote("root", c.Root)
	w.printf(`<kind text="%s">%s</kind>`, escape(c.Kind), notation.ChordKindName(c.Kind))
	if c.Bass != "" {
		w.chordNote("bass", c.Bass)
	}
	w.WriteString("</harmony>\n")
}

func (w *writer) chordNote(element string, name melody.Tonic) {
	w.printf("<%s><%[1]s-step>%c</%[1]s-step>", element, steps[name.Letter()])
	sharps := strings.Count(string(name), "#") - strings.Count(string(name), "b")
	w.add(sharps != 0, "<%s-alter>%d</%[1]s-alter>", element, sharps)
	w.printf("</%s>", element)
}

var accidentalNames = map[int]string{-3: "triple-flat", -2: "flat-flat", -1: "flat", 0: "natural", 1: "sharp", 2: "double-sharp", 3: "triple-sharp"}

// note writes a note's elements in the order that the schema asks for. One of no
// length is a grace note.
func (w *writer) note(s notation.Sign, showAccidental bool) {
	w.WriteString("      <note>")
	w.add(s.Length == 0 && s.Slashed, `<grace slash="yes"/>`)
	w.add(s.Length == 0 && !s.Slashed, "<grace/>")
	if s.Rest {
		w.WriteString("<rest/>")
	} else {
		w.printf("<pitch><step>%c</step>", steps[s.Letter])
		w.add(s.Sharps != 0, "<alter>%d</alter>", s.Sharps)
		w.printf("<octave>%d</octave></pitch>", s.Octave)
	}
	w.add(s.Length > 0, "<duration>%d</duration>", s.Length/w.division)
	w.add(s.TiedBack, `<tie type="stop"/>`)
	w.add(s.TiedOn, `<tie type="start"/>`)
	w.printf("<voice>1</voice><type>%s</type>", noteTypes[bits.TrailingZeros64(uint64(maxima/s.Value))])
	w.add(s.Dotted, "<dot/>")
	w.add(showAccidental, "<accidental>%s</accidental>", accidentalNames[s.Sharps])
	w.add(s.Tuplet.Actual > 0, "<time-modification><actual-notes>%d</actual-notes><normal-notes>%d</normal-notes></time-modification>", s.Tuplet.Actual, s.Tuplet.Normal)
	for i, beam := range s.Beams {
		w.printf(`<beam number="%d">%s</beam>`, i+1, beam)
	}
	w.notations(s)
	for _, syllable := range s.Syllables {
		w.lyric(syllable)
	}
	w.WriteString("</note>\n")
}

func (w *writer) notations(s notation.Sign) {
	if !s.TiedBack && !s.TiedOn && !s.OpensTuplet && !s.ClosesTuplet && len(s.Ornaments)+len(s.OpensSlurs)+len(s.ClosesSlurs) == 0 {
		return
	}
	w.WriteString("<notations>")
	w.add(s.TiedBack, `<tied type="stop"/>`)
	w.add(s.TiedOn, `<tied type="start"/>`)
	w.add(s.OpensTuplet, `<tuplet type="start"/>`)
	w.add(s.ClosesTuplet, `<tuplet type="stop"/>`)
	for _, number := range s.ClosesSlurs {
		w.printf(`<slur number="%d" type="stop"/>`, number)
	}
	for _, number := range s.OpensSlurs {
		w.printf(`<slur number="%d" type="start"/>`, number)
	}
	for _, kind := range s.Ornaments {
		i := slices.IndexFunc(ornamentElements, func(o ornamentElement) bool { return o.kind == kind })
		switch {
		case kind == melody.Fermata:
			w.WriteString("<fermata/>")
		case kind == melody.Roll:
			w.WriteString(`<ornaments><turn/><other-ornament>roll</other-ornament></ornaments>`)
		case i >= 0:
			w.printf("<%s><%s/></%[1]s>", ornamentElements[i].group, ornamentElements[i].name)
		}
	}
	w.WriteString("</notations>")
}

func (w *writer) lyric(s melody.Syllable) {
	text, goesOn := strings.CutSuffix(s.Text, "-")
	syllabic := "single"
	switch {
	case w.inWord[s.Verse] && goesOn:
		syllabic = "middle"
	case w.inWord[s.Verse]:
		syllabic = "end"
	case goesOn:
		syllabic = "begin"
	}
	w.inWord[s.Verse] = goesOn
	w.printf(`<lyric number="%d"><syllabic>%s</syllabic><text>%s</text></lyric>`, s.Verse, syllabic, escape(text))
}
