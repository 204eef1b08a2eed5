package variant

import (
	"cmp"
	_ "embed"
	"encoding/json"
	"math"
	"sync"
)

// Rewards is what a pair of notes earns for each thing that they share. Singers keep
// the skeleton of a tune, its stressed notes and its phrases, better than the notes between.
type Rewards struct {
	Pitch         int
	Octave        int
	StressedPitch int // more than either, if both notes are stressed
	Third         int // singers swap the notes of a chord; a step apart earns nothing

	Downbeats int
	Upbeats   int // for neither being on a downbeat
	Role      int
	PhraseEnd int // in place of Role
	Approach  int // for coming by a like interval
	Direction int // for coming in one direction, and again for leaving in one
	Rhythm    int // for a like change of length, which even notes lack

	InPhrase   int // less one for each 16th of a phrase between them
	InTune     int // less one for each 6th of a tune
	PhraseSize int // less one for each quarter of a doubling in their phrases' notes

	// Gap is what a note without a partner costs, by its stress.
	Gap [onDownbeat + 1]int
}

// costPair is taken from what every pair earns, so that unlike notes lose. It
// sets the scale of the rewards.
const costPair = 13

// rewardsJSON is written by the program in the folder "fit", from Essen's versions
// of one song. No Dutch or Irish tune takes part.
//
//go:embed rewards.json
var rewardsJSON []byte

// fitted is the model that searches use.
var fitted = sync.OnceValue(func() *Model {
	var r Rewards
	json.Unmarshal(rewardsJSON, &r) // a test sees to it that the file is sound
	return NewModel(r)
})

// Valid reports whether every note earns something beside itself, and no more
// beside another. Only then are likenesses from 0 to 1.
func (r Rewards) Valid() bool {
	least := r.Pitch + min(r.Downbeats, r.Upbeats) + min(r.Role, r.PhraseEnd) + r.Approach + r.InPhrase + r.InTune + r.PhraseSize
	return least > costPair && r.Octave <= r.Pitch && r.Third <= r.Pitch
}

// A Model is rewards, laid out as substitution matrices.
type Model struct {
	Rewards
	byTrait    [len(traits)][mostValues][mostValues]uint8
	byInterval []intervalReward // for those that earn anything
}

type intervalReward struct{ semitones, earns, ifStressed int }

// NewModel prepares valid rewards for use.
func NewModel(r Rewards) *Model {
	m := &Model{Rewards: r, byInterval: []intervalReward{
		{0, r.Pitch, r.StressedPitch},
		{-12, r.Octave, r.StressedPitch}, {12, r.Octave, r.StressedPitch},
		{-4, r.Third, 0}, {-3, r.Third, 0}, {3, r.Third, 0}, {4, r.Third, 0},
	}}
	earns := [len(traits)]func(a, b int) int{
		byDownbeat:   ifSame(r.Upbeats, r.Downbeats),
		byRole:       ifSame(r.Role, r.Role, r.Role, r.PhraseEnd),
		byInPhrase:   ifNear(r.InPhrase),
		byInTune:     ifNear(r.InTune),
		byPhraseSize: ifNear(r.PhraseSize),
		byApproach:   r.earnsByApproach,
		byDeparture:  ifSame(r.Direction, 0, r.Direction),
		byRhythm:     ifSame(r.Rhythm, r.Rhythm, 0, r.Rhythm, r.Rhythm),
	}
	for k, trait := range traits {
		for a := range trait.values {
			for b := range trait.values {
				m.byTrait[k][a][b] = uint8(earns[k](a, b))
			}
		}
	}
	return m
}

// A trait is something other than pitch that two notes may share.
type trait struct {
	values int
	of     func(noteContext) int // from 0 up to values
}

const (
	byDownbeat = iota
	byRole
	byInPhrase
	byInTune
	byPhraseSize
	byApproach
	byDeparture
	byRhythm
)

var traits = [...]trait{
	byDownbeat:   {2, func(at noteContext) int { return count(at.stress == onDownbeat) }},
	byRole:       {4, func(at noteContext) int { return int(at.role) }},
	byInPhrase:   {16, func(at noteContext) int { return at.inPhrase }},
	byInTune:     {6, func(at noteContext) int { return int(6 * at.inTune) }},
	byPhraseSize: {14, phraseSize},
	byApproach:   {7, approach},
	byDeparture:  {3, func(at noteContext) int { return 1 + cmp.Compare(at.to, 0) }},
	byRhythm:     {5, rhythm},
}

// mostValues is the most that any trait has.
const mostValues = 16

// ifSame rewards equal values, each with its own figure.
func ifSame(byValue ...int) func(a, b int) int {
	return func(a, b int) int { return byValue[a] * count(a == b) }
}

// ifNear takes one off a reward for each step between two values.
func ifNear(earns int) func(a, b int) int {
	return func(a, b int) int { return max(0, earns-max(a-b, b-a)) }
}

// phraseSize has four steps to a doubling, from phrases of 3 notes to those of 27.
func phraseSize(at noteContext) int {
	const ofThreeNotes = 6
	return max(0, int(math.Round(4*math.Log2(float64(at.phraseNotes))))-ofThreeNotes)
}

// repeated is the approach of a repeated note. Steps, thirds and leaps lie 1, 2
// and 3 to either side of it.
const repeated = 3

func approach(at noteContext) int {
	size := min(3, (max(at.from, -at.from)+1)/2)
	return repeated + size*cmp.Compare(at.from, 0)
}

func (r Rewards) earnsByApproach(a, b int) int {
	sameDirection := (a-repeated)*(b-repeated) > 0
	return r.Approach*count(a == b) + r.Direction*count(sameDirection)
}

// rhythm tells whether the next note is much shorter, shorter, even, longer or much longer.
func rhythm(at noteContext) int {
	const longer, muchLonger = 3, 16 // in twelfths of a doubling: from 1.2 and 2.5 times
	size := max(at.lengthening, -at.lengthening)
	return 2 + cmp.Compare(at.lengthening, 0)*(count(size >= longer)+count(size >= muchLonger))
}

// count is 1 for true and 0 for false.
func count(holds bool) int {
	if holds {
		return 1
	}
	return 0
}
