package drawing_test

import (
	"fmt"
	"strings"

	"github.com/folkdb/folkdb/analysis"
	"github.com/folkdb/folkdb/drawing"
	"github.com/folkdb/folkdb/jianpu"
	"github.com/folkdb/folkdb/melody"
)

func typed(text string) melody.Tune {
	m, _ := jianpu.Parse(text, jianpu.Setting{Tonic: "G"})
	return melody.Tune{Melody: m, Tonic: "G", Metres: melody.Metres{{Beats: 2, Unit: 4}}}
}

func ExampleTune() {
	svg := drawing.Tune(typed("1155  665_  4433  221_")).File(drawing.Options{})
	fmt.Println(strings.Count(string(svg), `class="note"`), "notes") // or os.WriteFile("tune.svg", svg, 0o666)
	// Output: 14 notes
}

func ExampleStructure() {
	tune := typed("1155  665_  4433  221_")
	figure, _ := drawing.Structure(tune, analysis.Analyze(tune), drawing.TimeSpanView)
	svg, _ := figure.Inline(drawing.Options{Jianpu: true})
	fmt.Println(strings.Count(svg, `class="branch"`), "branches")
	// Output: 14 branches
}

func ExampleCompare() {
	c, _ := drawing.Compare([]melody.Tune{typed("1155  665_  4433  221_"), typed("1155  665_  4533  2_1_")})
	fmt.Print(c.Text([]string{"ours", "theirs"}, 80)) // c.File draws them on staves
	// Output:
	// ours    1 1 5 5 | 6 6 5_ | 4  4  3 3 | 2   2 1_
	// theirs  1 1 5 5 | 6 6 5_ | 4 *5* 3 3 | 2_~ · 1_
	//
	// Against the first tune: *5* is another pitch or an added note, 5~ another length, · a missing note.
}
