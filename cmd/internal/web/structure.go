package web

import (
	"cmp"
	"fmt"
	"html/template"
	"slices"
	"strconv"
	"strings"

	"github.com/folkdb/folkdb/analysis"
	"github.com/folkdb/folkdb/cmd/internal/answer"
	"github.com/folkdb/folkdb/drawing"
	"github.com/folkdb/folkdb/melody"
)

// mostInStructure is how many notes, and bars, the structure is drawn for. With a
// tree above each line, even so many fill several screens.
const mostInStructure = 400

// A structureView is a tune's structure after one theory, drawn on its music.
type structureView struct {
	Name      string // one of drawing.Views
	Choices   []choice
	Music     picture
	Shortened bool
	Skeleton  *skeleton // nil but for the time-span tree
	Findings  []answer.Fact
}

// A skeleton is the control that strips a tune of its ornaments, level by level.
type skeleton struct {
	Level, Deepest int
	Kept, Total    int    // notes
	Notes          string // all of them, for playing
	Levels         string // of each note, as JSON
	Tempo          int
	Hidden         []parameter // the page's others, for the form to keep
}

// newStructureView draws the report on a tune, which may be in another key than was analysed.
func newStructureView(r *request, t melody.Tune, report analysis.Report) (structureView, error) {
	name := cmp.Or(r.Get("structure"), drawing.TimeSpanView)
	if report.Notes < len(t.Notes) {
		t = beginning(t, mostOnPage) // no more was analysed
	}
	shown := beginning(t, mostInStructure)
	figure, err := drawing.Structure(shown, report, name)
	if err != nil {
		return structureView{}, badRequest(err)
	}
	view := structureView{
		Name:      name,
		Choices:   structureChoices(r, name),
		Music:     drawn(r, figure),
		Shortened: shown.Length < t.Length,
		Findings:  answer.StructureFindings(t, report),
	}
	if name != drawing.TimeSpanView {
		return view, nil
	}
	view.Skeleton, err = newSkeleton(r, shown, report.GTTM.Levels[:len(shown.Notes)])
	if err != nil {
		return structureView{}, err
	}
	view.Music.Wide = view.Skeleton.strip(view.Music.Wide)
	view.Music.Narrow = view.Skeleton.strip(view.Music.Narrow)
	return view, nil
}

func structureChoices(r *request, current string) []choice {
	titles := map[string]string{
		drawing.TimeSpanView:     "Skeleton",
		drawing.ProlongationView: "Tension",
		drawing.NarmourView:      "Expectation",
	}
	var choices []choice
	for _, name := range drawing.Views() {
		link := r.With("structure", name, "level", "") + "#structure"
		choices = append(choices, choice{Name: cmp.Or(titles[name], name), Link: link, Current: name == current})
	}
	return choices
}

func newSkeleton(r *request, t melody.Tune, levels []int) (*skeleton, error) {
	deepest := slices.Max(levels)
	level, err := r.number("level", deepest)
	if err != nil {
		return nil, err
	}
	s := &skeleton{
		Level:   min(level, deepest),
		Deepest: deepest,
		Total:   len(levels),
		Notes:   playable(t.Notes, 0, len(t.Notes)-1),
		Levels:  strings.ReplaceAll(fmt.Sprint(levels), " ", ","),
		Tempo:   t.UsualTempo(),
	}
	for _, noteLevel := range levels {
		if noteLevel <= s.Level {
			s.Kept++
		}
	}
	s.Hidden = r.Others("level")
	return s, nil
}

// strip marks the notes and branches below the skeleton's level, as
// static/skeleton.js does when the slider moves.
func (s *skeleton) strip(svg template.HTML) template.HTML {
	var changes []string
	for level := s.Level + 1; level <= s.Deepest; level++ {
		attribute := ` data-level="` + strconv.Itoa(level) + `"`
		changes = append(changes, attribute, attribute+" data-stripped")
	}
	return template.HTML(strings.NewReplacer(changes...).Replace(string(svg)))
}
