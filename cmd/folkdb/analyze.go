package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/folkdb/folkdb/analysis"
	"github.com/folkdb/folkdb/cmd/internal/answer"
	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/formats"
	"github.com/folkdb/folkdb/internal/usertext"
	"github.com/folkdb/folkdb/melody"
)

func analyzeCommand() *cli.Command {
	flags := append(fileFlags(), notationFlag(), melodyFileFlag(), figuresFlag())
	return &cli.Command{
		Name: "analyze", Aliases: []string{"analyse"}, ArgsUsage: "TUNE|MELODY|FILE",
		Usage: "estimate a melody's key, phrases, metre, form and structure, or a sound's tempo and tuning",
		Description: `A tune is named by its signature, id or title. What reads as a melody is taken as a title
only if it is one word, and a tune's whole title. "-" is standard input.

Examples:
  folkdb analyze K0001
  folkdb analyze "Frere Jacques" --svg tree.svg
  folkdb analyze "1 1 5 5 6 6 5_ 4 4 3 3 2 2 1_"
  folkdb analyze --file reel.abc --json
  folkdb analyze take.wav --out pictures`,
		Flags: commonFlags(append(flags, pictureFlags()...)...),
		Before: func(c *cli.Context) error {
			if c.Args().Present() == c.IsSet("file") {
				return usagef("give one of a tune, a melody or --file, as in: folkdb analyze K0001")
			}
			return checkPictureFlags(c)
		},
		Action: runAnalyze,
	}
}

func runAnalyze(c *cli.Context) error {
	if c.NArg() == 1 && c.Args().First() == "-" {
		c.Set("file", "-")
	}
	if isSound, err := analyzeSoundFile(c); isSound {
		return err
	}
	t, err := subject(c)
	if err != nil {
		return err
	}
	if err := onlyWith(c, t.Recording, "sound", "out"); err != nil {
		return err
	}
	report, err := analysis.AnalyzeContext(c.Context, t)
	if err != nil {
		return err
	}
	if err := writePicture(c, t, report); err != nil {
		return err
	}
	switch {
	case t.Recording:
		return analyzeRecording(c, t, report)
	case c.Bool("json"):
		return printJSON(c.App.Writer, report)
	}
	printAnalysis(c.App.Writer, t, report)
	return nil
}

// subject finds the tune that the command is about. Its operands are tried as a
// signature or id, then as a file, then as a melody, and last as a title.
func subject(c *cli.Context) (melody.Tune, error) {
	if c.IsSet("file") {
		return fileSubject(c)
	}
	text := strings.Join(c.Args().Slice(), " ")
	_, missing := os.Stat(text)
	isFile := c.NArg() == 1 && (missing == nil || formats.PromisesMusic(text))
	if !isFile {
		if err := onlyWith(c, false, "a file", "track", "encoding"); err != nil {
			return melody.Tune{}, err
		}
	}
	settings, err := readSettings(c, "")
	if err != nil {
		return melody.Tune{}, err
	}
	typed, typingErr := settings.Read(text)
	isMelody := typingErr == nil && !typed.IsWords()
	mayBeSignature := !strings.Contains(text, " ")

	if !c.IsSet("notation") && (mayBeSignature || !isFile && !isMelody) {
		t, err := storedTune(c, text, !isFile && !isMelody)
		// If it names no tune, what it looks most like decides which error is shown.
		meantAsName := !isFile && (looksLikeSignature(text) || typingErr == nil && typed.IsWords())
		if !errors.Is(err, db.ErrNotFound) || meantAsName {
			return t, cmp.Or(err, onlyWith(c, false, "a file", "track", "encoding"))
		}
	}
	if isFile {
		c.Set("file", text)
		return fileSubject(c)
	}
	return typedTune(c, text)
}

// storedTune finds a tune by its signature or id or by its whole title and, if asked,
// by some words of that.
func storedTune(c *cli.Context, name string, byTitle bool) (melody.Tune, error) {
	d, err := openForReading(c)
	if err != nil {
		return melody.Tune{}, err
	}
	defer d.Close()
	if byTitle {
		return findTune(c.Context, d, name)
	}
	t, err := findExactTune(c.Context, d, name)
	if !errors.Is(err, db.ErrNotFound) {
		return t, err
	}
	// Takes are often titled with digits, such as 01-00001.
	titled, failure := d.FindByTitle(c.Context, name)
	titled = slices.DeleteFunc(titled, func(t melody.Tune) bool { return t.Title() != name })
	if failure != nil || len(titled) == 0 {
		return t, cmp.Or(failure, err)
	}
	return onlyTune(name, titled)
}

