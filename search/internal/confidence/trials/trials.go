// Package trials runs real queries through package search, and keeps what each
// matcher found. Confidence is fitted to one half of them and measured on the other.
package trials

import (
	"context"
	"hash/crc32"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/formats"
	"github.com/folkdb/folkdb/internal/cores"
	"github.com/folkdb/folkdb/internal/study"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/search"
	"github.com/folkdb/folkdb/search/internal/confidence"
)

// A Trial is one query, with the findings of each matcher that was asked.
type Trial struct {
	Suite    string
	Wanted   map[int64]bool // the tunes that its table names; none for talk
	Right    map[int64]bool // those, and the close variants of them that were found
	Findings []confidence.Findings
}

// Absent gives the trial as it would be without the right tunes in the collection.
func (t Trial) Absent() Trial {
	absent := Trial{Suite: t.Suite}
	for _, f := range t.Findings {
		f.List = slices.DeleteFunc(slices.Clone(f.List), func(one confidence.Finding) bool { return t.Right[one.ID] })
		absent.Findings = append(absent.Findings, f)
	}
	return absent
}

// A Half is every query of some of the singers, recordings, tapes and tunes.
type Half uint32

// The halves.
const (
	Fitted Half = iota
	HeldOut
)

func (h Half) has(group string) bool { return Half(crc32.ChecksumIEEE([]byte(group))%2) == h }

// Run gives the trials of a half, in some two minutes of one core.
func (h Half) Run() ([]Trial, error) {
	var all []Trial
	for _, run := range []func() ([]Trial, error){h.typed, h.sounds, h.rooms, h.takes, h.dances} {
		more, err := run()
		if err != nil {
			return nil, err
		}
		all = append(all, more...)
	}
	return all, nil
}

// listed leaves rivals in a list from which a song's ten takes are removed.
const listed = 20

// A query searches in a context that observes it.
type query struct {
	suite  string
	wanted map[int64]bool
	search func(context.Context) error
}

func (c *collection) runAll(queries []query) ([]Trial, error) {
	all := make([]Trial, len(queries))
	return all, cores.All(context.Background(), len(queries), func(i int) error {
		t := &all[i]
		*t = Trial{Suite: queries[i].suite, Wanted: queries[i].wanted, Right: maps.Clone(queries[i].wanted)}
		return queries[i].search(confidence.Observed(context.Background(), func(f confidence.Findings) {
			f.List = f.List[:min(len(f.List), listed)]
			t.Findings = append(t.Findings, f)
			for _, one := range f.List {
				t.Right[one.ID] = t.Right[one.ID] || c.isVariant(one.ID, t.Wanted)
			}
		}))
	})
}

// isVariant reports whether a score is a close variant of a wanted one. Collections
// have many a tune again under another name.
func (c *collection) isVariant(id int64, wanted map[int64]bool) bool {
	const closeVariant = 0.65
	for other := range wanted {
		if c.tunes[id].Recording {
			break
		}
		if a, err := search.Compare(c.tunes[other], c.tunes[id]); err == nil && a.Score >= closeVariant {
			return true
		}
	}
	return false
}

// A collection is a database in memory.
type collection struct {
	*search.Searcher
	tunes  map[int64]melody.Tune
	byName map[string][]int64 // by source file, and by signature
}

// newCollection imports paths of the reference data, or absolute ones.
func newCollection(names ...string) (*collection, error) {
	var paths []string
	for _, path := range names {
		if !filepath.IsAbs(path) {
			var err error
			if path, err = study.Path(path); err != nil {
				return nil, err
			}
		}
		paths = append(paths, path)
	}
	d, err := db.InMemory(context.Background())
	if err != nil {
		return nil, err
	}
	c := &collection{search.New(d), map[int64]melody.Tune{}, map[string][]int64{}}
	_, err = d.Import(context.Background(), formats.Read(paths...), db.ImportOptions{Report: func(r melody.Record, _ db.Outcome) {
		if r.Tune.ID != 0 {
			c.tunes[r.Tune.ID] = r.Tune
			for _, name := range []string{filepath.Base(r.File), r.Tune.Signature} {
				c.byName[name] = append(c.byName[name], r.Tune.ID)
			}
		}
	}})
	return c, err
}

// named gives the tunes of some names, which are parted by commas.
func (c *collection) named(names string) map[int64]bool {
	ids := map[int64]bool{}
	for name := range strings.SplitSeq(names, ",") {
		for _, id := range c.byName[name] {
			ids[id] = true
		}
	}
	return ids
}

// few gives a small collection that has the right tunes, for a seed.
func (c *collection) few(right map[int64]bool, seed int) []int64 {
	const others = 30
	ids := slices.Collect(maps.Keys(right))
	for i := range others {
		ids = append(ids, int64(1+(seed*others+i)*7%len(c.tunes)))
	}
	return ids
}
