package salience

import "math"

// A Plane is the channels of one layer, by frame and pitch, and after them their
// peaks. Zeros lie around both, as far as any tap reaches.
type Plane struct {
	Frames int
	values []float32
}

const (
	padFrames, padPitches = 9, 12
	rowSize               = (Pitches + padPitches) * Channels
	firstValue            = padFrames*rowSize + padPitches*Channels
)

// NewPlane has room for so many frames.
func NewPlane(frames int) *Plane {
	return &Plane{values: make([]float32, 2*(frames+2*padFrames+1)*rowSize)}
}

// Resize leaves the frames that stay as they are.
func (p *Plane) Resize(frames int) {
	for t := frames; t < p.Frames; t++ {
		clear(p.Row(t))
		clear(p.Peaks(t))
	}
	p.Frames = frames
}

// Row gives Channels numbers for each pitch of a frame.
func (p *Plane) Row(t int) []float32 { return p.values[firstValue+t*rowSize:][:Pitches*Channels] }

// Peaks gives what FindPeaks found for a frame, laid out as a Row.
func (p *Plane) Peaks(t int) []float32 {
	return p.values[len(p.values)/2+firstValue+t*rowSize:][:Pitches*Channels]
}

// PeakChannels is how many of the first channels have their peaks found.
const PeakChannels = Channels / 2

// FindPeaks gives each pitch the highest value of each such channel among the
// pitches above it, and then among those below. That is how the network knows the top
// voice, and the loudest. No value may be negative.
func (p *Plane) FindPeaks() {
	for t := range p.Frames {
		row, peaks := p.Row(t), p.Peaks(t)
		for low := range Pitches - 1 {
			high := Pitches - 1 - low
			raise(peaks[(high-1)*Channels:], peaks[high*Channels:], row[high*Channels:])
			raise(peaks[(low+1)*Channels+PeakChannels:], peaks[low*Channels+PeakChannels:], row[low*Channels:])
		}
	}
}

func raise(to, a, b []float32) {
	to, a, b = to[:PeakChannels], a[:PeakChannels], b[:PeakChannels]
	for c := range to {
		to[c] = math.Float32frombits(max(math.Float32bits(a[c]), math.Float32bits(b[c])))
	}
}

// Input describes the plane as read through some taps.
func (p *Plane) Input(taps []Tap) Input {
	var offsets []int32
	for _, tap := range taps {
		offset := tap.Frames*rowSize + tap.Semitones*Channels
		if tap.Peaks {
			offset += len(p.values) / 2
		}
		for c := range Channels {
			offsets = append(offsets, int32(offset+c))
		}
	}
	return Input{p.values, firstValue, rowSize, Channels, NewOffsets(offsets)}
}
