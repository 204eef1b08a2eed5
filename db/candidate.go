package db

import "slices"

// A candidate is a stored tune that a record may be.
type candidate struct {
	placed
	id                                  int64
	recordHash, sourceHash, writtenHash int64
	signature, format, origin           string
	corrected                           bool
}

// placed tells of the collection that a stored tune is in.
type placed struct {
	collection, shownCollection string // as imported, and as corrected
	chosen                      bool   // by the user
}

// placedColumns selects a placed from tunes t and uncorrected u.
const placedColumns = "coalesce(u.collection, t.collection), t.collection, collection_chosen"

func (p placed) isIn(collection string) bool {
	return sameName(p.collection, collection) || sameName(p.shownCollection, collection)
}

// keepCollection leaves a record in the collection of the tune that it stands for,
// unless the user now chooses one. If the user never did, and the record is in a
// place to say, it has its way.
func (in *incoming) keepCollection(stored placed, mayMove bool) {
	if in.CollectionChosen || in.Tune.Collection == stored.collection {
		in.CollectionChosen = in.CollectionChosen || stored.chosen
		return
	}
	if mayMove && (!stored.chosen || stored.collection == "") || in.isEditedCopy() {
		return
	}
	in.Tune.Collection = stored.collection
	in.CollectionChosen = true
	if len(in.Tune.Notes) > 0 {
		in.row = encodeRow(in.Tune)
	}
}

// isEditedCopy reports whether a program has made the record of a stored tune.
func (in *incoming) isEditedCopy() bool { return in.Format == "" && in.Tune.ID != 0 }

func sameSource(in *incoming, c candidate) bool {
	return in.Origin != "" && in.Origin == c.origin || in.isEditedCopy() && in.Tune.ID == c.id
}

// catalogued reports whether both come from formats in which a title and a
// signature name one tune of a collection, whichever file holds it.
func catalogued(in *incoming, c candidate) bool {
	trusted := []string{"esac", "json", ""}
	return !in.madeUp && slices.Contains(trusted, in.Format) && slices.Contains(trusted, c.format)
}

// isGone reports whether a tune came from a file that is no longer there.
func (m *merger) isGone(c candidate) bool { return c.origin != "" && m.holders.Of(c.origin) == nil }

// hasMoved reports whether a record is the source of its twin, in a new place.
func (m *merger) hasMoved(in *incoming, twin candidate) bool {
	isSame := in.Format == twin.format && (twin.sourceHash == 0 || twin.sourceHash == in.source.sourceHash)
	return isSame && in.Origin != "" && in.Origin != twin.origin && !m.taken(twin.id) && m.isGone(twin)
}

// These keep an import linear when thousands of tunes share a name.
const (
	mostCandidates = 32
	fewCandidates  = " LIMIT 32"
)

const bySignature = "signature = ?1 COLLATE NOCASE AND signature = ?1"

func (m *merger) candidates(where string, args ...any) ([]candidate, error) {
	s, err := m.prepared(`SELECT id, record_hash, coalesce(source_hash, 0), coalesce(written_hash, 0), signature, format, origin, u.tune_id NOT NULL, ` + placedColumns + `
		FROM tunes t LEFT JOIN uncorrected u ON u.tune_id = id LEFT JOIN sources s ON s.tune_id = id WHERE ` + where + fewCandidates)
	if err != nil {
		return nil, err
	}
	rows, err := s.QueryContext(m.ctx, args...)
	return collect(rows, err, func(c *candidate) error {
		return rows.Scan(&c.id, &c.recordHash, &c.sourceHash, &c.writtenHash, &c.signature, &c.format, &c.origin, &c.corrected, &c.collection, &c.shownCollection, &c.chosen)
	})
}

// titled gives the tunes that have a record's title, as imported or as corrected,
// and that meet a condition. In that, ?1 is a signature or an origin, and ?3 any more.
func (m *merger) titled(in *incoming, key, where string, more ...any) ([]candidate, error) {
	if err := m.loadRetitled(); err != nil {
		return nil, err
	}
	var found []candidate
	if ids := m.retitled[titleKey(key, in.Tune.Title())]; len(ids) > 0 {
		var err error
		found, err = m.candidates(where+" AND id IN (SELECT value FROM json_each(?2))", append([]any{key, jsonList(ids, 1)}, more...)...)
		if err != nil {
			return nil, err
		}
	}
	others, err := m.candidates(where+" AND t.title = ?2", append([]any{key, in.Tune.Title()}, more...)...)
	return append(found, others...), err
}

func titleKey(signatureOrOrigin, title string) string { return signatureOrOrigin + "\x00" + title }

// inheritSignature gives a record the made-up signature that its tune has kept, if any.
func (m *merger) inheritSignature(in *incoming) error {
	if !in.madeUp {
		return nil
	}
	if m.inherited == nil {
		m.inherited = map[string]string{}
		rows, err := m.tx.QueryContext(m.ctx, "SELECT signature, coalesce(u.title, t.title), notes_hash FROM tunes t LEFT JOIN uncorrected u ON tune_id = id WHERE made_up = 2")
		_, err = collect(rows, err, func(signature *string) error {
			var title string
			var notesHash int64
			err := rows.Scan(signature, &title, &notesHash)
			m.inherited[madeUpSignature(title, notesHash)] = *signature
			return err
		})
		if err != nil {
			return err
		}
	}
	if signature, found := m.inherited[in.Tune.Signature]; found {
		in.Tune.Signature = signature
		in.inherited = true
	}
	return nil
}

func (m *merger) loadRetitled() error {
	if m.retitled != nil {
		return nil
	}
	m.retitled = map[string][]int64{}
	rows, err := m.tx.QueryContext(m.ctx, "SELECT id, u.title, signature, origin, made_up FROM uncorrected u CROSS JOIN tunes t ON id = tune_id WHERE u.title <> t.title")
	_, err = collect(rows, err, func(id *int64) error {
		var title, signature, origin string
		var madeUp bool
		err := rows.Scan(id, &title, &signature, &origin, &madeUp)
		keys := []string{titleKey(signature, title)}
		if madeUp {
			keys = append(keys, titleKey(origin, title))
		}
		for _, key := range keys {
			if len(m.retitled[key]) < mostCandidates {
				m.retitled[key] = append(m.retitled[key], *id)
			}
		}
		return err
	})
	return err
}
