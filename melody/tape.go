package melody

// A Tape is a long recording, with the list of what is on it.
type Tape struct {
	File      SoundFile // the whole of it
	Title     string
	Stretches []Stretch // in order of time
}

// A Stretch is one line of a tape's track list: a piece of music, or some talk.
type Stretch struct {
	Start, End float64 // in seconds
	Kind       SoundKind

	// Title names the piece, or is empty if its name is not known.
	Title string
	// Score is the id of the stored tune that is performed, or 0.
	Score int64
	// Confidence is the chance that Score is right. It is 1 where a person said so.
	Confidence float64
	// Repeats is the number, from 1, of an earlier stretch with the same piece, or 0.
	Repeats int

	// Piece is the id of the recording that the stretch is stored as, or 0. It is
	// given by the database.
	Piece int64
}

// A SoundKind tells what is heard in a stretch of sound.
type SoundKind string

// The kinds of sound.
const (
	Speech      SoundKind = "speech"
	Solo        SoundKind = "solo"  // one singer
	Choir       SoundKind = "choir" // several singers
	Instruments SoundKind = "instruments"
	OtherSound  SoundKind = "other" // silence, noise, applause
)

// IsMusic reports whether a stretch of this kind is a piece.
func (k SoundKind) IsMusic() bool { return k == Solo || k == Choir || k == Instruments }
