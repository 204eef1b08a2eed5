package main

import (
	"context"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/folkdb/folkdb/formats"
	"github.com/folkdb/folkdb/internal/study"
	"github.com/folkdb/folkdb/search/internal/curves/training"
)

var keep = flag.String("keep", "", "a `folder` that keeps the takes of the room for later runs")

// room scores the sung takes as if they were made in a hard room with people talking.
// The tracker's settings were chosen on the first half of the folds of singers.
func room(queries []training.Query) (err error) {
	folder := *keep
	if folder == "" {
		if folder, err = os.MkdirTemp("", "folkdb-room"); err != nil {
			return err
		}
		defer os.RemoveAll(folder)
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	talks, err := renderTalks(folder)
	if err != nil {
		return err
	}
	var spoilt []training.Query
	for i, q := range queries {
		if q.Suite != "sung" || i%*every != 0 {
			continue
		}
		path := filepath.Join(folder, filepath.Base(q.Path))
		if _, err := os.Stat(path); err != nil {
			if err := renderRoom(path, q.Path, talks[i%len(talks)], rand.New(rand.NewPCG(uint64(i), 1))); err != nil {
				return err
			}
		}
		file, err := new(formats.Reader).Query(context.Background(), path)
		if err != nil {
			return err
		}
		q.Curve = *file.Curve
		q.Suite = []string{"singers in view", "singers held out"}[2*q.Fold()/training.Folds]
		spoilt = append(spoilt, q)
	}
	*every = 1
	return suites(spoilt)
}

// renderTalks joins clips of real speech, which last 5 s, into files as long as a take.
func renderTalks(folder string) (talks []string, err error) {
	path, err := study.Path("music/field.tsv")
	if err != nil {
		return nil, err
	}
	table, err := study.Text(path)
	if err != nil {
		return nil, err
	}
	var clips []string
	for line := range strings.Lines(table) {
		if clip, ok := strings.CutPrefix(strings.TrimSpace(line), "speech\t"); ok {
			clips = append(clips, filepath.Join(filepath.Dir(path), clip))
		}
	}
	const count, joined = 23, "[0]aresample=8000[a];[1]aresample=8000[b];[a][b]concat=v=0:a=1"
	for i := range count {
		talk, first := filepath.Join(folder, fmt.Sprint("talk", i, ".wav")), i*len(clips)/count
		talks = append(talks, talk)
		if _, err := os.Stat(talk); err == nil {
			continue
		}
		if _, err := run("ffmpeg", "-i", clips[first], "-i", clips[first+1], "-filter_complex", joined, "-ac", "1", "-t", "8", talk); err != nil {
			return nil, err
		}
	}
	return talks, nil
}

// renderRoom has sox mix a take with talk that is 3 to 12 dB quieter, and add an echo.
func renderRoom(path, take, talk string, random *rand.Rand) error {
	takeLevel, err := level(take)
	if err != nil {
		return err
	}
	talkLevel, err := level(talk)
	if err != nil {
		return err
	}
	const wantedLevel = 0.03 // leaves room for the echo
	quieter := math.Pow(10, -(3+9*random.Float64())/20)
	reverberance := fmt.Sprint(60 + random.IntN(31))
	_, err = run("sox", "-R", "-m", "-v", fmt.Sprint(wantedLevel/takeLevel), take, "-v", fmt.Sprint(quieter*wantedLevel/talkLevel), talk,
		"-b", "16", path, "highpass", "50", "reverb", reverberance, "30", "100", "0", "10", "3")
	return err
}

var rootMeanSquare = regexp.MustCompile(`RMS +amplitude: +(\S+)`)

func level(path string) (float64, error) {
	out, err := run("sox", path, "-n", "highpass", "50", "stat")
	if found := rootMeanSquare.FindSubmatch(out); found != nil {
		return strconv.ParseFloat(string(found[1]), 64)
	}
	return 0, fmt.Errorf("sox gives no level for %s: %w", path, err)
}

func run(program string, args ...string) ([]byte, error) {
	out, err := exec.Command(program, args...).CombinedOutput()
	if err != nil {
		return out, fmt.Errorf("%s: %w: %s", program, err, out)
	}
	return out, nil
}
