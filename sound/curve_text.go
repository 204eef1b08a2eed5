package sound

import "github.com/folkdb/folkdb/internal/track"

// ParseCurve reads a pitch track as other programs write it: rows of seconds and
// hertz, or a .pv file, which has a MIDI number a line, 32 ms apart.
//
// It tells a track by its content. For any other text, such as Jianpu or a list
// of notes, isTrack is false and the error is nil. An error means a track with
// a fault, and names the line.
func ParseCurve(text string) (curve Curve, isTrack bool, err error) {
	curve.Step, curve.Pitch, err = track.Parse(text, MaxSeconds)
	if err == track.ErrOther {
		return Curve{}, false, nil
	}
	return curve, true, err
}
