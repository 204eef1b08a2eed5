package tape

import (
	"fmt"
	"strings"
	"testing"

	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/search"
)

func describeList(text string) string {
	list, err := ParseList("list", text)
	if err != nil {
		return err.Error()
	}
	var lines []string
	for _, l := range list.labels {
		lines = append(lines, fmt.Sprintf("%.5g-%.5g|%s|%s|%s", l.start, l.end, l.kind, l.title, l.signature))
	}
	return strings.Join(lines, " ")
}

var lists = []struct{ text, want string }{
	{"0\t9.2\tspeech\n9.2\t60\tsolo: Air [K1] (again)\n", "0-9.2|speech|| 9.2-60|solo|Air|K1"},
	{"\ufeff0,5\t9,2\tTalk\r\n\\\t100\t200\r\n\r\n9,2\t60\tJigs, Reels: No. 2\r\n", "0.5-9.2|speech|| 9.2-60||Jigs, Reels: No. 2|"},
	{"30\t60\t\n0\t30.5\tApplause\n", "0-30|other|| 30-60|||"},
	{"0\t0\tOne\n30\t30\tTwo\n", "0-30||One| 30-+Inf||Two|"},
	{"0\t20\t\"The\" Reel\n20\t30\t1916\n", `0-20||"The" Reel| 20-30||1916|`},
	{"My tape\nstart;end;name\n0:05;1:02.5;The Boyne Hunt\n", "5-62.5||The Boyne Hunt|"},
	{"0 20 The Boyne Hunt\n20 30 speech\n", "0-20||The Boyne Hunt| 20-30|speech||"},
	{"0\t30\tA\n10\t40\tB\n", "list:2: this stretch overlaps the one on line 1"},
	{"0\t30\tA\n50\t40\tB\n", "list:2: this label ends before it starts"},
	{"0\t30\tA\nsoon\t40\tB\n", `list:2: "soon" is no time; a label needs a start and an end in seconds, and then its name`},
	{"-3\t30\tA\n30\t40\tB\n", `list:1: "-3" is no time; a label needs a start and an end in seconds, and then its name`},
	{"\n", "list has no label of a start, an end and a name, and is no cue sheet"},
	{"TITLE \"Album\"\nfile a.wav WAVE\ntrack 1 audio\nindex 1 00:08:09\nTRACK 02 AUDIO\nTITLE Air\nINDEX 00 01:00:00\nINDEX 01 01:09:00\n", "8.12-60||| 69-+Inf||Air|"},
	{"TRACK 01 AUDIO\nINDEX 01 00:00:75\n", "list:2: an INDEX needs a number and a time such as 03:25:74, in minutes, seconds and frames below 75"},
	{"TRACK 01 AUDIO\nTITLE x\n", "list:1: this track has no INDEX 01 to say where it starts"},
	{"FILE a WAVE\nTRACK 01 AUDIO\nINDEX 01 00:00:00\nFILE b WAVE\n", "list:4: this cue sheet is for several files, and a tape is one"},
}

func TestListsAsPeopleWriteThem(t *testing.T) {
	for _, c := range lists {
		if got := describeList(c.text); got != c.want {
			t.Errorf("%q\n got %s\nwant %s", c.text, got, c.want)
		}
	}
}

func TestWhatIsWrittenIsReadBack(t *testing.T) {
	type stretch = melody.Stretch
	entries := []Entry{
		{Stretch: stretch{End: 9.2, Kind: melody.Speech}},
		{Stretch: stretch{Start: 9.2, End: 60, Kind: melody.Choir, Title: "Silence:\ta\nsong"}, Match: &search.Match{Tune: melody.Tune{Signature: "K 1"}}},
		{Stretch: stretch{Start: 70, End: 6100.4, Kind: melody.Solo, Repeats: 2}},
	}
	const want = "0-9.2|speech|| 9.2-60|choir|Silence: a song|K 1 70-6100.4|solo||"
	var labels, cue strings.Builder
	WriteLabels(&labels, entries)
	WriteCueSheet(&cue, melody.SoundFile{Path: "my tape.wav"}, entries)
	if got := describeList(labels.String()); got != want {
		t.Errorf("%s\ngives %s", &labels, got)
	}
	list, _ := ParseList("cue", cue.String())
	if got := describeList(cue.String()); got != strings.Replace(want, "6100.4", "+Inf", 1) || list.Sound != "my tape.wav" {
		t.Errorf("%s\ngives %s for %q", &cue, got, list.Sound)
	}
}

func FuzzParseList(f *testing.F) {
	for _, c := range lists {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		list, err := ParseList("list", text)
		at := 0.0
		for _, l := range list.labels {
			if err == nil && !(at <= l.start && l.start < l.end) {
				t.Fatalf("%+v follows %g", l, at)
			}
			at = l.end
		}
	})
}
