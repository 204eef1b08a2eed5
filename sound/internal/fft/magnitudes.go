package fft

import "slices"

// Magnitudes cuts sound into overlapping frames, and gives the spectrum of each
// under a Hann window, not scaled. The first frame is centred on the first sample.
type Magnitudes struct {
	fft        *FFT
	size, hop  int
	waiting    []float32 // samples that a later frame still needs
	magnitudes []float32
	each       func(magnitudes []float32)
}

// NewMagnitudes prepares for frames of a size that start hop samples apart. It
// calls each with the lowest bins of every frame, which are valid only during the call.
func NewMagnitudes(size, hop, bins int, each func(magnitudes []float32)) *Magnitudes {
	return &Magnitudes{New(Hann(size)), size, hop, make([]float32, size/2), make([]float32, bins), each}
}

// Write takes the next samples.
func (m *Magnitudes) Write(samples []float32) {
	for part := range slices.Chunk(samples, 4*m.size) { // so that a long sound is not copied whole
		m.waiting = append(m.waiting, part...)
		rest := m.waiting
		for ; len(rest) >= m.size; rest = rest[m.hop:] {
			m.measure(rest[:m.size])
		}
		m.waiting = append(m.waiting[:0], rest...)
	}
}

// Finish gives the last frames, up to the last that is centred on a sample.
func (m *Magnitudes) Finish() { m.Write(make([]float32, m.size/2-1)) }

func (m *Magnitudes) measure(frame []float32) {
	re, im := m.fft.Coefficients(frame, len(m.magnitudes))
	inFours := len(re) &^ 3
	if inFours > 0 {
		sizes(m.magnitudes[:inFours], re, im)
	}
	sizesPortable(m.magnitudes[inFours:], re[inFours:], im[inFours:])
	m.each(m.magnitudes)
}

// PeakOffset is how many bins a tone lies above the bin of its peak. Under a Hann
// window, three neighbouring magnitudes place it exactly.
func PeakOffset(below, here, above float32) float32 {
	return 2 * (above - below) / (below + 2*here + above)
}
