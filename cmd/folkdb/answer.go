package main

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/folkdb/folkdb/cmd/internal/answer"
	"github.com/folkdb/folkdb/internal/usertext"
)

// longestMelody is the columns at which a printed melody is cut.
const longestMelody = 200

// printAnswer prints how a query was read, and a table of its results.
func printAnswer(w io.Writer, q answer.Query, a answer.Answer) {
	printReading(w, q, a)
	for _, line := range []string{a.Message, a.Notice} {
		if line != "" {
			fmt.Fprintln(w, line)
		}
	}
	if len(a.Results) > 0 {
		printResults(w, a.Results)
	}
}

func printReading(w io.Writer, q answer.Query, a answer.Answer) {
	switch {
	case q.Heard == nil:
		fmt.Fprintf(w, "Read as: %s  (%s)\n", oneLine(a.Reading), a.Remark)
	case a.Reading != "":
		fmt.Fprintf(w, "Read as about: %s  (%s)\n", oneLine(a.Reading), a.Remark)
	case q.Heard.Cut:
		fmt.Fprintln(w, "Only the first minute of sound was listened to.")
	}
	for _, line := range otherReadings(a.OtherReadings) {
		fmt.Fprintln(w, line)
	}
	if len(a.LeftOut) > 0 {
		fmt.Fprintf(w, "Left out: %s\n", oneLine(`"`+strings.Join(a.LeftOut, `", "`)+`"`))
	}
}

// otherReadings gives a line for each of the likeliest few, to stand under "Read as".
func otherReadings(others []answer.Alternative) (lines []string) {
	const mostShown = 3
	for _, other := range others[:min(len(others), mostShown)] {
		lines = append(lines, fmt.Sprintf("     or: %s  (--notation %s)", oneLine(other.Reading), other.Notation))
	}
	return lines
}

func oneLine(text string) string { return usertext.Cut(usertext.Safe(text), longestMelody) }

func printResults(w io.Writer, results []answer.Result) {
	rows := [][]string{{"#", "Score", "Signature", "Title", "Bars", "Sure", "Region"}}
	if slices.ContainsFunc(results, func(r answer.Result) bool { return r.Passage != nil && r.Second != nil }) {
		rows[0][4] = "Place"
	}
	for _, r := range results {
		rows = append(rows, []string{strconv.Itoa(r.Rank), fmt.Sprintf("%.2f", r.Score), r.Signature, titleWithVariants(r), placeOf(r), sureness(r), r.Region})
	}
	if results[0].Passage == nil { // they were found by their words
		for i, row := range rows {
			rows[i] = slices.Delete(row, 4, 6)
		}
	}
	lines := tuneTable("rrl", rows)
	fmt.Fprintf(w, "\n%s\n", lines[0])
	marked := false
	for i, r := range results {
		fmt.Fprintln(w, lines[i+1])
		if r.Passage == nil {
			continue
		}
		passage := usertext.Cut(r.Jianpu, longestMelody)
		if r.Added > 0 {
			passage += fmt.Sprintf("  (you have %s)", count(r.Added, "more note"))
		}
		fmt.Fprintf(w, "%*s%s\n", strings.Index(lines[0], "Signature"), "", passage)
		marked = marked || len(r.Differing) > 0
	}
	if marked {
		fmt.Fprintln(w, "\nNotes between *asterisks* differ from yours.")
	}
}

// sureness gives a confidence in percent. No search is wholly certain.
func sureness(r answer.Result) string { return fmt.Sprintf("%d%%", min(99, int(100*r.Confidence))) }

func titleWithVariants(r answer.Result) string {
	if r.Variants == 0 {
		return shortTitle(r.Title)
	}
	return shortTitle(r.Title) + ", and " + count(r.Variants, "variant")
}

// placeOf gives a passage's bars, or its time in a recording.
func placeOf(r answer.Result) string {
	switch {
	case r.Passage == nil:
		return ""
	case r.Second != nil:
		return "at " + answer.Clock(*r.Second)
	case r.LastBar == r.Bar:
		return strconv.Itoa(r.Bar)
	}
	return fmt.Sprintf("%d-%d", r.Bar, r.LastBar)
}
