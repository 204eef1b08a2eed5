package mei

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/folkdb/folkdb/formats/internal/notation"
	"github.com/folkdb/folkdb/formats/internal/xmltree"
	"github.com/folkdb/folkdb/melody"
)

// A key is a tonic and a mode, either of which may be unknown.
type key struct {
	tonic melody.Tonic
	mode  string
}

// modeSharps is how many sharps the mode has more than the major. Collectors add
// the degrees that waver to its name, as in "phrygian23".
func (k key) modeSharps() (sharps int, known bool) {
	return notation.ModeSharps(strings.TrimRight(strings.ToLower(k.mode), "0123456789? "))
}

// tonicOf reads a letter and an accidental, as MEI's attributes give them.
func tonicOf(letter, accidental string) melody.Tonic {
	tonic, _ := melody.ParseTonic(letter + map[string]string{"s": "#", "f": "b"}[accidental])
	return tonic
}

// statedKey reads a header's <key>, which may be in words: "B flat major".
func statedKey(e *xmltree.Element) key {
	k := key{tonicOf(e.Attribute("pname"), e.Attribute("accid")), e.Attribute("mode")}
	spelling := strings.NewReplacer(" flat", "b", "-flat", "b", "♭", "b", " sharp", "#", "-sharp", "#", "♯", "#")
	name, mode, _ := strings.Cut(spelling.Replace(strings.ToLower(oneLine(e))), " ")
	inWords, _ := melody.ParseTonic(name)
	return key{cmp.Or(k.tonic, inWords), cmp.Or(k.mode, mode)}
}

// A setting is what a staff's notes are read by.
type setting struct {
	key       key
	sharps    int
	signature [7]int // semitones, by letter from C
	hasKey    bool
	metre     melody.Metre
	value     string // of a note that gives none
	// A transposing instrument sounds so many semitones and letters higher.
	semitones, letters int
}

// fifths is how many sharps the sounding key has more than the written one.
func (s setting) fifths() int { return 7*s.semitones - 12*s.letters }

// read takes what a <scoreDef> or <staffDef> changes. MEI 3 has attributes where
// later versions have children.
func (s *setting) read(e *xmltree.Element) {
	s.setKey(cmp.Or(e.Attribute("keysig"), e.Attribute("key.sig")), tonicOf(e.Attribute("key.pname"), e.Attribute("key.accid")), e.Attribute("key.mode"))
	s.setMetre(e.Attribute("meter.count"), e.Attribute("meter.unit"), e.Attribute("meter.sym"))
	s.value = cmp.Or(e.Attribute("dur.default"), s.value)
	if semitones, err := strconv.ParseInt(e.Attribute("trans.semi"), 10, 8); err == nil {
		letters, err := strconv.ParseInt(e.Attribute("trans.diat"), 10, 8)
		if err != nil {
			letters = (7*semitones + 6*int64(cmp.Compare(semitones, 0))) / 12
		}
		s.semitones, s.letters = int(semitones), int(letters)
	}
	for child := range readings(e) {
		s.readSign(child)
	}
}

// readSign takes a key signature or a time signature, and passes over any other element.
func (s *setting) readSign(e *xmltree.Element) {
	switch e.Name {
	case "keySig":
		s.setKey(e.Attribute("sig"), tonicOf(e.Attribute("pname"), e.Attribute("accid")), e.Attribute("mode"))
		if e.Has("keyAccid") {
			s.signature = [7]int{}
		}
		for accidental := range e.Children("keyAccid") {
			if letter := letterOf(accidental.Attribute("pname")); letter >= 0 {
				s.signature[letter] = alterations[accidental.Attribute("accid")]
			}
		}
	case "meterSigGrp":
		if e.Has("meterSig") {
			s.readSign(e.Child("meterSig"))
		}
	case "meterSig":
		s.setMetre(e.Attribute("count"), e.Attribute("unit"), e.Attribute("sym"))
	}
}

// setKey reads a signature such as "2s", "3f" or "0".
func (s *setting) setKey(signature string, tonic melody.Tonic, mode string) {
	s.key = key{cmp.Or(tonic, s.key.tonic), cmp.Or(mode, s.key.mode)}
	count, err := strconv.Atoi(strings.TrimRight(signature, "sf"))
	if err != nil || count < 0 || count > 7 {
		return
	}
	if strings.HasSuffix(signature, "f") {
		count = -count
	}
	s.sharps = count
	s.hasKey = true
	for letter := range s.signature {
		s.signature[letter] = melody.Signature(count, letter)
	}
}

func (s *setting) setMetre(count, unit, symbol string) {
	beats := 0
	for part := range strings.SplitSeq(count, "+") {
		n, _ := strconv.ParseInt(strings.TrimSpace(part), 10, 16)
		beats += int(n)
	}
	switch {
	case count != "":
		s.metre, _ = melody.ParseMetre(strconv.Itoa(beats) + "/" + cmp.Or(unit, strconv.Itoa(s.metre.Unit)))
	case symbol == "common":
		s.metre = melody.Metre{Beats: 4, Unit: 4}
	case symbol == "cut":
		s.metre = melody.Metre{Beats: 2, Unit: 2}
	case symbol == "open":
		s.metre = melody.Metre{}
	}
}

// beat is the unit in which a time stamp counts.
func (s setting) beat() melody.Ticks { return melody.Whole / melody.Ticks(cmp.Or(s.metre.Unit, 4)) }

// settleKey gives a tune the key that its header or its first staff definition
// states. A signature alone leaves the tonic to be estimated, and so does a key
// that fits neither the signature nor the notes.
func settleKey(t *melody.Tune, stated key, opening setting, notes []melody.Note) (fits bool) {
	k := stated
	if k.tonic == "" {
		k = key{opening.key.tonic, cmp.Or(opening.key.mode, stated.mode)}
		if k.tonic != "" {
			k.tonic = melody.MajorTonic(k.tonic.Sharps() + opening.fifths())
		}
	}
	mode, hasMode := k.modeSharps()
	sharps := opening.sharps + opening.fifths()
	if k.tonic == "" && hasMode && opening.hasKey {
		k.tonic = melody.MajorTonic(sharps - mode)
	}
	if k.tonic == "" {
		return true
	}
	// Cataloguers write "B" for B flat where the signature says the rest.
	sounds := func(tonic melody.Tonic) bool {
		return slices.ContainsFunc(notes, func(n melody.Note) bool { return melody.Class(n.Pitch-tonic.Pitch()) == 0 })
	}
	inSignature := tonicOf(string(k.tonic[:1]), map[int]string{1: "s", -1: "f"}[melody.Signature(sharps, k.tonic.Letter())])
	if !sounds(k.tonic) && sounds(inSignature) {
		k.tonic = inSignature
	}
	if !sounds(k.tonic) && hasMode && k.tonic.Sharps()+mode != sharps {
		return false
	}
	t.Tonic = k.tonic
	if hasMode {
		t.SetMode(mode)
	}
	return true
}
