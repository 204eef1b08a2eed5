package sheet

import (
	"context"
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/internal/table"
	"github.com/folkdb/folkdb/melody"
)

// An index finds tunes by the names that a sheet has for them.
type index struct {
	tunes               map[int64]melody.Tune // without their melodies
	bySignature, byFile map[string][]int64    // by folded name
}

func folded(name string) string { return strings.ToUpper(norm.NFKC.String(name)) }

func newIndex(ctx context.Context, d *db.DB) (index, error) {
	x := index{map[int64]melody.Tune{}, map[string][]int64{}, map[string][]int64{}}
	add := func(to map[string][]int64, name string, id int64) {
		if name != "" {
			to[name] = append(to[name], id)
		}
	}
	ids, err := d.Select(ctx, db.Filter{})
	if err != nil {
		return x, err
	}
	for t, err := range d.Entries(ctx, ids) {
		if err != nil {
			return x, err
		}
		x.tunes[t.ID] = t
		add(x.bySignature, folded(t.Signature), t.ID)
		file := folded(t.File)
		add(x.byFile, file, t.ID)
		if ending := path.Ext(file); ending != "" {
			add(x.byFile, strings.TrimSuffix(file, ending), t.ID)
		}
	}
	return x, nil
}

// withSignature heeds case only where it tells tunes apart, as it does Q0155a and Q0155A.
func (x index) withSignature(name string) []int64 {
	return x.narrowed(x.bySignature[folded(name)], func(t melody.Tune) bool { return t.Signature == name })
}

// fromFile takes a name with or without its folder and its ending.
func (x index) fromFile(name string) []int64 {
	name = path.Base(strings.ReplaceAll(name, `\`, "/"))
	return x.narrowed(x.byFile[folded(name)], func(t melody.Tune) bool { return t.File == name })
}

// narrowed gives those of some tunes that pass a test, or all if none does.
func (x index) narrowed(ids []int64, passes func(melody.Tune) bool) []int64 {
	const mostNamesakes = 20 // more are the tunes of a book, which no test of their name tells apart
	if len(ids) < 2 || len(ids) > mostNamesakes {
		return ids
	}
	if passed := slices.DeleteFunc(slices.Clone(ids), func(id int64) bool { return !passes(x.tunes[id]) }); len(passed) > 0 {
		return passed
	}
	return ids
}

// named takes a signature or else a file.
func (x index) named(name string) []int64 {
	if ids := x.withSignature(name); len(ids) > 0 {
		return ids
	}
	return x.fromFile(name)
}

// The keys of a sheet are the columns that name its tunes. Each is -1 if there is none.
type keys struct {
	id, signature, file int
	other               int // holds signatures or files, under a heading of the archive's own
}

func keysIn(heading []string) keys {
	return keys{
		id:        table.Column(heading, "id", "tuneid"),
		signature: table.Column(heading, "signature"),
		file:      table.Column(heading, "file", "filename", "sourcefile"),
		other:     -1,
	}
}

func (k keys) columns() []int {
	return slices.DeleteFunc([]int{k.signature, k.file, k.other, k.id}, func(column int) bool { return column < 0 })
}

// find gives the tune that a row names. Ids change when a database is rebuilt,
// and an archive may have its own, so one counts only where nothing else decides.
func (x index) find(r table.Row, k keys) (int64, error) {
	cell := func(column int) string { return table.Unguarded(r.Cell(column)) }
	id, _ := strconv.ParseInt(strings.TrimPrefix(cell(k.id), "#"), 10, 64)
	byID, hasID := x.tunes[id]
	found := [][]int64{x.withSignature(cell(k.signature)), x.fromFile(cell(k.file)), x.named(cell(k.other))}
	isNamed := cell(k.signature) != "" || cell(k.file) != "" || cell(k.other) != ""
	switch {
	case hasID && (!isNamed || cell(k.signature) != "" && isSame(cell(k.signature), byID.Signature)):
		return id, nil
	case !isNamed:
		found = append(found, x.named(cell(k.id)))
	case k.id >= 0 && cell(k.signature) != "" && len(found[0]) == 0 && len(found[1]) > 1:
		found = nil // the file is a book, which has lost this tune
	}
	found = slices.DeleteFunc(found, func(ids []int64) bool { return len(ids) == 0 })
	if len(found) == 0 {
		return 0, fmt.Errorf("%s matches no tune", namesIn(r, k))
	}
	slices.SortFunc(found, func(a, b []int64) int { return len(a) - len(b) })
	ids := found[0]
	for _, others := range found[1:] {
		ids = slices.DeleteFunc(slices.Clone(ids), func(id int64) bool {
			_, both := slices.BinarySearch(others, id)
			return !both
		})
	}
	switch {
	case len(ids) == 0:
		return 0, fmt.Errorf("%s name different tunes", namesIn(r, k))
	case len(ids) > 1:
		return 0, fmt.Errorf("%s matches %d tunes, such as #%d and #%d; add the columns id and signature", namesIn(r, k), len(ids), ids[0], ids[1])
	}
	return ids[0], nil
}

// namesIn quotes what a row calls its tune.
func namesIn(r table.Row, k keys) string {
	var names []string
	for _, column := range k.columns() {
		if r.Cell(column) != "" {
			names = append(names, fmt.Sprintf("%.60q", r.Cell(column)))
		}
	}
	if len(names) == 0 {
		return "a row with no name"
	}
	return strings.Join(names, ", ")
}
