package sound

import (
	"encoding/binary"
	"errors"
	"io"
	"math"
	"slices"
	"sync"

	"github.com/folkdb/folkdb/melody"
)

// A Fingerprint is what search needs of a recording.
type Fingerprint struct {
	Curve  Curve // of its leading line
	Chroma Chromagram
	// Strengths are empty for a recording that was stored without them.
	Strengths Strengths
}

// FingerprintVersion must rise when Listen changes enough that stored recordings
// should be analysed again. Unpack must go on reading every earlier version,
// because their sound may be gone.
const FingerprintVersion = 1

// StoredChroma is the source of the chroma that a database keeps. It finds
// versions better than the spectrogram does, of voices and of bands.
const StoredChroma = AuditoryImage

// Listen reads a sound to its end, or for mostSeconds if that is not 0, and gives
// its fingerprint with chroma from the source. It tells heard, which may be nil, of
// each further stretch of seconds. It works on up to four cores.
func Listen(s *Stream, source ChromaSource, mostSeconds float64, heard func(seconds float64)) (Fingerprint, error) {
	const block = 4 * TrackerRate
	s = s.Resampled(TrackerRate)
	tracker := NewTracker()
	strengths := NewStrengthMeter()
	meter := NewChromaMeter(source)
	left := math.MaxInt
	if mostSeconds > 0 {
		left = int(mostSeconds * TrackerRate)
	}
	// One block is decoded while the one before is measured.
	next, last := make([]float32, block), make([]float32, block)
	var measuring sync.WaitGroup
	for left > 0 {
		n, err := s.Read(next[:min(block, left)])
		measuring.Wait()
		if err == io.EOF {
			break
		}
		if err != nil {
			return Fingerprint{}, err
		}
		samples := next[:n]
		measuring.Go(func() { tracker.Write(samples) })
		measuring.Go(func() { strengths.Write(samples) })
		measuring.Go(func() { meter.Write(samples) })
		next, last = last, next
		left -= n
		if heard != nil {
			heard(float64(n) / TrackerRate)
		}
	}
	measuring.Wait()
	return newFingerprint(tracker.Curve(), strengths.Strengths(), meter.Chromagram()), nil
}

func newFingerprint(voice Curve, strengths Strengths, chroma Chromagram) Fingerprint {
	return Fingerprint{Curve: strengths.leadingLine(voice), Chroma: chroma, Strengths: strengths}
}

// Packed, a curve is its step in microseconds, in four bytes, and then two bytes
// for each pitch, in 256ths of a semitone; all are little-endian. Chroma is a byte
// for each bin, in 255ths. Strengths are the bytes of each Moment. Together they take
// 3.5 KB for a second of sound.
const (
	stepBytes      = 4
	stepsPerSecond = 1e6
	pitchSteps     = 256
	chromaSteps    = 255
	momentBytes    = len(Moment{}.Pitch) + 1
)

// Pack gives a fingerprint as a database stores it.
func (f Fingerprint) Pack() melody.SoundFeatures {
	curve := make([]byte, 0, stepBytes+2*len(f.Curve.Pitch))
	curve = binary.LittleEndian.AppendUint32(curve, uint32(math.Round(f.Curve.Step*stepsPerSecond)))
	for _, pitch := range f.Curve.Pitch {
		curve = binary.LittleEndian.AppendUint16(curve, uint16(pitch*pitchSteps+0.5))
	}
	chroma := make([]byte, 0, ChromaBins*len(f.Chroma))
	for i := range f.Chroma {
		for _, x := range &f.Chroma[i] {
			chroma = append(chroma, byte(min(x, 1)*chromaSteps+0.5))
		}
	}
	strengths := make([]byte, 0, momentBytes*len(f.Strengths))
	for _, m := range f.Strengths {
		strengths = append(append(strengths, m.Pitch[:]...), m.Onset)
	}
	return melody.SoundFeatures{Version: FingerprintVersion, Curve: curve, Chroma: chroma, Strengths: strengths}
}

// Unpack reads what Pack wrote. A part that is empty stays so.
func Unpack(packed melody.SoundFeatures) (Fingerprint, error) {
	const leastStep, mostStep = 0.001, 1 // seconds
	var f Fingerprint
	if packed.Version > FingerprintVersion {
		return f, errors.New("the recording was analysed by a newer folkdb; upgrade, or import it again")
	}
	errDamaged := errors.New("the recording's features are damaged; remove it and import it again")
	if len(packed.Curve) > 0 {
		if len(packed.Curve) < stepBytes || len(packed.Curve)%2 != 0 {
			return f, errDamaged
		}
		f.Curve.Step = float64(binary.LittleEndian.Uint32(packed.Curve)) / stepsPerSecond
		f.Curve.Pitch = make([]float32, (len(packed.Curve)-stepBytes)/2)
		for i := range f.Curve.Pitch {
			f.Curve.Pitch[i] = float32(binary.LittleEndian.Uint16(packed.Curve[stepBytes+2*i:])) / pitchSteps
		}
		if len(f.Curve.Pitch) > 0 && (f.Curve.Step < leastStep || f.Curve.Step > mostStep) {
			return Fingerprint{}, errDamaged
		}
	}
	if len(packed.Chroma)%ChromaBins != 0 || len(packed.Strengths)%momentBytes != 0 {
		return Fingerprint{}, errDamaged
	}
	f.Chroma = make(Chromagram, len(packed.Chroma)/ChromaBins)
	for i, x := range packed.Chroma {
		f.Chroma[i/ChromaBins][i%ChromaBins] = float32(x) / chromaSteps
	}
	for moment := range slices.Chunk(packed.Strengths, momentBytes) {
		f.Strengths = append(f.Strengths, Moment{Pitch: [momentBytes - 1]uint8(moment), Onset: moment[momentBytes-1]})
	}
	return f, nil
}
