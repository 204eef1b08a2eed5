package web

import (
	"bytes"
	"net/http"

	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/sound"
	"github.com/folkdb/folkdb/sound/report"
)

// describedSeconds is how much of a recording its page describes. That takes
// under a second; "folkdb analyze" does a whole recording.
const describedSeconds = 60

// A soundView is what a recording's page has beyond a score's.
type soundView struct {
	Clip        *clip  // from the passage that was matched, or from the start
	Measure     string // the address that has what follows, if this page does not
	Unplayable  string // why the file cannot be played, if so
	Undescribed string // why it has no findings and figures, if it can be played
	Partial     bool   // they are of its beginning only
	Findings    []report.Finding
	Figures     []figureLink
}

type figureLink struct {
	report.Figure
	Link string // without the ending
}

// newSoundView gives nil for a score.
func newSoundView(r *request, t melody.Tune) *soundView {
	if t.Sound == nil {
		return nil
	}
	view := &soundView{Clip: newClip(t, 0, 0), Partial: t.Sound.Seconds > describedSeconds}
	view.Clip.From = 0 // with any introduction
	if passage := r.passage(); passage != nil && passage.First < len(t.Notes) {
		view.Clip = newClip(t, passage.First, passage.First)
	}
	file, err := r.openSound(t.Sound, asFile)
	if err != nil {
		view.Unplayable = public(err).Error()
		return view
	}
	file.Close()
	// Measuring takes longer than all the rest of the page, and few visitors want it.
	if !r.On("sound") {
		view.Measure = r.With("sound", "1") + "#sound"
		return view
	}
	described, err := r.describe(t)
	if err != nil {
		view.Undescribed = public(err).Error()
		return view
	}
	view.Findings = described.Summary.Findings()
	for _, figure := range described.Figures {
		view.Figures = append(view.Figures, figureLink{figure, r.tunePath(t) + "/figures/" + figure.Name})
	}
	return view
}

// describe measures the features of a recording's beginning.
func (r *request) describe(t melody.Tune) (*report.Report, error) {
	if t.Sound == nil {
		return nil, errNoSound
	}
	return r.reports.get(*t.Sound, func() (*report.Report, error) {
		file, err := r.openSound(t.Sound, asFile)
		if err != nil {
			return nil, err
		}
		defer file.Close()
		// This file is the owner's and not a visitor's, so ffmpeg may decode it.
		stream, err := sound.Open(r.ctx, file)
		if err != nil {
			return nil, undecodable(r.ctx, err)
		}
		defer stream.Close()
		described, err := report.New(stream, report.Options{Figures: true, MostSeconds: describedSeconds})
		if err != nil {
			return nil, undecodable(r.ctx, err)
		}
		return described, nil
	})
}

// figure gives one feature of a recording, as NAME.png or NAME.csv.
func figure(r *request) (response, error) {
	t, err := r.tune()
	if err != nil {
		return response{}, err
	}
	described, err := r.describe(t)
	if err != nil {
		return response{}, err
	}
	for _, f := range described.Figures {
		switch r.http.PathValue("figure") {
		case f.Name + ".png":
			picture, err := f.PNG()
			return response{status: http.StatusOK, mediaType: "image/png", body: picture}, err
		case f.Name + ".csv":
			var table bytes.Buffer
			err := f.WriteCSV(&table)
			return response{status: http.StatusOK, mediaType: "text/csv; charset=utf-8", body: table.Bytes()}, err
		}
	}
	return notFound(r)
}
