// Package experts reads the musicologists' analyses of the GTTM database from the
// reference data, and scores folkdb's against them.
package experts

import (
	"encoding/json"
	"strings"

	"github.com/folkdb/folkdb/analysis/internal/gttm"
	"github.com/folkdb/folkdb/analysis/internal/keys"
	"github.com/folkdb/folkdb/internal/study"
	"github.com/folkdb/folkdb/melody"
)

// File is where the reference data has the analyses.
const File = "expected/gttm.jsonl"

// Pieces reads the database. It gives no tonics, so those are estimated.
func Pieces() ([]gttm.Piece, error) {
	path, err := study.Path(File)
	if err != nil {
		return nil, err
	}
	text, err := study.Text(path)
	if err != nil {
		return nil, err
	}
	var pieces []gttm.Piece
	for line := range strings.Lines(text) {
		p, err := parsePiece(line)
		if err != nil {
			return nil, err
		}
		pieces = append(pieces, p)
	}
	return pieces, nil
}

func parsePiece(line string) (gttm.Piece, error) {
	var record struct {
		Metre  string
		Notes  [][3]float64
		Bars   []float64
		Expert struct {
			Groups    [][2]int
			Strengths []int
			TimeSpan  []*int `json:"time_span"`
		}
	}
	if err := json.Unmarshal([]byte(line), &record); err != nil {
		return gttm.Piece{}, err
	}
	p := gttm.Piece{Groups: record.Expert.Groups, Strengths: record.Expert.Strengths}
	for i, n := range record.Notes {
		onset := melody.FromQuarters(n[0])
		p.Tune.Length = melody.FromQuarters(n[0] + n[2])
		p.Tune.Notes = append(p.Tune.Notes, melody.Note{Onset: onset, Pitch: int(n[1]), Duration: p.Tune.Length - onset})
		p.TimeSpan = append(p.TimeSpan, gttm.NoParent)
		if parent := record.Expert.TimeSpan[i]; parent != nil {
			p.TimeSpan[i] = *parent
		}
	}
	for _, line := range record.Bars {
		p.Tune.Bars = append(p.Tune.Bars, melody.FromQuarters(line))
	}
	p.Tune.Tidy()
	p.Tune.Metres, _ = melody.ParseMetres(record.Metre)
	p.Tune.Tonic = keys.Shipped().Key(p.Tune.Melody).Tonic()
	return p, p.Tune.Validate()
}
