package curveindex

import (
	"bytes"
	"fmt"
	"maps"
	"testing"

	"pgregory.net/rapid"

	"github.com/folkdb/folkdb/internal/index"
	"github.com/folkdb/folkdb/internal/reference"
	"github.com/folkdb/folkdb/jianpu"
)

func TestOutlines(t *testing.T) {
	for typed, want := range map[string]string{
		"1 2 3_":       "[60 128 0 62 128 14 64 140 14]",
		"1 1 2 3":      "[60 140 0 62 128 17 64 128 17]", // repeated notes are one step
		"1 2___ 3":     "[60 128 0 62 157 14 64 128 14]", // a long note is hurried
		"1 2 0__ 3 4_": "[60 116 0 62 128 17 64 116 17 65 128 17]",
	} {
		e, _, err := jianpu.ParseQuery(typed, jianpu.EsAC)
		if err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprint(NewEntry(index.NewSketch(e.Melody, ""))); got != want {
			t.Errorf("%s: %s, want %s", typed, got, want)
		}
	}
}

func TestPagesHoldWhatWasPut(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		stored, want := map[int64][]byte{}, map[int64]index.Entry{}
		w := Kind.NewWriter(index.Pages{
			Read:  func(page int64) ([]byte, error) { return stored[page], nil },
			Write: func(page int64, data []byte) error { stored[page] = data; return nil },
		})
		for range rapid.IntRange(0, 80).Draw(t, "changes") {
			id, steps := rapid.SampledFrom([]int64{0, firstFiled - 600, segmentIDs - 600}).Draw(t, "near")+170*rapid.Int64Range(0, 7).Draw(t, "id"), rapid.IntRange(0, 9).Draw(t, "steps")
			delete(want, id)
			if steps > 0 {
				want[id] = rapid.SliceOfN(rapid.Byte(), steps*stepSize, steps*stepSize).Draw(t, "outline")
			}
			w.Put(id, want[id])
			if rapid.Bool().Draw(t, "flush") {
				w.Flush()
			}
		}
		w.Flush()
		// The pages by id have every tune once, and so have the cells with the unfiled tunes.
		r := readerOf(stored, 2*segmentIDs)
		pagesOf := func(s Selection) (pages []Page) {
			if err := s.Each(t.Context(), 1, func(_ int, some []Page) { pages = append(pages, some...) }); err != nil {
				t.Fatal(err)
			}
			return pages
		}
		unfiled, filed := pagesOf(r.Unfiled()), pagesOf(r.InCells(new(CellChances).Ranking()))
		// The pages by id are read for the first time, read again to be kept, and then kept.
		for _, pages := range [][]Page{pagesOf(r.All()), pagesOf(r.All()), pagesOf(r.All()), append(unfiled, filed...)} {
			got, count := map[int64]index.Entry{}, 0
			for _, page := range pages {
				for _, tune := range page.Tunes {
					got[tune.ID] = page.outline(tune)
					count++
				}
			}
			if count != len(want) || !maps.EqualFunc(got, want, func(a, b index.Entry) bool { return bytes.Equal(a, b) }) {
				t.Fatalf("%v, want %v", got, want)
			}
		}
	})
}

// Stored tunes are found and removed by their cells, so a change here needs a new Version.
func TestCellsStayTheSame(t *testing.T) {
	var cells []int
	for _, tune := range reference.Generated(8) {
		cells = append(cells, cellOf(NewEntry(index.NewSketch(tune.Melody, tune.Tonic))))
	}
	if got := fmt.Sprint(cells); got != "[143 1079 953 801 1085 1 131 133]" {
		t.Error(got)
	}
}

func FuzzDecode(f *testing.F) {
	f.Add(encode(idPage(0), map[int64]index.Entry{3: {60, 128, 0, 62, 128, 9}, 500: {70, 128, 0}}))
	f.Fuzz(func(t *testing.T, data []byte) {
		page, _ := Decode(index.FirstPage(number), data)
		for _, tune := range page.Tunes {
			if tune.ID >= pageIDs || len(page.outline(tune)) == 0 {
				t.Fatalf("%+v", tune)
			}
		}
	})
}
