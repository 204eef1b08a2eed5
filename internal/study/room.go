package study

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
)

// InHardRoom writes to a folder each of some takes as if it were made in a hard room
// with people talking, and gives rows for those files. It needs sox and ffmpeg.
func InHardRoom(folder string, takes []Row) ([]Row, error) {
	talks, err := renderTalks(folder)
	if err != nil {
		return nil, err
	}
	rows := slices.Clone(takes)
	for i := range rows {
		rows[i].folder = folder
		rows[i].Query = filepath.Base(takes[i].Query)
		random := rand.New(rand.NewPCG(uint64(i), 1))
		if err := renderRoom(rows[i].Path(), takes[i].Path(), talks[i%len(talks)], random); err != nil {
			return nil, err
		}
	}
	return rows, nil
}

// renderTalks joins clips of real speech, which last 5 s, into files as long as a take.
// No network has heard them.
func renderTalks(folder string) (talks []string, err error) {
	rows, err := Table("music/field.tsv")
	if err != nil {
		return nil, err
	}
	var clips []string
	for i, row := range rows {
		if row.Label == "speech" && !FieldClipTeaches(i) {
			clips = append(clips, row.Path())
		}
	}
	const count, joined = 23, "[0]aresample=8000[a];[1]aresample=8000[b];[a][b]concat=v=0:a=1"
	for i := range count {
		talk, first := filepath.Join(folder, fmt.Sprint("talk", i, ".wav")), i*len(clips)/count
		talks = append(talks, talk)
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
