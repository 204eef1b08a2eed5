package index

import (
	"bytes"
	"maps"
	"slices"

	"github.com/folkdb/folkdb/melody"
)

// A Writer gathers changes to the index and merges them into its pages.
type Writer struct {
	read    func(page int64) ([]byte, error)
	write   func(page int64, data []byte) error
	pending map[int64][]byte // encoded sketches; nil for a removed tune
	bytes   int
	last    int64
}

// NewWriter takes a function that gives a page, or nil if there is none, and
// one that stores a page, or deletes it if data is nil.
func NewWriter(read func(page int64) ([]byte, error), write func(page int64, data []byte) error) *Writer {
	return &Writer{read: read, write: write, pending: map[int64][]byte{}}
}

// An Entry is a tune made ready for Put. The nil Entry removes a tune.
type Entry []byte

// NewEntry prepares a tune with a valid melody.
func NewEntry(t melody.Tune) Entry { return encode(t.Melody, t.Tonic) }

// Sketch is the sketch that the entry holds.
func (e Entry) Sketch() Sketch { return view(e) }

// mostPending bounds the sketches held back, and so the memory of a merge.
const mostPending = 16 << 20

// Put adds, replaces or removes the tune with an id.
func (w *Writer) Put(id int64, e Entry) error {
	// New ids come in order, so a segment that is left is complete.
	if w.bytes > mostPending || id == w.last+1 && id%Segment == 0 {
		if err := w.Flush(); err != nil {
			return err
		}
	}
	w.pending[id] = e
	w.bytes += len(e)
	w.last = id
	return nil
}

// Flush merges the gathered changes into the pages.
func (w *Writer) Flush() error {
	for ids := slices.Sorted(maps.Keys(w.pending)); len(ids) > 0; {
		segment := ids[0] / Segment
		n, _ := slices.BinarySearch(ids, (segment+1)*Segment)
		if err := w.merge(int(segment), ids[:n]); err != nil {
			return err
		}
		ids = ids[n:]
	}
	clear(w.pending)
	w.bytes = 0
	return nil
}

// A change is what one merge does to the posting pages of a segment.
type change struct {
	ids     [Segment]bool
	touched [buckets]bool
	added   [buckets][]uint32
	terms   []Term   // scratch
	spare   []uint32 // scratch
}

// sort is a radix sort, byte by byte. Sorting by comparison would take a tenth
// of a whole import.
func (c *change) sort(pairs []uint32) {
	c.spare = slices.Grow(c.spare[:0], len(pairs))[:len(pairs)]
	from, to := pairs, c.spare
	for shift := 0; shift < 32; shift += 8 { // an even number of passes ends in pairs
		var places [256]int
		for _, pair := range from {
			places[byte(pair>>shift)]++
		}
		next := 0
		for digit, count := range places {
			places[digit] = next
			next += count
		}
		for _, pair := range from {
			to[places[byte(pair>>shift)]] = pair
			places[byte(pair>>shift)]++
		}
		from, to = to, from
	}
}

func (c *change) replace(id uint16, old, next []byte) {
	if bytes.Equal(old, next) {
		return
	}
	c.ids[id] = true
	c.terms = Terms(c.terms[:0], view(old))
	for _, t := range c.terms {
		c.touched[t.bucket()] = true
	}
	c.terms = Terms(c.terms[:0], view(next))
	for _, t := range c.terms {
		c.touched[t.bucket()] = true
		c.added[t.bucket()] = append(c.added[t.bucket()], uint32(t.rest())<<16|uint32(id))
	}
}

func (w *Writer) merge(segment int, ids []int64) error {
	c := new(change)
	if err := w.mergeSketches(ids, c); err != nil {
		return err
	}
	for bucket, touched := range c.touched {
		if !touched {
			continue
		}
		page, err := w.read(postingPage(segment, bucket))
		if err != nil {
			return err
		}
		old, err := decodePostings(page)
		if err != nil {
			return err
		}
		pairs := old.pairs(c.added[bucket], &c.ids)
		c.added[bucket] = nil
		c.sort(pairs)
		if err := w.write(postingPage(segment, bucket), encodePostings(slices.Compact(pairs))); err != nil {
			return err
		}
	}
	return w.mergeSizes(segment, ids)
}

func (w *Writer) mergeSketches(ids []int64, c *change) error {
	for len(ids) > 0 {
		number := sketchPage(ids[0])
		page, err := w.read(number)
		if err != nil {
			return err
		}
		b, err := decodeBlock(page)
		if err != nil {
			return err
		}
		for ; len(ids) > 0 && sketchPage(ids[0]) == number; ids = ids[1:] {
			id := ids[0]
			c.replace(uint16(id), b[id%block], w.pending[id])
			b[id%block] = w.pending[id]
		}
		if err := w.write(number, b.encode()); err != nil {
			return err
		}
	}
	return nil
}

func (w *Writer) mergeSizes(segment int, ids []int64) error {
	page, err := w.read(sizePage(segment))
	if err != nil {
		return err
	}
	sizes := make([]byte, Segment)
	copy(sizes, page)
	for _, id := range ids {
		sizes[id%Segment] = 0
		if w.pending[id] != nil {
			sizes[id%Segment] = Size(view(w.pending[id]).Len())
		}
	}
	return w.write(sizePage(segment), bytes.TrimRight(sizes, "\x00"))
}