// fileSubject reads the file that --file names, which may hold a typed melody.
func fileSubject(c *cli.Context) (melody.Tune, error) {
	reader, err := newReader(c)
	if err != nil {
		return melody.Tune{}, err
	}
	record, typed, err := firstInFile(reader, c.String("file"))
	if typed != "" {
		return typedTune(c, typed)
	}
	return record.Tune, cmp.Or(err, onlyWith(c, false, "a typed melody", "notation"))
}

// looksLikeSignature tells K9999 from note names, which have one digit to a letter.
func looksLikeSignature(word string) bool {
	return len(word) > 3 && (word[0] == '#' || word[0] >= 'A' && word[0] <= 'Z') && strings.Trim(word[1:4], "0123456789") == ""
}

func typedTune(c *cli.Context, text string) (melody.Tune, error) {
	s, err := readSettings(c, "")
	if err != nil {
		return melody.Tune{}, err
	}
	q, err := s.Read(text)
	switch {
	case err != nil:
		return melody.Tune{}, err
	case q.Shape != nil:
		return melody.Tune{}, usagef("a shape has no notes to analyze")
	case q.IsWords():
		return melody.Tune{}, usagef("these are words, and have no notes to analyze")
	}
	warn("Read as: %s", usertext.Cut(q.Reading(), longestFinding))
	for _, line := range otherReadings(q.Alternatives()) {
		warn("%s", line)
	}
	if q.Excerpt.NoRhythm || q.Excerpt.NoOctaves {
		warn("Lengths and octaves count as they stand there; mark them, as in 1_ and -7, if they are otherwise.")
	}
	return q.Tune(), nil
}

// longestFinding is how many characters of a finding the terminal gets; JSON has it whole.
const longestFinding = 200

func printAnalysis(w io.Writer, t melody.Tune, r analysis.Report) {
	if heading := strings.TrimSpace(r.Signature + "  " + r.Title); heading != "" {
		fmt.Fprintf(w, "%s\n\n", usertext.Safe(heading))
	}
	printFindings(w, answer.Findings(r))
	fmt.Fprintln(w)
	printFindings(w, answer.StructureFindings(t, r))
	printHistogram(w, "Interval", "%+g", r.Intervals)
	printHistogram(w, "Quarters", "%g", r.Lengths)
	printLikeness(w, r.SelfSimilarity)
}

func printFindings(w io.Writer, findings []answer.Fact) {
	var rows [][]string
	for _, f := range findings {
		rows = append(rows, []string{f.Label, usertext.Cut(f.Text, longestFinding)})
	}
	printTable(w, "l", rows)
}

func printHistogram(w io.Writer, name, format string, bins []analysis.Bin) {
	const longestBar = 30
	most := 1
	for _, b := range bins {
		most = max(most, b.Count)
	}
	rows := [][]string{{name, "Count", ""}}
	for _, b := range bins {
		value := strings.Replace(fmt.Sprintf(format, b.Value), "+0", "0", 1)
		length := (longestBar*b.Count + most - 1) / most // rounded up, so that every count shows
		rows = append(rows, []string{value, count(b.Count, ""), strings.Repeat("▇", length)})
	}
	fmt.Fprintln(w)
	printTable(w, "rrl", rows)
}

func printLikeness(w io.Writer, matrix [][]float64) {
	const mostShown = 36 // bars, which fit 80 columns
	shown := min(len(matrix), mostShown)
	fmt.Fprintf(w, "\nLikeness of bars 1 to %d to each other (█ the same, ▓ close, ░ half)\n", shown)
	for i, row := range matrix[:shown] {
		fmt.Fprintf(w, "%3d ", i+1)
		for _, likeness := range row[:shown] {
			fmt.Fprint(w, shade(likeness))
		}
		fmt.Fprintln(w)
	}
}

func shade(likeness float64) string {
	switch {
	case likeness >= 0.95:
		return "██"
	case likeness >= 0.7:
		return "▓▓"
	case likeness >= 0.45:
		return "░░"
	}
	return "· "
}
