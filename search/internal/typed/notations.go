package typed

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/folkdb/folkdb/jianpu"
	"github.com/folkdb/folkdb/melody"
)

// The names of the notations.
const (
	auto      = string(jianpu.Auto)
	esac      = string(jianpu.EsAC)
	modern    = string(jianpu.Modern)
	harmonica = string(jianpu.Harmonica)
	names     = string(jianpu.Names)
	usual     = "usual"
	digits    = "digits"
	letters   = "letters"
	german    = "german"
	sargam    = "sargam"
	abc       = "abc"
	lilypond  = "lilypond"
	ringtone  = "rtttl"
	midi      = "midi"
	hertz     = "hertz"
	frets     = "frets"
	holes     = "holes"
	guitar    = "guitar"
	Words     = "words"

	plaineAndEasie = "pae"
)

// A Notation is a way of typing a melody.
type Notation struct {
	Name, Label, Example string

	read     func(d *draft, key melody.Tonic) (Reading, error)
	families []family // what its notes look like among words
	ownWords bool     // it has words of its own, so none are taken out for it
	keyed    bool     // its name may carry a key signature, as in "abc:D"
}

// Notations lists them all. The caller must not change the list.
var Notations = sync.OnceValue(func() []Notation {
	numbers := []family{digitFamily}
	named := []family{letterFamily, solfaFamily}
	return []Notation{
		{Name: esac, Label: "Jianpu", Example: "-5 | 1_. 1 1_ 3_", read: readJianpu(jianpu.EsAC), families: numbers},
		{Name: modern, Label: "modern Jianpu", Example: "5, | 1 - q1 3", read: readJianpu(jianpu.Modern), families: numbers},
		{Name: harmonica, Label: "harmonica Jianpu", Example: "(5) 1 1 3 5 [1]", read: readBrackets, families: numbers},
		{Name: digits, Label: "digits in phrases", Example: "1155665, 4433221", read: readDigits, families: numbers},
		{Name: names, Label: "note names", Example: "C C G G A A G", read: readJianpu(jianpu.Names), families: named},
		{Name: letters, Label: "note names in phrases", Example: "C-C G-G A-A G", read: readLetters, families: named, keyed: true},
		{Name: german, Label: "German note names", Example: "F F C C D D C B B A A", read: readGerman, families: named},
		{Name: sargam, Label: "sargam", Example: "Sa Sa Pa Pa Dha Dha Pa", read: readSargam, families: []family{sargamFamily}},
		{Name: abc, Label: "ABC", Example: "K:D DDAA BBA2", read: readABC, families: named[:1], ownWords: true, keyed: true},
		{Name: lilypond, Label: "LilyPond", Example: "c4 c g' g a a g2", read: readLilyPond, ownWords: true},
		{Name: ringtone, Label: "ringtone text", Example: "Star:d=4,o=5,b=90:c,c,g,g,a,a,2g", read: readRingtone, ownWords: true},
		{Name: plaineAndEasie, Label: "Plaine & Easie", Example: "%G-2 $bB @c '4FF''CC/DD2C/", read: readIncipit, ownWords: true},
		{Name: midi, Label: "MIDI numbers", Example: "60 60 67 67 69 69 67", read: readMIDI, families: numbers},
		{Name: hertz, Label: "frequencies", Example: "262 262 392 392 440 440 392", read: readHertz, families: numbers},
		{Name: frets, Label: "frets on one string", Example: "0 0 7 7 9 9 7", read: readFrets, families: numbers},
		{Name: holes, Label: "harmonica holes", Example: "4 4 6 6 -6 -6 6", read: readHoles, families: numbers},
		{Name: guitar, Label: "guitar tab", Example: "e|--0--0--7--7--9--9--7--|", read: readGuitar, ownWords: true},
		{Name: usual, Label: "mixed signs", Example: "-5 1 - 3 x2", read: readJianpu(jianpu.Auto), families: allFamilies},
		{Name: Words, Label: "words of a title or lyrics", Example: "Twinkle twinkle"},
	}
})

// lookUp gives the zero Notation if there is none of that name.
func lookUp(name string) Notation {
	for _, n := range Notations() {
		if n.Name == name {
			return n
		}
	}
	return Notation{}
}

// isJianpu reports whether jianpu.ParseQuery knows a notation.
func isJianpu(name string) bool {
	return slices.Contains([]string{esac, modern, harmonica, names}, name)
}

// ParseName reads the name of a notation, in any case. The key is empty unless
// the name carries one. An empty name is "auto".
func ParseName(notation string) (name string, key melody.Tonic, err error) {
	name, keyName, hasKey := strings.Cut(strings.ToLower(notation), ":")
	if notation == "" || name == auto && !hasKey {
		return auto, "", nil
	}
	n := lookUp(name)
	if n.Name == "" || hasKey && !n.keyed {
		return "", "", fmt.Errorf("unknown notation %.40q", notation)
	}
	if hasKey {
		key, err = melody.ParseTonic(keyName)
	}
	return name, key, err
}

// named gives a reading the name that pins it, and a label.
func (r Reading) named(name string, key melody.Tonic) Reading {
	r.Notation = name
	r.Label = lookUp(name).Label
	if key != "" {
		r.Notation += ":" + string(key)
		r.Label += " with " + signatureInWords(key)
	}
	return r
}

// signatureInWords gives "F# C#" for the key of D.
func signatureInWords(key melody.Tonic) string {
	var altered []string
	for _, letter := range strings.Split("FCGDAEB", "") {
		switch alter := melody.Signature(key.Sharps(), melody.Tonic(letter).Letter()); {
		case alter > 0:
			altered = append(altered, letter+"#")
		case alter < 0:
			altered = slices.Insert(altered, 0, letter+"b")
		}
	}
	if len(altered) == 0 {
		return "no sharps or flats"
	}
	return strings.Join(altered, " ")
}
