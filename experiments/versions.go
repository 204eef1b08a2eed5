package experiments

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/internal/prose"
	"github.com/folkdb/folkdb/internal/soundfile"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/search"
	"github.com/folkdb/folkdb/sound"
)

// The methods of the experiment versions, beyond those of search.
const (
	// minHash aligns every take by its hashes, which shows what hashing loses.
	minHash = "min-hash"
	// bandLookup aligns only the takes that the bands propose, as similar does.
	bandLookup = "lookup"
)

// VersionMethods lists the methods that Versions measures.
func VersionMethods() []string {
	return []string{
		string(search.ByAll), string(search.ByCurve), string(search.ByIntervalgram), minHash, bandLookup, string(search.ByIntervalMatrix),
	}
}

// A versionStudy is one call of Versions, with one source of chroma.
type versionStudy struct {
	*runner
	takes  []Take
	heard  []sound.Fingerprint // of each take, as stored; empty if it has no melody
	probes []int               // the takes that are sought among the others
}

// Versions measures how well each method, with each source of chroma, finds the
// other takes of a song among those of a table. Of the settings, Methods, Sample,
// Seed and Progress apply. A method may be named with one source, as in
// "curve" or "lookup/spectrogram". It needs no database.
func Versions(ctx context.Context, table TakeTable, s Settings) (*VersionsReport, error) {
	rows, err := versionRows(s.Methods)
	if err != nil {
		return nil, err
	}
	if s.Sample < 0 {
		return nil, errors.New("the sample cannot be negative")
	}
	s.Experiments = []string{"versions"}
	report := &VersionsReport{Report: &Report{Settings: s, Tunes: len(table.Takes)}}
	study := versionStudy{runner: &runner{Settings: s, ctx: ctx, report: report.Report, name: "versions"}, takes: table.Takes}
	if err := study.chooseProbes(); err != nil {
		return nil, fmt.Errorf("%s: %w", table.Name, err)
	}
	for _, source := range chromaSources() {
		if len(rows[source]) == 0 {
			continue
		}
		if err := study.measure(source, rows[source], table.Name, report); err != nil {
			return nil, err
		}
	}
	return report, nil
}

func chromaSources() []sound.ChromaSource {
	return []sound.ChromaSource{sound.AuditoryImage, sound.Spectrogram}
}

func rowName(method string, source sound.ChromaSource) string {
	if method == string(search.ByCurve) {
		return method // it uses no chroma
	}
	firstWord, _, _ := strings.Cut(source.String(), " ")
	return method + "/" + firstWord
}

// versionRows gives the methods that some names mean, by source of chroma.
func versionRows(names []string) (map[sound.ChromaSource][]string, error) {
	rows := map[sound.ChromaSource][]string{}
	unknown := slices.Clone(names)
	for _, source := range chromaSources() {
		for _, method := range VersionMethods() {
			meant := func(name string) bool {
				return strings.EqualFold(name, method) || strings.EqualFold(name, rowName(method, source))
			}
			again := method == string(search.ByCurve) && source != sound.StoredChroma
			if !again && (len(names) == 0 || slices.ContainsFunc(names, meant)) {
				rows[source] = append(rows[source], method)
			}
			unknown = slices.DeleteFunc(unknown, meant)
		}
	}
	if len(unknown) > 0 {
		return nil, fmt.Errorf("versions has no method %q; choose among %s, and add /auditory or /spectrogram for one chroma",
			unknown[0], strings.Join(VersionMethods(), ", "))
	}
	return rows, nil
}

func (s *versionStudy) chooseProbes() error {
	takesOf := map[string]int{}
	for _, t := range s.takes {
		takesOf[t.Song]++
	}
	for i, t := range s.takes {
		if takesOf[t.Song] > 1 {
			s.probes = append(s.probes, i)
		}
	}
	if len(s.probes) == 0 {
		return errors.New("no song has two takes, so there is nothing to find")
	}
	if alone := len(s.takes) - len(s.probes); alone > 0 {
		s.remark("searched among but not sought, for want of another take of the song: %s", prose.Counted(alone, "take"))
	}
	s.probes = sampled(s.probes, s.Sample, s.Seed)
	return nil
}

// measure stores the takes in a database of their own, and scores the methods.
func (s *versionStudy) measure(source sound.ChromaSource, methods []string, suite string, report *VersionsReport) error {
	if err := s.listen(source); err != nil {
		return err
	}
	d, err := db.InMemory(s.ctx)
	if err != nil {
		return err
	}
	defer d.Close()
	ids, err := s.store(d)
	if err != nil {
		return err
	}
	if silent := len(s.takes) - len(slices.DeleteFunc(slices.Clone(ids), func(id int64) bool { return id == 0 })); silent > 0 && len(report.Figures) == 0 {
		s.remark("counted as missed, since no melody was heard in them: %s", prose.Counted(silent, "take"))
	}
	searcher := search.New(d)
	for _, method := range methods {
		row := rowName(method, source)
		var scores [][]float64
		if method == minHash {
			scores, err = s.alignHashes(row)
		} else {
			scores, err = s.searchAll(row, searcher, method, ids)
		}
		if err != nil {
			return err
		}
		report.curves = append(report.curves, s.judge(Figure{Method: row, Suite: suite}, scores))
	}
	return nil
}

