package melody

// RecordedSecond is a second of sound in the notes of a recording: a quarter note
// is half a second, whatever the music's own tempo.
const RecordedSecond = 2 * Quarter

// RecordedSeconds gives the second of its sound for a time in a recording's notes.
func (t Ticks) RecordedSeconds() float64 { return float64(t) / float64(RecordedSecond) }

// A SoundFile is the file that a recording was imported from.
type SoundFile struct {
	// Path is absolute. For a file in a zip archive it goes on past the archive's
	// name, and for a stream it is empty.
	Path    string  `json:"-"`
	Size    int64   `json:"bytes"`
	Hash    string  `json:"sha256"`  // of the whole file, in hexadecimal
	Format  string  `json:"format"`  // "WAV", "FLAC", "MP3" and so on
	Seconds float64 `json:"seconds"` // of the recording: the whole file, or the piece

	// Start and End are the seconds of the file between which a piece of a tape
	// lies, and both 0 for a whole file. A piece's notes count from its Start.
	Start float64 `json:"start,omitempty"`
	End   float64 `json:"end,omitempty"`

	// SoundHash is a checksum of the sound alone, so a change of tags leaves it as
	// it is. It is set where the file has just been analysed.
	SoundHash string `json:"-"`

	// Withheld says that part of the file is private, so that no more than a
	// piece's own stretch of it may be given out.
	Withheld bool `json:"-"`
}

// IsPiece reports whether the recording is a piece of a tape, and not a whole file.
func (s SoundFile) IsPiece() bool { return s.End > 0 }

// SoundFeatures is what search needs of a recording, as package sound packs it.
type SoundFeatures struct {
	Version                  int
	Curve, Chroma, Strengths []byte
}
