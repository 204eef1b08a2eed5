package mei

import (
	"archive/zip"
	"context"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"testing"

	"github.com/folkdb/folkdb/internal/reference"
	"github.com/folkdb/folkdb/melody"
)

// inScore wraps the content of a section, in G major and 2/4. It spells out
// "<g4 8/>" as a note, and "[…]" as a staff with one layer.
func inScore(section string) string {
	section = strings.NewReplacer("[", "<staff><layer>", "]", "</layer></staff>").Replace(section)
	for _, letter := range "cdefgab" {
		for _, value := range []string{"2", "4", "8"} {
			section = strings.ReplaceAll(section, fmt.Sprintf("<%c4 %s", letter, value), fmt.Sprintf(`<note pname="%c" oct="4" dur="%s"`, letter, value))
		}
	}
	return `<mei><music><body><mdiv><score><scoreDef key.sig="1s" meter.count="2" meter.unit="4"/><section>` + section + `</section></score></mdiv></body></music></mei>`
}

func parse(text string) []melody.Record {
	return slices.Collect(Parse(context.Background(), []byte(text), Options{}))
}

// outcome gives pitches with their lengths in quarter notes, and any fault or doubt.
func outcome(r melody.Record) string {
	if r.Err != nil {
		return r.Err.Error()
	}
	var words []string
	for _, n := range r.Tune.Notes {
		words = append(words, fmt.Sprintf("%d:%.2g", n.Pitch, n.Duration.Quarters()))
	}
	for _, w := range r.Warnings {
		words = append(words, w.Text)
	}
	return strings.Join(words, " ")
}

func TestNotes(t *testing.T) {
	for section, want := range map[string]string{
		`<measure>[<f4 8/><f4 8 accid="n"/><f4 8/><c4 8 accid.ges="s"/>]</measure><measure>[<f4 2/>]</measure>`:                                             "66:0.5 65:0.5 65:0.5 61:0.5 66:2",
		`<measure>[<c4 2 accid="s" xml:id="x"/>]<tie startid="#x"/></measure><measure>[<c4 4 tie="i"/><c4 4/>]</measure>`:                                   "61:4",
		`<measure>[<tuplet num="3" numbase="2"><beam><c4 8/><d4 8/><e4 8/></beam></tuplet><g4 8 dots="1"/><rest dur="16"/>]</measure>`:                      "60:0.33 62:0.33 64:0.33 67:0.75",
		`<measure>[<c4 8 xml:id="x"/><d4 4 xml:id="y"/><e4 4/>]<tupletSpan num="3" numbase="2" startid="#x" endid="#y"/></measure>`:                         "60:0.33 62:0.67 64:1",
		`<measure>[<a4 8 grace="acc"/><chord dur="2"><c4 2/><b4 2 cue="true"/><g4 2/></chord></layer><layer><d4 2/>]</measure>`:                             "67:2",
		`<measure>[<app><rdg><c4 4/></rdg><lem><d4 4/></lem></app><choice><sic><c4 4/></sic><corr><e4 4/></corr></choice>]</measure>`:                       "62:1 64:1",
		`<measure xml:id="m">[<c4 4/><halfmRpt/>]</measure><measure>[<mRpt/>]</measure><measure copyof="#m"/>`:                                              "60:1 60:1 60:1 60:1 60:1 60:1",
		`<measure>[<c4 2/>]</measure><ending n="1"><measure right="rptend">[<d4 2/>]</measure></ending><ending n="2"><measure>[<e4 2/>]</measure></ending>`: "60:2 62:2 60:2 64:2",
		`<measure>[<c4 2/>]<dir>Fine</dir></measure><measure>[<d4 2/>]<dir><rend>D.C.</rend> al Fine</dir></measure>`:                                       "60:2 62:2 60:2",
		`<staffDef n="1" trans.semi="-2" trans.diat="-1" keysig="1f"/><measure>[<b4 2/>]</measure>`:                                                         "68:2",
		`<measure>[<b4 4/><a4 4/>][<c4 2><syl>la</syl></note>]</measure>`:                                                                                   "60:2",
		`<measure>[<c4 2/>]</measure><ending n="3"><measure>[<d4 2/>]</measure></ending><measure>[<note dur="2"/>]</measure>`:                               "60:2 62:2 a note with no pitch is read as a rest the repeats and endings never reach this bar; the tune is read as written",
		`<staff><layer><note pname="c" oct="4" dur="minima"/></layer></staff>`:                                                                              `"minima" is not a length of common notation, such as 4 or 8`,
		`<measure>[<note pname="h" oct="4"/>]</measure>`:                                                                                                    `a note needs a letter and an octave, and has "h" and "4"`,
		`<measure>[<mRest/>]</measure>`: "the melody has no notes",
		`<measure>[<c4 2/>`:             "bad XML: <layer> is closed by </section>",
		strings.Repeat(`<measure>[<c4 8/><c4 8/><c4 8/><c4 8/>]</measure>`, 25_001) + "<": "the tune passes the limit of 100,000 notes",
	} {
		if got := outcome(parse(inScore(section))[0]); got != want {
			t.Errorf("%.200s:\n got %s\nwant %s", section, got, want)
		}
	}
}

