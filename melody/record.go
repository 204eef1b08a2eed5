package melody

import "strconv"

// A Record is what a reader made of one tune in a file: the tune, or the reason
// that there is none.
type Record struct {
	Tune     Tune
	Err      error
	Warnings []Warning
	File     string // as the user named it
	Line     int    // where the tune starts, or where Err arose; 0 if not text
	Format   string // "esac", "kern", "abc", "midi", "json", "sound" and so on
	// Origin names the tune's place from any folder, so that an edited tune can
	// be told from a namesake. It is empty for a stream.
	Origin string
	// CollectionChosen tells that the user chose Tune.Collection, and not the file.
	CollectionChosen bool
	// Features is set for a recording that has been analysed.
	Features *SoundFeatures
	// Tape is set, in place of a tune, in the record that comes before the pieces of a tape.
	Tape *Tape
	// Source is set for a score that was read from a file.
	Source Source
}

// A Source is a file that holds one tune as it was imported. It is the user's
// whole file, byte for byte, unless that is a book of tunes that can be taken
// apart. Then it is this tune's lines and any heading that they need, in UTF-8.
type Source struct {
	Data      []byte // shared with other records, so not to be changed
	Extension string // that suits the data: ".abc", ".mxl"
}

// A Warning is a doubt that did not cost the tune.
type Warning struct {
	Line int
	Text string
}

// Place gives "file:line" for a line of the record's file, or the file alone
// for line 0.
func (r Record) Place(line int) string {
	if line == 0 {
		return r.File
	}
	return r.File + ":" + strconv.Itoa(line)
}
