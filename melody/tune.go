package melody

import (
	"strings"
)

// A Tune is a melody with what a catalogue knows of it.
type Tune struct {
	ID         int64 // given by the database; 0 before it is stored
	Signature  string
	Collection string
	Fields     []Field
	Tonic      Tonic
	Metres     Metres
	Grouping   string // of the beats, as EsAC writes it: "%3+2%"
	Unit       Ticks  // the length of a bare digit in Jianpu
	Jianpu     string // the melody in EsAC's notation, a phrase to a line
	Estimated  Estimated
	File       string     // the last part of its source's path; given by the database
	Recording  bool       // it is sound, and its notes are an estimate of the leading line
	Sound      *SoundFile // of a recording; nil for a score
	Written    *Written   // the tune as its source writes it; nil if that tells no more than Melody
	Melody                // as it is played, with repeats written out
}

// Estimated tells which parts of a tune are folkdb's guess and not its source's.
type Estimated struct {
	Tonic, Bars, Phrases bool
	Notes                bool // they were transcribed from sound
}

// Names lists the estimated parts: "tonic", "bars", "phrases" and "notes".
func (e Estimated) Names() []string {
	var names []string
	if e.Tonic {
		names = append(names, "tonic")
	}
	if e.Bars {
		names = append(names, "bars")
	}
	if e.Phrases {
		names = append(names, "phrases")
	}
	if e.Notes {
		names = append(names, "notes")
	}
	return names
}

// EstimatedIn finds the words of Estimated.Names in a text.
func EstimatedIn(text string) Estimated {
	return Estimated{
		Tonic:   strings.Contains(text, "tonic"),
		Bars:    strings.Contains(text, "bars"),
		Phrases: strings.Contains(text, "phrases"),
		Notes:   strings.Contains(text, "notes"),
	}
}

// The kinds of tune.
const (
	KindScore     = "score"
	KindRecording = "recording"
)

// Kind is KindScore or KindRecording.
func (t Tune) Kind() string {
	if t.Recording {
		return KindRecording
	}
	return KindScore
}
