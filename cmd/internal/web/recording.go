package web

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"time"

	"github.com/folkdb/folkdb/cmd/internal/answer"
	"github.com/folkdb/folkdb/melody"
)

// A clip is a stretch of a recording, for the page to play.
type clip struct {
	Link     string  // to the sound
	From, To float64 // in seconds
}

// newClip gives the time of some of a recording's notes, or nil for a score.
func newClip(t melody.Tune, first, last int) *clip {
	if t.Sound == nil {
		return nil
	}
	return &clip{
		Link: fmt.Sprintf("/api/tunes/%d/sound", t.ID),
		From: hundredth(t.Notes[first].Onset.RecordedSeconds()),
		To:   hundredth(t.Notes[last].End().RecordedSeconds()),
	}
}

// Start gives the time at which the clip starts, as "1:05".
func (c clip) Start() string { return answer.Clock(c.From) }

var errNoSound = statusError{http.StatusNotFound, errors.New("this tune is a score, and has no sound file")}

const (
	// playingMemory is the room for all the recordings that are being sent.
	playingMemory = 512 << 20
	// leastPlayingCost is charged even for a file that is read from the disk as it is
	// sent, so that no more than 64 files are open.
	leastPlayingCost = playingMemory / 64
)

// An openRecording is a recording's file, with the room that it takes.
type openRecording struct {
	io.ReadSeekCloser
	melody.SoundFile
	room *budget
	cost int64
}

// openRecording opens the file of the recording that the request names, if it is
// still the file that was imported. No part of a request is ever used as a path.
func (r *request) openRecording(t melody.Tune) (*openRecording, error) {
	if t.Sound == nil {
		return nil, errNoSound
	}
	cost := int64(leastPlayingCost)
	if _, err := os.Stat(t.Sound.Path); err != nil { // it may be in an archive, and be unzipped into memory
		cost = min(max(cost, t.Sound.Size), playingMemory/2)
	}
	if !r.playing.take(cost) {
		return nil, errBusy
	}
	file, err := r.soundFiles.Open(r.ctx, *t.Sound)
	if err != nil {
		r.playing.giveBack(cost)
		return nil, cmp.Or(r.ctx.Err(), error(statusError{http.StatusGone, err}))
	}
	return &openRecording{ReadSeekCloser: file, SoundFile: *t.Sound, room: r.playing, cost: cost}, nil
}

func (o *openRecording) Close() error {
	o.room.giveBack(o.cost)
	return o.ReadSeekCloser.Close()
}

func apiSound(r *request) (response, error) {
	t, err := r.tune()
	if err != nil {
		return response{}, err
	}
	recording, err := r.openRecording(t)
	return response{recording: recording}, err
}

// send answers a request for the whole file or a range of it, and closes the file.
func (o *openRecording) send(w http.ResponseWriter, r *http.Request) {
	defer o.Close()
	header := w.Header()
	header.Set("Content-Type", soundMediaType(o.Format))
	header.Set("ETag", `"`+o.Hash+`"`)
	header.Set("Cache-Control", "no-cache")
	header.Set("Cross-Origin-Resource-Policy", "same-origin") // other sites' pages may not play it
	http.ServeContent(patientWriter{w}, r, "", time.Time{}, o)
}

// soundMediaType takes a format as sound.Sniff names it.
func soundMediaType(format string) string {
	known := map[string]string{
		"WAV": "audio/wav", "FLAC": "audio/flac", "MP3": "audio/mpeg", "M4A": "audio/mp4", "MP4": "audio/mp4",
		"Ogg": "audio/ogg", "Opus": "audio/ogg", "AAC": "audio/aac", "AIFF": "audio/aiff", "WebM": "audio/webm",
		"QuickTime": "video/quicktime", "CAF": "audio/x-caf", "AMR": "audio/amr",
	}
	return cmp.Or(known[format], "application/octet-stream")
}

// A patientWriter renews the time limit with each write. A browser takes a long
// recording only as fast as it plays it.
type patientWriter struct {
	http.ResponseWriter
}

func (w patientWriter) Write(data []byte) (int, error) {
	http.NewResponseController(w.ResponseWriter).SetWriteDeadline(time.Now().Add(responseTime))
	return w.ResponseWriter.Write(data)
}
