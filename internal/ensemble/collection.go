package ensemble

import (
	"context"
	"slices"
	"sync"

	"github.com/folkdb/folkdb/internal/index"
)

// The stored index is a table of every tune's outline. Essen's takes 0.4 MB.
var table, Kind = index.NewByteTable("ensemble", 1, 12, func(tune index.Sketch) []byte { return newOutline(newScore(tune)) })

// A Collection is the tunes that a take is searched among.
type Collection struct {
	Shelves  []Shelf
	Sketches index.Sketches
	Wanted   func(id int64) bool
	Size     int // how many tunes are wanted
}

// A Shelf is the outlines of a run of ids, and one core's work at a time.
type Shelf struct {
	firstID  int64
	sizes    []int32 // 0 for an id that is not in use
	outlines []byte
}

const shelfIDs = 512

// ReadShelves reads the index of a collection whose highest id is lastID.
func ReadShelves(ctx context.Context, fetch index.Fetch, lastID int64) ([]Shelf, error) {
	var shelves []Shelf
	var adding sync.Mutex
	add := func(p index.Part) {
		adding.Lock()
		defer adding.Unlock()
		shelves = appendShelves(shelves, int64(p.Chunk)*index.Chunk, slices.Clone(p.Sizes), p.Columns[0])
	}
	_, err := table.Scan(ctx, fetch, lastID, []int{0}, func() func(index.Part) { return add })
	return shelves, err
}

func appendShelves(shelves []Shelf, firstID int64, sizes []int32, outlines []byte) []Shelf {
	for part := range slices.Chunk(sizes, shelfIDs) {
		bytes := 0
		for _, size := range part {
			bytes += int(size)
		}
		shelves = append(shelves, Shelf{firstID, part, outlines[:bytes]})
		firstID += shelfIDs
		outlines = outlines[bytes:]
	}
	return shelves
}

// InMemory indexes tunes without a database. A tune's id is its place.
func InMemory(tunes []index.Sketch) Collection {
	var sizes []int32
	var outlines []byte
	for _, tune := range tunes {
		o := newOutline(newScore(tune))
		sizes = append(sizes, int32(len(o)))
		outlines = append(outlines, o...)
	}
	return Collection{appendShelves(nil, 0, sizes, outlines), index.SketchList(tunes), func(int64) bool { return true }, len(tunes)}
}
