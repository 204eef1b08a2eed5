package table

import (
	"encoding/csv"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func hasQuery(cells []string) bool { return Column(cells, "query") >= 0 }

// printed gives the heading in brackets, and each row after its line.
func printed(t Table) string {
	text := fmt.Sprint(t.Heading.Filled())
	for r := range t.Rows() {
		text += fmt.Sprintf(" %d:%s", r.Line, strings.Join(r.Filled(), "¦"))
		if r.Err != nil {
			text += "!"
		}
	}
	return text
}

func TestTablesAsPeopleSaveThem(t *testing.T) {
	for text, want := range map[string]string{
		"name,query\nStar,1 1 5\n":                                  "[name query] 2:Star¦1 1 5",
		"\ufeffName ; Query\r\n\r\n;\r\nStar, old;1, 5\r\n\x1a":     "[Name Query] 4:Star, old¦1, 5",
		"Query, again\rname\tquery\rStar\t1 1 5\r":                  "[name query] 3:Star¦1 1 5",
		"Query,\n,\nname,query\nStar,1\nname,query\n# no\nLamb,3":   "[name query] 4:Star¦1 7:Lamb¦3",
		"name,query\n\"Star\n\n\"\"song\"\"\",1\nLamb, \"3, 2\" \n": "[name query] 2:Star\n\n\"song\"¦1 5:Lamb¦3, 2",
		"name,query\n\"Star,1\nLamb,3\n\"Boy\",5\n":                 "[name query] 2:\"Star¦1! 3:Lamb¦3 4:Boy¦5",
		"name,query\nJig,\"Em\"EFG|\"G\"B3\n":                       "[name query] 2:Jig¦\"Em\"EFG|\"G\"B3",
		"sep=;\na,b;c,d\n":                                          "[] 2:a,b¦c,d",
		"```\n| name | query |\n|---|:--|\n| Star | 1 |\n```\n":     "[ name query] 4:¦Star¦1",
		"query\n1, 2\n\"3, 4\"\n":                                   "[query] 2:1, 2 3:3, 4",
		"S1,Star; old\nS2,Star; old\n":                              "[] 1:S1¦Star; old 2:S2¦Star; old",
		"S1;Star, old\nS2;Star, old\n":                              "[] 1:S1¦Star, old 2:S2¦Star, old",
		"a.mid,b.mid\tx.wav\nc.mid,d.mid\ty.wav\n":                  "[] 1:a.mid,b.mid¦x.wav 2:c.mid,d.mid¦y.wav",
		"My labels\n,,S1,a\n,,S2,b\n":                               "[] 1:My labels 2:S1¦a 3:S2¦b",
		"S1 1 | 2\nS2  3 | 4\n":                                     "[] 1:S1¦1¦|¦2 2:S2¦3¦|¦4",
		"0,5 220,5\n1,5 230\n":                                      "[] 1:0,5¦220,5 2:1,5¦230",
		"0,5;220,5\n1,5;230,5\n":                                    "[] 1:0,5¦220,5 2:1,5¦230,5",
		"# time (s) query\n0.5 220\n":                               "[time(s) query] 2:0.5¦220",
		"":                                                          "[]",
	} {
		if got := printed(Read(text, hasQuery)); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestWhatCSVWritesComesBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		cell := rapid.StringMatching(`x[a1,;"| \t\n]{0,8}y`)
		want := rapid.SliceOfN(rapid.SliceOfN(cell, 3, 3), 1, 5).Draw(t, "rows")
		var text strings.Builder
		w := csv.NewWriter(&text)
		w.Comma = rapid.SampledFrom([]rune(",;\t")).Draw(t, "separator")
		w.UseCRLF = rapid.Bool().Draw(t, "Windows")
		w.WriteAll(append([][]string{{"name", "query", "who"}}, want...))
		var got [][]string
		for r := range Read(text.String(), hasQuery).Rows() {
			got = append(got, r.Cells)
		}
		if !slices.EqualFunc(got, want, slices.Equal) {
			t.Fatalf("%q is read as %q", text.String(), got)
		}
	})
}

func TestRestKeepsSeparators(t *testing.T) {
	for text, want := range map[string]string{
		"name,query\n\"a,b\",G,A, B,": "G,A, B,",
		"name,query\na,\"1, 2\",":     "1, 2",
		"name query\na  1 2  3":       "1 2  3",
		"name\tquery\na\t1 2\t3":      "1 2",
	} {
		read := Read(text, hasQuery)
		if got := read.Rest(slices.Collect(read.Rows())[0], 1); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestMeasurementsAreToldFromJianpu(t *testing.T) {
	for text, want := range map[string]bool{
		"0.30,196.0\n0.80,261.6\n1.55,261.6":                      true,
		"Zeit;Ton\n0,30;55\n0,80;61\n1,55;62":                     true,
		"0.3\t0.7\tla\n1.1\t1.4\tla\n1.5\t1.7\tla":                true,
		"60 1\n62 2\n64 1":                                        true,
		"125 55\n255 57\n375 55\n455 52\n575 53\n655 55":          true,
		"1 1 5 5\n6 6 5 0\n4 4 3 3\n2 2 1 0":                      false,
		"1155 6650\n4433 2210\n5544 3320\n5544 3320":              false,
		"5.6 54 34 5\n2.3 4 3.4 5\n5.6 54 34 5":                   false,
		"1. 1155665\n2. 4433221\n3. 5544332\n4. 5544332":          false,
		"123 321\n345 543\n567 650\n123 321\n345 543\n567 650\n1": false,
		"0.30 196.0": false,
	} {
		if IsMeasurements(text) != want {
			t.Errorf("%q: want %v", text, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add("title\nname;query\n\"a\n\"\"b\";1,5\n# c\n")
	f.Add("\"time\" \"query\"\n0,5 220\n")
	f.Fuzz(func(t *testing.T, text string) {
		IsMeasurements(text)
		read := Read(text, hasQuery)
		line := read.Heading.Line
		for r := range read.Rows() {
			read.Rest(r, 1)
			if r.Line <= line {
				t.Fatalf("line %d comes after %d", r.Line, line)
			}
			line = r.Line
		}
	})
}
