package track

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
)

// listed writes six notes. The format takes start, end, length, MIDI number, hertz, name and a count.
func listed(heading, format string, scale float64) string {
	names := map[int]string{55: "G3", 60: "C4", 61: "C#4", 63: "Eb4"}
	for i, pitch := range []int{55, 60, 60, 63, 61, 60} {
		start := 0.3 + 0.5*float64(i) + 0.01*float64(i%2)
		hertz := 440 * math.Pow(2, float64(pitch-69)/12)
		heading += fmt.Sprintf(format+"\n", start*scale, (start+0.42)*scale, 0.42*scale, pitch, hertz, names[pitch], i+1)
	}
	return heading
}

// heard gives the pitches of a curve, each once for as long as it lasts.
func heard(pitch []float32) string {
	for i := range pitch {
		pitch[i] = float32(math.Round(float64(pitch[i])))
	}
	return fmt.Sprint(slices.DeleteFunc(slices.Compact(pitch), func(p float32) bool { return p == 0 }))
}

const textGrid = "File type = \"ooTextFile\"\nObject class = \"TextGrid\"\n0\n4\n<exists>\n2\n\"IntervalTier\"\n\"words\"\n0\n4\n1\n0\n4\n\"la\"\n\"IntervalTier\"\n\"notes\"\n0\n4\n6\n"

func TestNotesAsProgramsWriteThem(t *testing.T) {
	for name, text := range map[string]string{
		"Tony":             listed("", "%.3[1]f,%.3[5]f,%.3[3]f", 1),
		"Sonic Visualiser": listed("", "%.3[1]f,%[4]d,%.3[3]f,0.8,note", 1),
		"aubio":            listed("0.0116\n", "%[4]d.000\t%.3[1]f\t%.3[2]f", 1) + "3.5\n",
		"Audacity":         listed("", "%.3[1]f\t%.3[2]f\t%[6]s\n\\\t100\t900", 1),
		"point labels":     listed("", "%.3[1]f\t%.3[1]f\t%[6]s", 1),
		"Basic Pitch":      listed("start_time_s,end_time_s,pitch_midi,velocity,pitch_bend\n", "%.3[1]f,%.3[2]f,%[4]d,80,1,0,1", 1),
		"MIREX":            listed("", "%.3[1]f %.3[2]f %.2[5]f", 1),
		"numbered":         listed("", "%[7]d,%.3[1]f,%.3[2]f,%[4]d,9%[7]d", 1),
		"starts alone":     listed("time,frequency\n", "%.3[1]f,%.2[5]f", 1),
		"lengths alone":    listed("", "%[4]d,%.2[3]f", 1),
		"milliseconds":     listed("", "%.0[1]f,%.0[2]f,%[4]d", 1000),
		"decimal commas":   strings.ReplaceAll(listed("My song\nNote;startTime;endTime\n", "%[6]s;%.3[1]f;%.3[2]f", 1), ".", ","),
		"TextGrid":         listed(textGrid, "%.3[1]f\n%.3[2]f\n%[6]q", 1),
	} {
		_, _, asTrack := Parse(text, 100)
		_, pitch, err := ParseNotes(text)
		if got := heard(pitch); asTrack != ErrOther || err != nil || got != "[55 60 60 63 61 60]" {
			t.Errorf("%s: %s, %v; as a track: %v", name, got, err, asTrack)
		}
	}
}

func TestOtherTextsAreNoTimedNotes(t *testing.T) {
	for _, text := range []string{
		"0,60,1\n1,62,1\n2,64,2\n", "onset,pitch,duration\n0,60,1\n1,62,1\n", "60\n62\n64\n60\n",
		"60 60 67 67\n69 69 67 0\n65 65 64 64\n", "1 1 5 5\n6 6 5 0\n4 4 3 3\n", "[[0,60,1],\n[1,62,1],\n[2,64,1],\n[3,60,1]]",
	} {
		if _, _, err := ParseNotes(text); err != ErrOther {
			t.Errorf("%q: %v", text, err)
		}
	}
}

func TestFaultsInNotes(t *testing.T) {
	good := listed("start,end,note\n", "%.3[1]f,%.3[2]f,%[6]s", 1)
	for row, want := range map[string]string{
		"4,5,la":  `line 8: "la" is not a pitch`,
		"4,x,C4":  `line 8: "x" is not a time`,
		"4,3,C4":  "line 8: the note ends at 3",
		"4,5,1e9": `line 8: "1e9" is not a pitch`,
	} {
		if _, _, err := ParseNotes(good + row); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", row, err, want)
		}
	}
}

// followed writes a second of pitch. The format takes seconds, hertz and a count.
func followed(heading, format string) string {
	for i := range 100 {
		heading += fmt.Sprintf(format+"\n", float64(i)/100, 220*float64(1+i/50)+float64(i%3)/10, i+1)
	}
	return heading
}

func TestPraatsTracks(t *testing.T) {
	const start = "File type = \"ooTextFile\"\nObject class = "
	for name, text := range map[string]string{
		"long":        followed(start+"\"PitchTier\"\n\nxmin = 0\nxmax = 1\npoints: size = 100\n", "points [%[3]d]:\n number = %[1]g\n value = %[2]g"),
		"short":       followed(start+"\"PitchTier\"\n\n0\n1\n100\n", "%[1]g\n%[2]g"),
		"spreadsheet": followed("\"ooTextFile\"\n\"PitchTier\"\n0 1 100\n", "%[1]g\t%[2]g"),
		"Pitch":       followed(start+"\"Pitch 1\"\n\n0\n1\n100\n0.01\n0\n600\n15\n", "0.5\n2\n%[2]g\n0.9\n110\n0.3"),
	} {
		step, pitch, err := Parse(text, 100)
		if got := heard(pitch); err != nil || math.Abs(step-0.01) > 1e-6 || got != "[57 69]" {
			t.Errorf("%s: %s at %g, %v", name, got, step, err)
		}
	}
}

func TestTracksWithoutSecondsAreRefused(t *testing.T) {
	for _, format := range []string{"%.2[2]f", "1 %[2]e", "%[3]d,%.1[2]f", "%[3]d0,%.0[2]f"} {
		if _, _, err := Parse(followed("", format), 100); err != errUntimed {
			t.Errorf("%s: %v", format, err)
		}
	}
}

func FuzzParseNotes(f *testing.F) {
	f.Add(listed("", "%.3[1]f,%.3[5]f,%.3[3]f", 1))
	f.Add(listed(textGrid, "%.3[1]f\n%.3[2]f\n%[6]q", 1))
	f.Add("\"ooTextFile\"\n\"Pitch 1\"\n0 1 2 0.5 0 600 1\n1 1 220 1\n1 1 240 1")
	f.Fuzz(func(t *testing.T, text string) {
		Parse(text, 100)
		_, pitch, _ := ParseNotes(text)
		if slices.ContainsFunc(pitch, func(p float32) bool { return !(p >= 0 && p <= highestMIDI) }) {
			t.Fatal(pitch)
		}
	})
}
