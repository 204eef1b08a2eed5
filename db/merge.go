package db

import (
	"slices"

	"github.com/folkdb/folkdb/internal/index"
)

// A merger decides what each record of one import is to the stored tunes.
type merger struct {
	*writer
	wasEmpty bool
	lastID   int64          // before the import
	names    map[int64]bool // hashes of the names met, while wasEmpty
	claimed  map[int64]bool // older tunes that a record has already stood for
}

func newMerger(w *writer) *merger {
	return &merger{w, w.state.Tunes == 0, w.state.LastID, map[int64]bool{}, map[int64]bool{}}
}

// A candidate is a stored tune that a record may be.
type candidate struct {
	id, recordHash             int64
	format, origin, collection string
}

func (m *merger) merge(in *incoming) (Outcome, error) {
	t := &in.Tune
	if m.wasEmpty { // a name not met before needs no look-up
		name := hash([]byte(t.Signature + "\x00" + t.Title()))
		if !m.names[name] {
			m.names[name] = true
			return Added, m.add(in)
		}
	}
	const named = "signature = ?1 COLLATE NOCASE AND signature = ?1 AND title = ?2"
	twins, err := m.candidates(named+" AND notes_hash = ?3", t.Signature, t.Title(), in.row.notesHash)
	if err != nil {
		return 0, err
	}
	if len(twins) > 0 {
		return m.mergeTwin(in, twins[0])
	}
	var others []candidate
	if in.madeUp { // its signature changes with its notes, so only its place tells
		others, err = m.candidates("made_up AND origin = ?1 AND title = ?2", in.Origin, t.Title())
	} else {
		others, err = m.candidates(named, t.Signature, t.Title())
	}
	if err != nil {
		return 0, err
	}
	outcome := Added
	if len(others) > 0 && !in.madeUp {
		outcome = Namesake
	}
	others = slices.DeleteFunc(others, func(c candidate) bool {
		return m.taken(c.id) || !sameSource(in, c) && !(catalogued(in, c) && c.collection == t.Collection)
	})
	if len(others) == 0 {
		return outcome, m.add(in)
	}
	id, err := m.closest(in, others)
	if err != nil {
		return 0, err
	}
	return Updated, m.replace(id, in)
}

// mergeTwin handles a record with the name and the notes of a stored tune.
func (m *merger) mergeTwin(in *incoming, twin candidate) (Outcome, error) {
	in.Tune.ID = twin.id
	switch {
	case m.taken(twin.id):
		return Repeat, nil
	case twin.recordHash == in.row.recordHash:
		m.claimed[twin.id] = true
		return Unchanged, nil
	case sameSource(in, twin) || catalogued(in, twin):
		return Updated, m.replace(twin.id, in)
	}
	return Repeat, nil
}

func (m *merger) taken(id int64) bool { return id > m.lastID || m.claimed[id] }

func sameSource(in *incoming, c candidate) bool { return in.Origin != "" && in.Origin == c.origin }

// catalogued reports whether both come from formats in which a title and a
// signature name one tune, whichever file holds it.
func catalogued(in *incoming, c candidate) bool {
	trusted := []string{"esac", "json", ""}
	return !in.madeUp && slices.Contains(trusted, in.Format) && slices.Contains(trusted, c.format)
}

func (m *merger) candidates(where string, args ...any) ([]candidate, error) {
	s, err := m.prepared("SELECT id, record_hash, format, origin, collection FROM tunes WHERE " + where + " LIMIT 32")
	if err != nil {
		return nil, err
	}
	rows, err := s.QueryContext(m.ctx, args...)
	return collect(rows, err, func(c *candidate) error {
		return rows.Scan(&c.id, &c.recordHash, &c.format, &c.origin, &c.collection)
	})
}

// closest picks the candidate that shares the most n-grams with the record.
func (m *merger) closest(in *incoming, candidates []candidate) (int64, error) {
	if len(candidates) == 1 {
		return candidates[0].id, nil
	}
	own := map[index.Term]bool{}
	for _, term := range index.Terms(nil, in.derived.entry.Sketch()) {
		own[term] = true
	}
	best, most := int64(0), -1
	for _, c := range candidates {
		t, err := m.tune(c.id)
		if err != nil {
			return 0, err
		}
		shared := slices.DeleteFunc(index.Terms(nil, index.NewEntry(t).Sketch()), func(term index.Term) bool { return !own[term] })
		if len(shared) > most {
			best, most = c.id, len(shared)
		}
	}
	return best, nil
}

func (m *merger) add(in *incoming) error {
	in.Tune.ID = m.state.LastID + 1
	return m.insert(in.Tune.ID, in)
}

func (m *merger) replace(id int64, in *incoming) error {
	in.Tune.ID, m.claimed[id] = id, true
	if err := m.remove(id); err != nil {
		return err
	}
	return m.insert(id, in)
}
