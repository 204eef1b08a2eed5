package tape

// A cue sheet names a sound file and then its tracks. A track starts at its
// INDEX 01, in minutes, seconds and frames of 1/75 s. It ends where the next one
// starts, or at that one's INDEX 00. Players pass over REM lines.
//
//	FILE "evening.mp3" MP3
//	  TRACK 01 AUDIO
//	    TITLE "speech"
//	    INDEX 01 00:00:00
//	  TRACK 02 AUDIO
//	    TITLE "The Boyne Hunt"
//	    REM KIND instruments
//	    REM SIGNATURE "X3KD81F0A"
//	    INDEX 01 00:09:15

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/folkdb/folkdb/melody"
)

const cueFrames = 75 // to a second

var trackLine = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?im)^\s*TRACK\s+\d+\s+AUDIO\s*$`) })

func isCueSheet(text string) bool { return trackLine().MatchString(text) }

// A cueTrack is what a cue sheet has said of one track so far.
type cueTrack struct {
	line            int
	title           string
	kind, signature string
	gap, start      float64 // its indexes 0 and 1, or -1
}

func (l *List) readCueSheet(text string) error {
	var tracks []cueTrack
	track := new(cueTrack) // takes what is said of the whole file
	for i, line := range strings.Split(text, "\n") {
		command, rest := cutWord(line)
		if command == "REM" {
			command, rest = cutWord(rest)
			command = "REM " + command
		}
		switch command {
		case "FILE":
			if l.Sound != "" {
				return l.errorf(i+1, "this cue sheet is for several files, and a tape is one")
			}
			if at := strings.LastIndexAny(rest, " \t"); at > 0 && !strings.HasSuffix(rest, `"`) {
				rest = rest[:at] // less the file's type
			}
			l.Sound = unquoted(rest)
		case "TRACK":
			tracks = append(tracks, cueTrack{line: i + 1, gap: -1, start: -1})
			track = &tracks[len(tracks)-1]
		case "TITLE":
			track.title = unquoted(rest)
		case "REM KIND":
			track.kind = unquoted(rest)
		case "REM SIGNATURE":
			track.signature = unquoted(rest)
		case "INDEX":
			if !track.readIndex(rest) {
				return l.errorf(i+1, "an INDEX needs a number and a time such as 03:25:74, in minutes, seconds and frames below 75")
			}
		}
	}
	return l.addTracks(tracks)
}

func (l *List) addTracks(tracks []cueTrack) error {
	for i, track := range tracks {
		if track.start < 0 {
			return l.errorf(track.line, "this track has no INDEX 01 to say where it starts")
		}
		if i > 0 && track.start <= tracks[i-1].start {
			return l.errorf(track.line, "this track starts no later than the one before")
		}
		if i > 0 && track.gap > tracks[i-1].start {
			l.labels[i-1].end = min(track.gap, track.start)
		}
		parsed := parseText(track.title)
		parsed.kind = cmp.Or(parsed.kind, kindNamed(track.kind))
		parsed.signature = cmp.Or(parsed.signature, track.signature)
		parsed.line, parsed.start, parsed.end = track.line, track.start, track.start
		l.labels = append(l.labels, parsed)
	}
	return nil
}

func (t *cueTrack) readIndex(text string) bool {
	number, time := cutWord(text)
	index, err := strconv.Atoi(number)
	var minutes, seconds, frames uint
	if n, _ := fmt.Sscanf(time+"\n", "%d:%d:%d\n", &minutes, &seconds, &frames); err != nil || n < 3 || seconds >= 60 || frames >= cueFrames {
		return false
	}
	at := float64(minutes)*60 + float64(seconds) + float64(frames)/cueFrames
	switch index {
	case 0:
		t.gap = at
	case 1:
		t.start = at
	}
	return true
}

// cutWord gives the first word of a line, in capitals, and the rest.
func cutWord(line string) (word, rest string) {
	line = strings.TrimSpace(line)
	if at := strings.IndexAny(line, " \t"); at >= 0 {
		line, rest = line[:at], strings.TrimSpace(line[at:])
	}
	return strings.ToUpper(line), rest
}

func unquoted(text string) string {
	return strings.TrimSuffix(strings.TrimPrefix(strings.TrimSpace(text), `"`), `"`)
}

// quoted turns quotes within a text into apostrophes, as a cue sheet has no escapes.
func quoted(text string) string { return `"` + strings.ReplaceAll(oneLine(text), `"`, "'") + `"` }

// WriteCueSheet writes a track list for players and editors. The file's Path
// should lead to the sound from the sheet's own folder.
func WriteCueSheet(w io.Writer, file melody.SoundFile, entries []Entry) error {
	var b strings.Builder
	fileType := "WAVE" // which players take to mean any other sound too
	if file.Format == "MP3" || file.Format == "AIFF" {
		fileType = file.Format
	}
	fmt.Fprintf(&b, "FILE %s %s\n", quoted(file.Path), fileType)
	index := func(number int, seconds float64) {
		frames := int(math.Round(seconds * cueFrames))
		fmt.Fprintf(&b, "    INDEX %02d %02d:%02d:%02d\n", number, frames/cueFrames/60, frames/cueFrames%60, frames%cueFrames)
	}
	for i, e := range entries {
		title := cmp.Or(e.Title, string(e.Kind))
		if e.Title != "" && (!e.Kind.IsMusic() || parseText(title).kind != "") {
			title = string(e.Kind) + ": " + title
		}
		if e.Repeats > 0 {
			title += " " + againMark
		}
		fmt.Fprintf(&b, "  TRACK %02d AUDIO\n    TITLE %s\n", i+1, quoted(title))
		if e.Kind.IsMusic() { // so a person who names a stretch of talk makes a piece of it
			fmt.Fprintf(&b, "    REM KIND %s\n", e.Kind)
		}
		if e.Match != nil {
			fmt.Fprintf(&b, "    REM SIGNATURE %s\n", quoted(e.Match.Tune.Signature))
		}
		if i > 0 && entries[i-1].End < e.Start {
			index(0, entries[i-1].End)
		}
		index(1, e.Start)
	}
	_, err := io.WriteString(w, b.String())
	return err
}
