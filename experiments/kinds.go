package experiments

import (
	"context"
	"crypto/sha256"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/folkdb/folkdb/internal/soundfile"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/search"
	"github.com/folkdb/folkdb/sound"
	"github.com/folkdb/folkdb/tape"
)

// A clip is a short file with one kind of sound.
type clip struct {
	path   string
	row    int // among the clips, from 1
	wanted melody.SoundKind
	// The kind that takes most of its track list, by the whole model and by the part held out.
	whole, heldOut melody.SoundKind
}

// SoundKinds measures how well a track list tells the kinds of sound apart. The
// text is a table of kinds and files, whose paths start from the folder in name.
// Of the settings, Sample, Seed and Progress apply. It needs no database.
//
// The model was fitted on one such table. For that table only the method
// "held-out" is a fair test, and for any other "whole" is what users get.
func SoundKinds(ctx context.Context, name, text string, s Settings) (*Report, error) {
	clips, err := parseClips(name, text)
	if err != nil {
		return nil, err
	}
	clips = sampled(clips, s.Sample, s.Seed)
	s.Experiments = []string{"kinds"}
	r := &runner{Settings: s, ctx: ctx, name: "kinds"}
	r.report = &Report{Settings: s, Tunes: len(clips), Checksum: fmt.Sprintf("%x", sha256.Sum256([]byte(text)))}
	err = r.each("", len(clips), func(i int) (err error) {
		c := &clips[i]
		if c.whole, err = mainKind(ctx, c.path, 0); err == nil {
			c.heldOut, err = mainKind(ctx, c.path, c.row)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	score := func(method string, judged func(clip) melody.SoundKind) {
		f := Figure{Method: method, Suite: filepath.Base(name)}
		r.add(f, "kind", rate(clips, func(c clip) bool { return judged(c) == c.wanted }))
		r.add(f, "speech", rate(clips, func(c clip) bool { return (judged(c) == melody.Speech) == (c.wanted == melody.Speech) }))
	}
	score("held-out", func(c clip) melody.SoundKind { return c.heldOut })
	score("whole", func(c clip) melody.SoundKind { return c.whole })
	r.remark(`"speech" is the share rightly told as speech or not. For the clips that the model was fitted on, only held-out counts: each run of 50 is judged by a net that never heard it`)
	return r.report, nil
}

func parseClips(name, text string) (clips []clip, err error) {
	folder, _ := filepath.Split(name)
	for p := range readPairs(text, []string{"kind", "label", "class"}, takeColumns, toNextComma) {
		kind, file := p.first, p.second
		if looksLikeFile(kind) {
			kind, file = file, kind
		}
		c := clip{path: pathFrom(folder, file), row: len(clips) + 1, wanted: melody.SoundKind(strings.ToLower(kind))}
		known := slices.Contains(sound.Kinds(), c.wanted)
		switch {
		case len(clips) == 0 && !known && !looksLikeFile(file): // a title
		case !known:
			return nil, fmt.Errorf("%s:%d: %.40q is none of the kinds %v", name, p.line, kind, sound.Kinds())
		case !soundfile.IsSound(c.path):
			return nil, fmt.Errorf("%s:%d: %q is no file of sound", name, p.line, file)
		default:
			clips = append(clips, c)
		}
	}
	if len(clips) == 0 {
		return nil, fmt.Errorf("%s has no line of a kind of sound, a tab and a file", name)
	}
	return clips, nil
}

// mainKind gives the kind that takes most of a file's time.
func mainKind(ctx context.Context, path string, heldOut int) (most melody.SoundKind, err error) {
	entries, err := contentsOf(ctx, path, nil, tape.Options{HeldOut: heldOut})
	seconds := map[melody.SoundKind]float64{}
	for _, e := range entries {
		if seconds[e.Kind] += e.End - e.Start; seconds[e.Kind] > seconds[most] {
			most = e.Kind
		}
	}
	return most, err
}

func contentsOf(ctx context.Context, path string, searcher *search.Searcher, o tape.Options) (entries []tape.Entry, err error) {
	err = soundfile.Listen(ctx, path, func(stream *sound.Stream) (err error) {
		entries, err = tape.Contents(ctx, stream, searcher, o)
		return err
	})
	return entries, err
}
