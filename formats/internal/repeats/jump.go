package repeats

import (
	"regexp"
	"strings"
	"sync"
)

// The jumps of melody.WrittenBar, and what may follow the last two.
const (
	Fine     = "Fine"
	ToCoda   = "To Coda"
	DaCapo   = "D.C."
	DalSegno = "D.S."
	AlFine   = " al Fine"
	AlCoda   = " al Coda"
)

// jumpWords matches a jump once all but its letters are gone.
var jumpWords = sync.OnceValue(func() *regexp.Regexp {
	const (
		start   = `(dc|dacapo)|(ds|dals[ei]gno|alsegno)`
		plainly = `(?:senza(?:rep|rip)[a-z]*|norepeats?)?`
		until   = `(?:(?:sin|fino)?(?:al|a|to)?(fine?)|(?:alla|al|ala|to|epoi|epoila)?(coda))?`
	)
	return regexp.MustCompile(`^(?:` + start + `)` + plainly + until + plainly + `$`)
})

// ParseJump gives the usual spelling of the words for a jump, such as "Da Capo al
// fine", or "" for any other words.
func ParseJump(words string) string {
	const longest = 60
	if len(words) > longest {
		return ""
	}
	letters := strings.Map(func(r rune) rune {
		if r >= 'a' && r <= 'z' || r >= '0' && r <= '9' {
			return r
		}
		return -1
	}, strings.ToLower(words))
	switch letters {
	case "fine", "fin", "fim":
		return Fine
	case "tocoda", "alcoda", "allacoda", "dacoda":
		return ToCoda
	}
	found := jumpWords().FindStringSubmatch(letters)
	if found == nil {
		return ""
	}
	jump := DaCapo
	if found[2] != "" {
		jump = DalSegno
	}
	switch {
	case found[3] != "":
		return jump + AlFine
	case found[4] != "":
		return jump + AlCoda
	}
	return jump
}

// Unnamed stands for the name of a segno or coda that has none.
const Unnamed = "?"

// AddJump takes in a jump as ParseJump gives it.
func (s *Signs) AddJump(jump string) {
	switch {
	case jump == Fine:
		s.Fine = true
	case jump == ToCoda && s.ToCoda == "":
		s.ToCoda = Unnamed
	case strings.HasPrefix(jump, DaCapo):
		s.DaCapo = true
	case strings.HasPrefix(jump, DalSegno) && s.DalSegno == "":
		s.DalSegno = Unnamed
	}
}
