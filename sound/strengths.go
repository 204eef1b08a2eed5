package sound

import "github.com/folkdb/folkdb/sound/internal/salience"

const (
	// StrengthStep is the seconds from one moment of Strengths to the next.
	StrengthStep = salience.Step
	// LowestStrength is the MIDI number of the first pitch of a Moment.
	LowestStrength = salience.Lowest
)

// Strengths tells, from moment to moment, how likely each pitch is to be the
// melody's. Unlike a Curve it chooses none, and so suits many players, harmony and
// accompaniment. Its semitones follow the sound's own tuning.
type Strengths []Moment

// A Moment holds chances, each as 255 times its square root. What its pitches
// leave of 1 is the chance that there is no melody, as in talk or an introduction.
type Moment struct {
	Pitch [56]uint8 // by semitones from LowestStrength
	Onset uint8     // that a note starts now, if there is a melody
}

// Chance gives that of Pitch[i], from 0 to 1.
func (m *Moment) Chance(i int) float32 { return salience.Chance(m.Pitch[i]) }

// OnsetChance gives Onset from 0 to 1.
func (m *Moment) OnsetChance() float32 { return salience.Chance(m.Onset) }

// Classes gives the chance of each pitch class, from C.
func (m *Moment) Classes() (chances [12]float32) {
	for i := range m.Pitch {
		chances[(LowestStrength+i)%12] += m.Chance(i)
	}
	return chances
}

// Seconds is the length of the strengths.
func (s Strengths) Seconds() float64 { return StrengthStep * float64(len(s)) }

// chanceNear gives that of the semitones on either side of a pitch, and half that of
// their octaves.
func (s Strengths) chanceNear(seconds float64, pitch float32) (chance float32) {
	if len(s) == 0 {
		return 0
	}
	m := &s[min(len(s)-1, int(seconds/StrengthStep+0.5))]
	for _, octave := range [...]struct {
		semitones int
		share     float32
	}{{0, 1}, {-12, 0.5}, {12, 0.5}} {
		below := int(pitch) + octave.semitones - LowestStrength
		for i := max(0, below); i < min(len(m.Pitch), below+2); i++ {
			chance += octave.share * m.Chance(i)
		}
	}
	return chance
}

func strengthsOf(samples []float32, subject salience.Subject) Strengths {
	meter := StrengthMeter{salience.NewMeter(subject)}
	meter.Write(samples)
	return meter.Strengths()
}

// A StrengthMeter makes Strengths piece by piece. It keeps 2 KB for each second.
type StrengthMeter struct {
	inner *salience.Meter
}

// NewStrengthMeter makes a meter for one take.
func NewStrengthMeter() *StrengthMeter { return &StrengthMeter{salience.NewMeter(salience.AnyMusic)} }

// Write takes the next samples, at TrackerRate.
func (m *StrengthMeter) Write(samples []float32) { m.inner.Write(samples) }

// Strengths ends the take and gives its strengths.
func (m *StrengthMeter) Strengths() Strengths {
	frames := m.inner.Finish()
	s := make(Strengths, len(frames))
	for i, frame := range frames {
		s[i] = Moment(frame)
	}
	return s
}
