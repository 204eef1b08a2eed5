package search_test

import (
	"bytes"
	"context"
	"fmt"
	"log"

	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/formats"
	"github.com/folkdb/folkdb/search"
	"github.com/folkdb/folkdb/sound"
)

const twoTunes = `X:1
T:Rising
L:1/4
K:C
C D E G | A G E2 | D E G A | c A G2 |

X:2
T:Falling
L:1/4
K:G
d B A G | E G A2 | B A G E | D E G2 |
`

func check[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func ExampleSearcher_Curve() {
	ctx := context.Background()
	d := check(db.InMemory(ctx))
	defer d.Close()
	check(d.Import(ctx, formats.Parse("abc", twoTunes), db.ImportOptions{Strict: true}))

	// In place of a singer, the second tune is played into a WAV file, a fourth lower.
	tune := check(d.Tunes(ctx, []int64{2}))[0]
	wav := check(check(formats.Lookup("wav")).Marshal(check(tune.Transposed(-5))))

	stream := check(sound.Open(ctx, bytes.NewReader(wav)))
	defer stream.Close()
	curve, _, err := sound.Follow(stream, 60)
	if err != nil {
		log.Fatal(err)
	}
	best := check(search.New(d).Curve(ctx, curve, search.Options{Limit: 1}))[0]
	fmt.Printf("%s, bars %d to %d, %.0f semitones up\n", best.Tune.Title(), best.FirstBar, best.LastBar, best.Transposition)
	// Output: Falling, bars 1 to 4, 5 semitones up
}

func ExampleByFamily() {
	ctx := context.Background()
	d := check(db.InMemory(ctx))
	defer d.Close()
	const variant = "\nX:3\nT:Rising again\nL:1/4\nK:C\nC D E G | A G E2 | D E G A | c A A G |\n"
	check(d.Import(ctx, formats.Parse("abc", twoTunes+variant), db.ImportOptions{Strict: true}))

	// Searcher.Families finds the families of a real collection.
	if err := d.SaveFamilies(ctx, []db.Family{{Number: 1, Tunes: []int64{1, 3}}}, check(d.Revision(ctx))); err != nil {
		log.Fatal(err)
	}
	searcher := search.New(d)
	typed := check(search.ReadTyped("5 6 5 3 2 3 5", "auto"))
	matches, families, err := search.ByFamily(ctx, d.FamiliesOf, search.Options{Limit: 2}, func(o search.Options) ([]search.Match, error) {
		return searcher.Typed(ctx, typed, o)
	})
	if err != nil {
		log.Fatal(err)
	}
	for i, m := range matches {
		fmt.Println(m.Tune.Title(), families[i].Tunes)
	}
	// Output:
	// Rising [1 3]
	// Falling []
}