// listen analyses every take. A second time, only the chroma is made again.
func (s *versionStudy) listen(source sound.ChromaSource) error {
	if s.heard == nil {
		s.heard = make([]sound.Fingerprint, len(s.takes))
	}
	err := s.each("listening, "+source.String(), len(s.takes), func(i int) error {
		return soundfile.Listen(s.ctx, s.takes[i].File, func(stream *sound.Stream) error { return listenAgain(stream, source, &s.heard[i]) })
	})
	checksum := sha256.New()
	for i, t := range s.takes {
		fmt.Fprintf(checksum, "%q %x\n", t.Song, s.heard[i].Pack().Curve)
	}
	s.report.Checksum = fmt.Sprintf("%x", checksum.Sum(nil))
	return err
}

// studiedSeconds of each take are used, which bounds the memory.
const studiedSeconds = 300

func listenAgain(stream *sound.Stream, source sound.ChromaSource, f *sound.Fingerprint) (err error) {
	if f.Curve.Step == 0 {
		*f, err = sound.Listen(stream, source, studiedSeconds, nil)
		return err
	}
	stream = stream.Resampled(sound.TrackerRate)
	meter := sound.NewChromaMeter(source)
	second := make([]float32, sound.TrackerRate)
	for range studiedSeconds {
		n, err := stream.Read(second)
		if err == io.EOF {
			break
		}
		if err != nil {
			return err
		}
		meter.Write(second[:n])
	}
	f.Chroma = meter.Chromagram()
	return nil
}

// store gives each take's id, which is 0 for one with no melody.
func (s *versionStudy) store(d *db.DB) (ids []int64, err error) {
	records := func(yield func(melody.Record) bool) {
		for i, f := range s.heard {
			file := &melody.SoundFile{Hash: strconv.Itoa(i), Seconds: f.Chroma.Seconds()}
			if !yield(melody.Record{Tune: melody.Tune{Sound: file, Melody: sound.Transcribe(f.Curve)}, Features: new(f.Pack())}) {
				return
			}
		}
	}
	_, err = d.Import(s.ctx, records, db.ImportOptions{Report: func(r melody.Record, _ db.Outcome) { ids = append(ids, r.Tune.ID) }})
	return ids, err
}

// searchAll asks as the command similar does. It gives, for each probe, the confidence
// of each take: 0 if it is not listed.
func (s *versionStudy) searchAll(stage string, searcher *search.Searcher, method string, ids []int64) ([][]float64, error) {
	by, limit := search.VersionMethod(method), 0
	if method == bandLookup {
		by = search.ByIntervalgram
		limit = cutOff
	}
	scores := s.noScores()
	return scores, s.each(stage, len(s.probes), func(i int) error {
		if ids[s.probes[i]] == 0 {
			return nil
		}
		matches, err := searcher.Versions(s.ctx, ids[s.probes[i]], by, search.Options{Limit: limit})
		for rank, m := range matches {
			const tieBreak = 1e-9 // keeps the order of equals
			scores[i][slices.Index(ids, m.Tune.ID)] = m.Confidence + tieBreak*float64(len(matches)-rank)
		}
		return err
	})
}

func (s *versionStudy) noScores() [][]float64 {
	scores := make([][]float64, len(s.probes))
	for i := range scores {
		scores[i] = make([]float64, len(s.takes))
	}
	return scores
}

// alignHashes aligns each probe with each take, at the span that suits the middle
// length of take.
func (s *versionStudy) alignHashes(stage string) ([][]float64, error) {
	byLength := slices.SortedFunc(slices.Values(s.heard), func(a, b sound.Fingerprint) int { return cmp.Compare(len(a.Chroma), len(b.Chroma)) })
	span := sound.SpanFor(byLength[len(byLength)/2].Chroma.Seconds())
	hashes := make([][]sound.MinHash, len(s.takes))
	err := s.each(stage+", hashing", len(s.takes), func(take int) error {
		hashes[take] = s.heard[take].Chroma.MinHashes(span)
		return nil
	})
	if err != nil {
		return nil, err
	}
	scores := s.noScores()
	return scores, s.each(stage, len(s.probes), func(i int) error {
		for take, reference := range hashes {
			scores[i][take] = sound.AlignMinHashes(hashes[s.probes[i]], reference, span).Score
		}
		return nil
	})
}
