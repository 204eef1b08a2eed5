package sheet

import (
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/internal/reference"
	"github.com/folkdb/folkdb/melody"
)

// archive has the tunes A1 (one.abc), and a1, 0012 and B2 (all in book.abc). Each has the date 1953-04-05.
func archive(t testing.TB) *db.DB {
	d, err := db.InMemory(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { d.Close() })
	_, err = d.Import(t.Context(), func(yield func(melody.Record) bool) {
		for i, signature := range []string{"A1", "a1", "0012", "B2"} {
			tune := melody.Tune{Signature: signature, Melody: reference.Unphrased(fmt.Sprint("1 2 ", i+3), "C")}
			tune.Fields = []melody.Field{{Tag: melody.TagTitle, Text: "Song " + signature}, {Tag: "Date", Text: "1953-04-05"}}
			origin := "/x/book.abc#" + signature
			if i == 0 {
				origin = "/x/one.abc"
			}
			yield(melody.Record{Tune: tune, Origin: origin})
		}
	}, db.ImportOptions{Strict: true})
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func outcome(r Reading, err error) string {
	if err != nil {
		return err.Error()
	}
	var words []string
	for _, e := range r.Edits {
		words = append(words, fmt.Sprintf("%d.%s=%s", e.Tune, e.Field, e.Text))
	}
	for _, w := range append(r.LeftOut, r.Warnings...) {
		words = append(words, fmt.Sprintf("%d: %.40s", w.Line, w.Text))
	}
	return strings.Join(words, "; ")
}

func TestSheets(t *testing.T) {
	d := archive(t)
	for text, want := range map[string]string{
		"Tapes\n\nSinger;SIGNATURE\n=Rosa;b2\n'=Ann;a1":              "4.singer==Rosa; 2.singer==Ann",
		"File name,Lyrics\nC:\\tunes\\ONE.ABC,\"La\nla\"\nbook,x":    "1.words=La\nla; 4: \"book\" matches 3 tunes, such as #2 and #",
		"Nr,Aufnahme,Ort\n3,one,Ulm\n4,lost,Ulm":                     `1.nr=3; 1.ort=Ulm; 3: "lost" matches no tune`,
		"ID,Tape,Place\n3,one.abc,Ulm":                               "1.place=Ulm",
		"id,signature,singer\n1,B2,Rosa\n3,12,Ann\n2,Z9,Eve":         `4.singer=Rosa; 3.singer=Ann; 4: "Z9", "2" matches no tune`,
		"id,singer\n#2,Rosa\nB2,Ann\n9,Eve":                          `2.singer=Rosa; 4.singer=Ann; 4: "9" matches no tune`,
		"signature,file,singer\nB2,one.abc,Rosa":                     `2: "B2", "one.abc" name different tunes`,
		"id,signature,date\n4,B2,\n1,A1,4/5/53\n2,a1,05.04.1953":     "4.date=",
		"signature,date\nB2,\nA1,1953-05-04\na1,#NAME?":              "1.date=1953-05-04; 4: the date is #NAME?, a spreadsheet's erro; 2: an empty cell leaves its field as it is;",
		"signature,metre,,singer\nB2,04-Mar,x,Rosa\nA1,,,Rosa,Maria": "4.singer=Rosa; 3: the row has 5 cells for 4 columns; put q; 2: the column metre differs from the tunes,; 2: column 3 has no heading, and is passed o",
		"signature,singer\nB2,Rosa\nb2,Ann":                          "line 2 is for the same tune, and has another singer",
		"signature,words,Lyrics\nB2,a,b":                             `two columns are for the field "words"`,
		"signature,singer\nB2,\"Rosa\nA1,Ann":                        "a quote is never closed, or one inside a cell is not doubled",
		"B2,Rosa\nA1,Ann":                                            errNoKeys.Error(),
	} {
		if got := outcome(ReadText(t.Context(), d, text)); got != want {
			t.Errorf("%q:\n got %q\nwant %q", text, got, want)
		}
	}
}

func TestASheetThatComesBackChangesNothing(t *testing.T) {
	d, ctx := archive(t), t.Context()
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.StringMatching("[a0-9=+@'#\",;|`é\u0301\u00a0\x1b\x1a \t\r\n-]{1,12}").Draw(t, "text")
		if _, err := d.Edit(ctx, []db.Edit{{Tune: 2, Field: "singer", Text: text}, {Tune: 3, Field: "@odd, name", Text: text}}); err != nil {
			t.Fatal(err)
		}
		fields, _ := d.Fields(ctx, db.Filter{})
		tunes, _ := d.Tunes(ctx, []int64{1, 2, 3, 4})
		var out strings.Builder
		w := NewWriter(&out, fields)
		for _, tune := range tunes {
			w.Write(tune)
		}
		w.Close()
		if got := outcome(ReadText(ctx, d, out.String())); got != "" {
			t.Fatalf("%s\n%s", out.String(), got)
		}
	})
}

func FuzzReadText(f *testing.F) {
	d := archive(f)
	f.Add("Tapes\nid;signature;date\n1;A1;\"4/5/53\"\n")
	f.Add("Nr,Aufnahme,Ort\n3,one,Ulm")
	f.Fuzz(func(t *testing.T, text string) {
		if r, _ := ReadText(t.Context(), d, text); len(r.Edits) != len(r.Lines) {
			t.Fatal(r)
		}
	})
}
