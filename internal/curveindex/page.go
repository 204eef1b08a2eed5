package curveindex

import (
	"encoding/binary"
	"maps"
	"slices"

	"github.com/folkdb/folkdb/internal/index"
)

const (
	// Lanes is how many 16-bit numbers an AVX2 register holds.
	Lanes = 16
	// ColumnSize is the bytes of one step of every lane.
	ColumnSize = stepSize * Lanes
	// pageIDs gives each lane some 32 tunes, so that little is lost to padding.
	pageIDs = 512
	// placeSize is the bytes that list a tune in a page.
	placeSize = 7
)

const (
	// firstFiled is the lowest id that is also filed in a cell. The tunes before it
	// take a few milliseconds to scan, so a small collection needs no cells.
	firstFiled = 16 * pageIDs
	// segmentIDs share a page for each cell. A page's 16 bits can count them all.
	segmentIDs = 127 * pageIDs
	// firstCellPage, within the kind, is past the pages of any id.
	firstCellPage = 1 << 32
)

func idPage(id int64) int64 { return index.FirstPage(number) + id/pageIDs }

func cellPage(segment int64, cell int) int64 {
	return index.FirstPage(number) + firstCellPage + segment*Cells + int64(cell)
}

// idPages lists the pages that have the tunes up to an id.
func idPages(lastID int64) (numbers []int64) {
	for page := idPage(0); page <= idPage(lastID); page++ {
		numbers = append(numbers, page)
	}
	return numbers
}

// idsOf gives the first id that a page may have, and how many follow from it.
func idsOf(pageNumber int64) (first, count int64) {
	page := pageNumber - index.FirstPage(number)
	if page < firstCellPage {
		return page * pageIDs, pageIDs
	}
	return (page - firstCellPage) / Cells * segmentIDs, segmentIDs
}

// A Page is the outlines of some tunes.
type Page struct {
	Tunes   []Place // by rising id
	Columns []byte  // ColumnSize bytes each
}

// A Place says where in its page a tune's outline lies.
type Place struct {
	ID           int64
	Lane         int32
	First, Steps int32 // columns
}

// Decode reads the page with a number, and keeps its bytes.
func Decode(pageNumber int64, data []byte) (Page, error) {
	if len(data) == 0 {
		return Page{}, nil
	}
	if len(data) < 2 {
		return Page{}, index.ErrDamaged
	}
	count := int(binary.LittleEndian.Uint16(data))
	head := 2 + count*placeSize
	if len(data) < head || (len(data)-head)%ColumnSize != 0 {
		return Page{}, index.ErrDamaged
	}
	p := Page{Tunes: make([]Place, count), Columns: data[head:]}
	firstID, ids := idsOf(pageNumber)
	var filled [Lanes]int64
	for i := range p.Tunes {
		place := data[2+i*placeSize:]
		id, lane, steps := int64(binary.LittleEndian.Uint16(place)), place[2], int64(binary.LittleEndian.Uint32(place[3:]))
		if id >= ids || lane >= Lanes || steps == 0 || filled[lane]+steps > int64(len(p.Columns)/ColumnSize) {
			return Page{}, index.ErrDamaged
		}
		p.Tunes[i] = Place{ID: firstID + id, Lane: int32(lane), First: int32(filled[lane]), Steps: int32(steps)}
		filled[lane] += steps
	}
	return p, nil
}

// outline copies a tune's outline out of its lane.
func (p Page) outline(t Place) index.Entry {
	outline := make(index.Entry, 0, stepSize*t.Steps)
	for step := range int(t.Steps) {
		column := p.Columns[(int(t.First)+step)*ColumnSize:]
		outline = append(outline, column[t.Lane], column[Lanes+t.Lane], column[2*Lanes+t.Lane])
	}
	return outline
}

// encode lays out the outlines of a page's ids, which are nil where there is no
// tune. It gives nil if there is none at all.
func encode(pageNumber int64, outlines map[int64]index.Entry) []byte {
	firstID, _ := idsOf(pageNumber)
	data := make([]byte, 2)
	var lanes [Lanes][]byte
	for _, id := range slices.Sorted(maps.Keys(outlines)) {
		outline := outlines[id]
		if outline == nil {
			continue
		}
		lane := shortest(&lanes)
		lanes[lane] = append(lanes[lane], outline...)
		data = binary.LittleEndian.AppendUint16(data, uint16(id-firstID))
		data = append(data, uint8(lane))
		data = binary.LittleEndian.AppendUint32(data, uint32(len(outline)/stepSize))
	}
	if len(data) == 2 {
		return nil
	}
	binary.LittleEndian.PutUint16(data, uint16(len(data)/placeSize))
	longest := slices.MaxFunc(lanes[:], func(a, b []byte) int { return len(a) - len(b) })
	columns := make([]byte, len(longest)*Lanes)
	for lane, bytes := range lanes {
		for i, b := range bytes {
			columns[i*Lanes+lane] = b
		}
	}
	return append(data, columns...)
}

func shortest(lanes *[Lanes][]byte) (best int) {
	for lane := range lanes {
		if len(lanes[lane]) < len(lanes[best]) {
			best = lane
		}
	}
	return best
}