var song = strings.Replace(inScore(`<supplied><phrase startid="#x"/><phrase startid="#z"/></supplied>
	<measure>[<g4 4 xml:id="x"><verse n="1"><syl wordpos="i">Mor</syl></verse><verse n="2"><syl>Eve</syl></verse></note>
		<b4 8 grace="unacc"/><a4 4 xml:id="y" artic="stacc"><verse n="1"><syl wordpos="t">ning</syl></verse></note>]
		<slur startid="#x" endid="#y"/><harm tstamp="2">D7</harm><tempo mm="60" mm.unit="4" mm.dots="1"/></measure>
	<measure right="rptend">[<e4 2 xml:id="z"><verse n="1"><syl>dew</syl></verse></note>]<fermata startid="#z"/></measure>`),
	"<mei>", `<!DOCTYPE mei [<!ENTITY x SYSTEM "other.txt">]><mei><meiHead><fileDesc><titleStmt><title xml:id="ES-1-A">No Title</title><title>Caf&eacute; &x;</title>
	<respStmt><persName role="informer">Rosa<geogName>Laina</geogName></persName></respStmt></titleStmt></fileDesc><workList><work><key mode="aeolian7">E</key>
	<classification><termList><term type="city">Laina</term><term type="country">Spain</term></termList></classification></work></workList></meiHead>`, 1)

func TestASongAsItIsWritten(t *testing.T) {
	r := parse(song)[0]
	if r.Err != nil || r.Tune.Written == nil {
		t.Fatal(r.Err)
	}
	u, w := r.Tune, r.Tune.Written
	got := fmt.Sprintf("%s %s %q %v\n%v %v %v %v %v %d %v", u.Signature, u.Tonic, u.Fields, r.Warnings,
		u.Phrases, w.Tempo, w.Syllables, w.Slurs, w.Ornaments, len(w.Graces), u.PlayedChords()[0].Name())
	want := `ES-1-A E [{"CUT" "Café &x;"} {"REG" "Spain, Laina"} {"Country" "Spain"} {"City" "Laina"} {"Place" "Laina"} {"Informant" "Rosa"} ` +
		`{"MODE" "minor"} {"TXT" "Morning dew\nEve"}] [{1 the file defines entities, which are not expanded}]` + "\n" +
		"[0 40320 80640 120960] 90 [{0 1 Mor-} {0 2 Eve} {20160 1 ning} {40320 1 dew}] [{0 20160}] [{20160 staccato} {40320 fermata}] 1 D7"
	if got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestEachMovementIsATune(t *testing.T) {
	records := parse(inScore(`<measure>[<c4 2/>]</measure></section></score></mdiv><mdiv label="Second"><score><section><measure>[<f4 2/>]</measure>`))
	if len(records) != 2 || outcome(records[1]) != "65:2" || records[1].Tune.Title() != "Second" {
		t.Errorf("%+v", records)
	}
}

func TestIberianSongs(t *testing.T) {
	songs, err := zip.OpenReader(reference.Path(t, "iberia-mei.zip"))
	if err != nil {
		t.Fatal(err)
	}
	defer songs.Close()
	names, _ := fs.Glob(songs, "*/*.mei")
	has := map[string]int{}
	for _, name := range names {
		data, _ := fs.ReadFile(songs, name)
		r := parse(string(data))[0]
		for what, is := range map[string]bool{
			"notes": r.Err == nil, "words": r.Tune.Field(melody.TagWords) != "", "phrases": len(r.Tune.Phrases) > 0, "tonic": r.Tune.Tonic != "",
			"region": r.Tune.Region() != "", "compiler": r.Tune.Field("Compiler") != "", "warnings": len(r.Warnings) > 0,
		} {
			if is {
				has[what]++
			}
		}
	}
	if got, want := fmt.Sprint(has), "map[compiler:801 notes:801 phrases:801 region:704 tonic:798 warnings:4 words:787]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func FuzzParse(f *testing.F) {
	f.Add(song)
	f.Add(inScore(`<measure xml:id="m">[<tuplet num="5"><c4 4 tie="i" slur="i1"/><chord><c4 8/></chord></tuplet><beatRpt/>]</measure><ending n="1-2"><measure copyof="#m" right="rptboth"/></ending>`))
	f.Fuzz(func(t *testing.T, text string) {
		for _, r := range parse(text) {
			if r.Err == nil && r.Tune.Validate() != nil {
				t.Fatal(r.Tune.Validate())
			}
		}
	})
}
