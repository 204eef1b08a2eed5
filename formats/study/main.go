// Study compares folkdb with Verovio, a second reader of MusicXML, kern and ABC.
// Node must find npm's verovio, as through NODE_PATH.
//
//	go run ./formats/study                 # how often the two agree
//	go run ./formats/study -draw pictures  # Verovio's drawings of folkdb's exports
package main

import (
	"archive/zip"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"github.com/folkdb/folkdb/formats"
	"github.com/folkdb/folkdb/internal/study"
	"github.com/folkdb/folkdb/melody"
)

var (
	step    = flag.Int("step", 50, "take every `N`th tune of each collection")
	draw    = flag.String("draw", "", "compare nothing, and draw the exports into this `folder`")
	verbose = flag.Bool("v", false, "list each difference")
)

func main() {
	study.Main(func() error {
		if *step < 1 {
			return fmt.Errorf("-step is %d, and must be 1 or more", *step)
		}
		if *draw != "" {
			return drawExports(*draw)
		}
		if err := compareReading(); err != nil {
			return err
		}
		return compareExports()
	})
}

// Verovio plays ornaments and chord symbols, which are no part of folkdb's melody.
var (
	ornaments = regexp.MustCompile(`(?s)<note[^>]*>\s*<grace.*?</note>|<ornaments>.*?</ornaments>|<harmony.*?</harmony>`)
	jumps     = regexp.MustCompile(`<sound [^>]*(segno|coda|dacapo|fine)=[^>]*/>|<words[^>]*>(D\.[CS]\.|To Coda|Fine)[^<]*</words>`)
	repeats   = regexp.MustCompile(`<repeat [^>]*/>|<ending [^>]*/>|<ending [^>]*>[^<]*</ending>`)
)

// compareReading has both programs read the scores of others.
func compareReading() error {
	suite, err := study.Path("musicxml")
	if err != nil {
		return err
	}
	path, err := study.Path("sound/galicia.zip")
	if err != nil {
		return err
	}
	galicia, err := zip.OpenReader(path)
	if err != nil {
		return err
	}
	defer galicia.Close()
	for _, set := range []struct {
		name    string
		scores  fs.FS
		step    int
		without []*regexp.Regexp
	}{
		{"MusicXML suite", os.DirFS(suite), 1, []*regexp.Regexp{ornaments}},
		{"Galicia as written", galicia, *step, []*regexp.Regexp{ornaments, jumps, repeats}},
		{"Galicia with repeats", galicia, *step, []*regexp.Regexp{ornaments, jumps}},
		{"Galicia as played", galicia, *step, []*regexp.Regexp{ornaments}},
	} {
		names, _ := fs.Glob(set.scores, "*xml")
		var scores []score
		for some := range slices.Chunk(names, set.step) {
			data, err := fs.ReadFile(set.scores, some[0])
			if err != nil {
				return err
			}
			for _, pattern := range set.without {
				data = pattern.ReplaceAll(data, nil)
			}
			if r := slices.Collect(formats.Parse("musicxml", string(data)))[0]; r.Err == nil {
				scores = append(scores, score{some[0], data, r.Tune.Melody})
			}
		}
		if err := compare(set.name, scores); err != nil {
			return err
		}
	}
	return nil
}

// A score is a file, and the melody that folkdb takes it for.
type score struct {
	name string
	file []byte
	ours melody.Melody
}

// compare prints for how many scores Verovio plays the same pitches on some staff.
func compare(title string, scores []score) error {
	played, err := play(scores)
	if err != nil {
		return err
	}
	agreed := 0
	for i, s := range scores {
		ours := pitches(s.ours)
		if slices.ContainsFunc(played[i], func(m melody.Melody) bool { return slices.Equal(pitches(m), ours) }) {
			agreed++
		} else if *verbose {
			fmt.Printf("  %s: %s\n", s.name, difference(ours, played[i]))
		}
	}
	fmt.Printf("%s: %d of %d agree\n", title, agreed, len(scores))
	return nil
}

func pitches(m melody.Melody) []int {
	var all []int
	for _, n := range m.Notes {
		all = append(all, n.Pitch)
	}
	return all
}

// difference says where some pitches first differ from those of the first staff.
func difference(ours []int, staves []melody.Melody) string {
	if len(staves) == 0 {
		return "Verovio plays nothing"
	}
	for _, staff := range staves {
		if slices.Equal(slices.Compact(pitches(staff)), slices.Compact(slices.Clone(ours))) {
			return "only in which notes are tied"
		}
	}
	theirs := pitches(staves[0])
	at := 0
	for at < min(len(ours), len(theirs)) && ours[at] == theirs[at] {
		at++
	}
	return fmt.Sprintf("%d notes against %d; from note %d, %v against %v", len(ours), len(theirs), at, ours[at:min(at+4, len(ours))], theirs[at:min(at+4, len(theirs))])
}

// eachExport writes a sample of each collection in each of some formats.
func eachExport(names []string, prepare func(*melody.Tune), use func(title string, scores []score) error) error {
	for _, collection := range []string{"essen", "abc/nottingham", "families/dutch.zip", "sound/galicia.zip"} {
		tunes, err := sample(collection)
		if err != nil {
			return err
		}
		for _, name := range names {
			format, _ := formats.Lookup(name)
			var scores []score
			for _, t := range tunes {
				prepare(&t)
				file, err := format.Marshal(t)
				if err != nil {
					return err
				}
				scores = append(scores, score{format.FileName(filepath.Base(collection) + " " + t.Title()), file, t.Melody})
			}
			if err := use(collection+" as "+format.Title, scores); err != nil {
				return err
			}
		}
	}
	return nil
}

func sample(collection string) (tunes []melody.Tune, err error) {
	path, err := study.Path(collection)
	if err != nil {
		return nil, err
	}
	count := 0
	for r := range formats.Read(path) {
		if r.Err == nil && count%*step == 0 {
			tunes = append(tunes, r.Tune)
		}
		count++
	}
	return tunes, nil
}

// compareExports has Verovio play what folkdb writes. It knows no endings in ABC,
// which the tests have abc2midi play.
func compareExports() error {
	withoutOrnaments := func(t *melody.Tune) {
		if t.Written != nil {
			t.Written.Graces, t.Written.Ornaments, t.Written.Chords = nil, nil, nil
		}
	}
	// Verovio 6.3 plays only the accidentals that it draws, in anyone's kern; X has one drawn.
	kernAccidental := regexp.MustCompile(`(?m)^[{[(]*[\d%.]+[a-gA-G]+[#-]+`)
	return eachExport([]string{"musicxml", "kern"}, withoutOrnaments, func(title string, scores []score) error {
		for i, s := range scores {
			if filepath.Ext(s.name) == ".krn" {
				scores[i].file = kernAccidental.ReplaceAll(s.file, []byte("${0}X"))
			}
		}
		return compare(title, scores)
	})
}

func drawExports(folder string) error {
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return err
	}
	return eachExport([]string{"musicxml", "kern", "abc"}, func(*melody.Tune) {}, func(_ string, scores []score) error {
		var paths []string
		for _, s := range scores {
			paths = append(paths, filepath.Join(folder, s.name))
			if err := os.WriteFile(filepath.Join(folder, s.name), s.file, 0o644); err != nil {
				return err
			}
		}
		return verovio("svg", paths)
	})
}
