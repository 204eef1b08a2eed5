package web

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/sound"
)

var (
	errNoSound  = statusError{http.StatusNotFound, errors.New("this tune is a score, and has no sound file")}
	errWithheld = statusError{http.StatusForbidden, errors.New("only the single pieces of this tape can be played")}
)

const (
	// playingMemory is the room for all the recordings that are being sent.
	playingMemory = 512 << 20
	// leastPlayingCost is charged even for a file that is read from the disk as it is
	// sent, so that no more than 64 files are open.
	leastPlayingCost = playingMemory / 64
)

// The forms in which a sound is sent, as the parameter "as" names them. A piece of
// a tape has no file of its own, and is always WAV.
const (
	asPlayable = "" // the file if browsers play it, and else WAV
	asWAV      = "wav"
	asFile     = "file"
)

// An openSound is a recording that is ready to be read, with the room that it takes.
type openSound struct {
	io.ReadSeeker
	mediaType string
	version   string // differs for all other bytes
	closers   []io.Closer
	room      *budget
	cost      int64
}

// openSound opens a stored sound, if its file is still the one that was imported.
// No part of a request is ever used as a path.
func (r *request) openSound(s *melody.SoundFile, form string) (*openSound, error) {
	switch {
	case !slices.Contains([]string{asPlayable, asWAV, asFile}, form):
		return nil, badRequest(errors.New("as must be wav or file"))
	case s == nil:
		return nil, errNoSound
	case s.Withheld && !s.IsPiece():
		return nil, errWithheld
	}
	o, err := r.openFile(*s)
	if err != nil {
		return nil, err
	}
	mustConvert := s.IsPiece() || form == asWAV
	if !mustConvert && (form == asFile || sound.PlaysInBrowsers(o)) {
		return o, nil
	}
	// The sound is decoded as it is sent, which is after the request's turn.
	wav, err := sound.AsWAV(r.http.Context(), o.ReadSeeker, s.Start, s.Seconds)
	if err != nil && mustConvert {
		o.Close()
		return nil, undecodable(r.ctx, err)
	}
	if err != nil { // as without ffmpeg; some browsers play the file all the same
		return o, nil
	}
	o.ReadSeeker = wav
	o.mediaType = soundMediaType("WAV")
	o.version = fmt.Sprintf("%s-wav-%g-%g", s.Hash, s.Start, s.Seconds)
	o.closers = append(o.closers, wav)
	return o, nil
}

func (r *request) openFile(s melody.SoundFile) (*openSound, error) {
	cost := int64(leastPlayingCost)
	if _, err := os.Stat(s.Path); err != nil { // it may be in an archive, and be unzipped into memory
		cost = min(max(cost, s.Size), playingMemory/2)
	}
	if !r.playing.take(cost) {
		return nil, errBusy
	}
	file, err := r.soundFiles.Open(r.ctx, s)
	if err != nil {
		r.playing.giveBack(cost)
		return nil, cmp.Or(r.ctx.Err(), error(statusError{http.StatusGone, err}))
	}
	return &openSound{
		ReadSeeker: file, mediaType: soundMediaType(s.Format), version: s.Hash,
		closers: []io.Closer{file}, room: r.playing, cost: cost,
	}, nil
}

// undecodable tells the visitor why stored sound could not be read. A cause that
// may name a path is left as the server's own fault, and goes to its log.
func undecodable(ctx context.Context, err error) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if strings.ContainsAny(err.Error(), `/\`) {
		return err
	}
	return statusError{http.StatusUnprocessableEntity, err}
}

func (o *openSound) Close() {
	for _, closer := range slices.Backward(o.closers) {
		closer.Close()
	}
	o.room.giveBack(o.cost)
}

func apiSound(r *request) (response, error) {
	t, err := r.tune()
	if err != nil {
		return response{}, err
	}
	opened, err := r.openSound(t.Sound, r.Get("as"))
	return response{sound: opened}, err
}

// send answers a request for the whole sound or a range of it, and closes it.
func (o *openSound) send(w http.ResponseWriter, r *http.Request) {
	defer o.Close()
	header := w.Header()
	header.Set("Content-Type", o.mediaType)
	header.Set("ETag", `"`+o.version+`"`)
	header.Set("Cross-Origin-Resource-Policy", "same-origin") // other sites' pages may not play it
	if strings.Contains(r.Header.Get("Range"), ",") {
		r.Header.Del("Range") // no player asks for several, and each could start a decoder
	}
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
