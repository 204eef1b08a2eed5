package musicxml

import (
	"cmp"
	"slices"
	"strings"

	"github.com/folkdb/folkdb/formats/internal/repeats"
)

// Scores often leave part of their order of playing to the eye. What can be told
// is filled in here, and the rest gets a warning.

// completeSigns settles what single measures could not tell.
func (s *score) completeSigns(roadmap []signs) {
	followWords(roadmap)
	findWayToCoda(roadmap)
	moveLateSigns(roadmap)
	numberEndings(roadmap)
	s.warnOfNesting(roadmap)
	s.warnOfJumps(roadmap)
}

// followWords takes the words for a kind of jump in place of playback marks, where
// the score has none of that kind.
func followWords(roadmap []signs) {
	var marked signs
	for _, m := range roadmap {
		marked.DaCapo = marked.DaCapo || m.Jumps()
		marked.Fine = marked.Fine || m.Fine
		marked.ToCoda = cmp.Or(marked.ToCoda, m.ToCoda)
	}
	for i, m := range roadmap {
		isMarked := m.wordsJump() && marked.DaCapo || m.jumpWords == repeats.Fine && marked.Fine || m.jumpWords == repeats.ToCoda && marked.ToCoda != ""
		if !isMarked && !m.silentJump {
			roadmap[i].AddJump(m.jumpWords)
		}
	}
}

// warnOfJumps tells of a jump that cannot be followed.
func (s *score) warnOfJumps(roadmap []signs) {
	hasJump := slices.ContainsFunc(roadmap, signs.Jumps)
	hasSegno := false
	for _, m := range roadmap {
		hasSegno = hasSegno || m.Segno != ""
		if m.oddJump && !hasJump {
			s.warn(m.line, "the words for a da capo or dal segno are unusual, and it is not followed")
		}
		if m.DalSegno != "" && !hasSegno && s.playing() == repeats.WithJumps {
			s.warn(m.line, "a dal segno has no segno before it, and is not followed")
		}
	}
}

// namesJump reports whether some words call for a da capo or dal segno.
func namesJump(words string) bool {
	plain := strings.ToLower(strings.Join(strings.Fields(words), ""))
	return slices.ContainsFunc([]string{"d.c", "d.s", "dacapo", "dalsegno"}, func(start string) bool { return strings.HasPrefix(plain, start) })
}

// findWayToCoda takes a coda sign that is only drawn, before a jump that has a
// coda after it, for the place to leave at.
func findWayToCoda(roadmap []signs) {
	jump := slices.IndexFunc(roadmap, signs.Jumps)
	if jump < 0 || slices.ContainsFunc(roadmap, func(s signs) bool { return s.ToCoda != "" }) {
		return
	}
	hasCoda := roadmap[jump].nextCoda != "" || slices.ContainsFunc(roadmap[jump+1:], func(s signs) bool { return s.Coda != "" })
	exit := slices.IndexFunc(roadmap[:jump], func(s signs) bool { return s.Coda == repeats.Unnamed || s.nextCoda == repeats.Unnamed })
	if hasCoda && exit >= 0 {
		roadmap[exit].ToCoda = repeats.Unnamed
	}
}

// numberEndings counts the endings that have no numbers: one that follows the
// repeat sign of another is for the next time through.
func numberEndings(roadmap []signs) {
	var open repeats.Passes // of the ending that the last repeat sign may close
	for i := range roadmap {
		s := &roadmap[i]
		if s.opensBareEnding && s.OpensEnding == 0 {
			s.OpensEnding = 1 << 1
			if open != 0 && roadmap[i-1].Times > 0 {
				s.OpensEnding = open << 1
			}
		}
		switch {
		case s.OpensEnding != 0:
			open = s.OpensEnding
		case s.OpensRepeat, i > 0 && roadmap[i-1].Times > 0:
			open = 0
		}
	}
}

// warnOfNesting looks for two repeats that open before either closes, and then both close.
func (s *score) warnOfNesting(roadmap []signs) {
	opened, closed := 0, 0
	for _, m := range roadmap {
		if m.OpensRepeat && closed > 0 || m.OpensEnding != 0 {
			opened, closed = 0, 0
		}
		if m.OpensRepeat {
			opened++
		}
		if m.Times > 0 {
			closed++
		}
		if opened >= 2 && closed >= 2 {
			s.warn(m.line, "a repeat that holds another goes back only to the end of the inner one")
			return
		}
	}
}
