package decode

// An MP3 file is frames, one after another, with tags before or after them. The
// first frame may hold no sound but "Xing" or "Info", a count of the others, and
// how much silence the encoder added at each end.

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/folkdb/folkdb/sound/internal/mp3"
)

type mp3Reader struct {
	in      *bufio.Reader
	found   *findings
	first   mp3.Header
	decoder mp3.Decoder
	silence []float32 // stands in for a damaged frame

	// All in samples of one channel, from the first frame of sound.
	at         int64
	promised   int64 // or 0
	start, end int64 // of the sound within what is promised
}

func openMP3(in *bufio.Reader, found *findings) (source, error) {
	m := &mp3Reader{in: in, found: found}
	junk, err := m.findFrames()
	if err != nil {
		return source{}, errors.New("no sound follows its tag")
	}
	if junk > 0 {
		found.warn("its first %d bytes are not sound, and are passed over", junk)
	}
	head, _ := in.Peek(SniffBytes)
	m.first, _ = mp3.ReadHeader(head)
	if m.first.Layer() != 3 {
		return source{}, &otherCoding{name: "MP2", format: formatMP3}
	}
	frame := head[:m.first.FrameBytes()]
	summary := frame[min(len(frame), mp3.HeaderBytes+m.first.SideBytes()):]
	if fits(summary, "Xing????????") || fits(summary, "Info????????") {
		m.readSummary(summary)
		in.Discard(len(frame))
	}
	m.silence = make([]float32, m.first.Samples()*m.first.Channels())
	return source{rate: m.first.Rate(), channels: m.first.Channels(), length: m.end - m.start, next: m.next, skip: m.skip}, nil
}

// readSummary reads the name, four bytes of flags, the fields that they announce,
// and then what the LAME encoder and its followers add.
func (m *mp3Reader) readSummary(summary []byte) {
	const hasCount, silencesAt = 1, 21
	flags, fields := summary[7], summary[8:]
	if flags&hasCount == 0 {
		return
	}
	m.promised = int64(binary.BigEndian.Uint32(fields)) * int64(m.first.Samples())
	m.end = m.promised
	for flag, size := range []int{4, 4, 100, 4} {
		if flags>>flag&1 == 1 {
			fields = fields[min(size, len(fields)):]
		}
	}
	if len(fields) < silencesAt+4 || !fits(fields, "LAME") && !fits(fields, "Lav") {
		return
	}
	silences := int64(binary.BigEndian.Uint32(fields[silencesAt:]))
	before, after := silences>>20, silences>>8&0xfff
	m.end = max(0, m.promised-max(0, after-mp3.Delay))
	m.start = min(m.end, before+mp3.Delay)
}

// findFrames passes over tags and junk until frames follow, and says how much
// junk there was.
func (m *mp3Reader) findFrames() (junk int, err error) {
	var gap endTags // those of this file, or of one that another is joined on to
	for range mostJunkBytes {
		ahead, err := m.in.Peek(SniffBytes)
		switch {
		case len(ahead) == 0:
			return gap.finish(m.found), err
		case startsWithFrames(ahead, mpegFrameSize):
			return gap.finish(m.found), nil
		case isID3v2(ahead):
			readID3v2(m.in, m.found) // a fault shows at the next peek
		default:
			gap.Write(ahead[:1])
			m.in.Discard(1)
		}
	}
	return 0, errEndlessJunk
}

// nextFrame gives the next frame that is like the first, and leaves it unread.
func (m *mp3Reader) nextFrame() (mp3.Header, []byte, error) {
	for {
		ahead, _ := m.in.Peek(SniffBytes)
		header, ok := mp3.ReadHeader(ahead)
		switch {
		case ok && header.Rate() == m.first.Rate() && header.Layer() == m.first.Layer():
			frame, err := m.in.Peek(header.FrameBytes())
			return header, frame, cutIfEnded(err)
		case startsWithFrames(ahead, mpegFrameSize):
			lost := header.Samples() * m.first.Rate() / header.Rate()
			m.found.lose(float64(lost), errors.New("it is damaged, or its sample rate changes"))
			m.in.Discard(header.FrameBytes())
		default:
			if err := m.passJunk(); err != nil {
				return 0, nil, err
			}
		}
	}
}

// passJunk goes on to the next frames, and notes what is lost on the way.
func (m *mp3Reader) passJunk() error {
	junk, err := m.findFrames()
	switch {
	case err == io.EOF && m.at+int64(m.first.Samples()) < m.promised: // some count the summary too
		return errCut
	case err == io.EOF && junk > 0:
		m.found.warn("its last %d bytes are not sound, and are passed over", junk)
	case err == nil && junk > 0:
		lost := float64(junk) / float64(m.first.FrameBytes()) * float64(m.first.Samples())
		m.found.lose(lost, fmt.Errorf("it is damaged: %d bytes are not sound", junk))
	}
	return err
}

func (m *mp3Reader) next() ([]float32, error) {
	header, frame, err := m.nextFrame()
	if err != nil {
		return nil, err
	}
	m.found.sound.add(frame)
	channels := m.first.Channels()
	samples, err := m.decoder.Decode(header, frame, channels == 2)
	if err != nil {
		m.found.fill(float64(header.Samples()), fmt.Errorf("it is damaged: %w", err))
		samples = m.silence
	}
	m.in.Discard(len(frame))
	first, end := m.advance(header)
	samples = samples[first*channels : end*channels]
	for i, sample := range samples {
		samples[i] = usable(sample)
	}
	return samples, nil
}

// advance counts a frame, and gives the part of its samples that is sound.
func (m *mp3Reader) advance(header mp3.Header) (first, end int) {
	count := int64(header.Samples())
	at := m.at
	m.at += count
	if at >= m.promised { // frames past the promise are another file's, joined on
		return 0, int(count)
	}
	from := min(max(m.start-at, 0), count)
	return int(from), int(min(max(m.end-at, from), count))
}

// skip stops some frames early, since each needs data from those before it.
func (m *mp3Reader) skip(samples int64) (passed int64) {
	const leadIn = 32 // frames: enough for the 511 bytes of the reservoir at the lowest bit rate
	for passed+int64(leadIn*m.first.Samples()) < samples {
		header, frame, err := m.nextFrame()
		if err != nil {
			break
		}
		m.in.Discard(len(frame))
		first, end := m.advance(header)
		passed += int64(end - first)
	}
	return passed
}

// mpegFrameSize gives the length of the frame that data begins with, or 0.
func mpegFrameSize(data []byte) int {
	header, ok := mp3.ReadHeader(data)
	if !ok {
		return 0
	}
	return header.FrameBytes()
}
