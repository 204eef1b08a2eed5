package db

import (
	"fmt"
	"slices"

	"github.com/folkdb/folkdb/internal/files"
	"github.com/folkdb/folkdb/melody"
)

// A merger decides what each record of one import is to the stored tunes.
type merger struct {
	*writer
	replaced  func(by melody.Record, old melody.Tune)
	wasEmpty  bool
	lastID    int64              // before the import
	names     map[int64]bool     // hashes of the names met, while wasEmpty
	claimed   map[int64]bool     // older tunes that a record has already stood for
	retitled  map[string][]int64 // the tunes with a corrected title, by titleKey; nil until needed
	inherited map[string]string  // stored signatures, by those that their tunes would get now; nil until needed
	holders   files.Holders
	sounds    sounds
	tape      *openTape
	removed   int
}

// newMerger takes ImportOptions.Replaced, which may be nil.
func newMerger(w *writer, replaced func(melody.Record, melody.Tune)) *merger {
	if replaced == nil {
		replaced = func(melody.Record, melody.Tune) {}
	}
	return &merger{
		writer: w, replaced: replaced, wasEmpty: w.state.Tunes == 0, lastID: w.state.LastID,
		names: map[int64]bool{}, claimed: map[int64]bool{}, holders: files.Holders{},
	}
}

func (m *merger) merge(in *incoming) (Outcome, error) {
	if in.Err != nil {
		return Failed, nil
	}
	t := &in.Tune
	if t.Sound != nil {
		return m.mergeSound(in)
	}
	if m.wasEmpty { // a name not met before needs no look-up
		name := hash([]byte(titleKey(t.Signature, t.Title())))
		if !m.names[name] {
			m.names[name] = true
			return Added, m.add(in)
		}
	}
	if err := m.inheritSignature(in); err != nil {
		return 0, err
	}
	twins, err := m.titled(in, t.Signature, bySignature+" AND notes_hash = ?3", in.row.notesHash)
	if err != nil {
		return 0, err
	}
	if twin, found := m.likeliestTwin(in, twins); found {
		return m.mergeTwin(in, twin)
	}
	var others []candidate
	if in.madeUp { // its signature changes with its notes, so only its place tells
		others, err = m.titled(in, in.Origin, "made_up AND origin = ?1")
	} else {
		others, err = m.titled(in, t.Signature, bySignature)
	}
	if err != nil {
		return 0, err
	}
	outcome := Added
	if len(twins) > 0 || len(others) > 0 && !in.madeUp {
		outcome = Namesake
	}
	others = slices.DeleteFunc(others, func(c candidate) bool { return m.taken(c.id) || !m.mayChangeNotes(in, c) })
	changed, err := m.closest(in, others)
	switch {
	case err != nil:
		return 0, err
	case changed.id != 0:
		in.keepCollection(changed.placed, sameSource(in, changed))
		// If only the reader has changed, as far as is known, links to the tune must hold.
		if in.madeUp && in.source.sourceHash != 0 && (changed.sourceHash == 0 || changed.sourceHash == in.source.sourceHash) {
			t.Signature = changed.signature
			in.inherited = true
		}
		return Updated, m.replace(changed.id, in)
	case outcome == Added && !m.wasEmpty:
		if err := m.noteNewTitle(in); err != nil {
			return 0, err
		}
	}
	return outcome, m.add(in)
}

// noteNewTitle warns if a file that was imported before now gives a tune another
// title, which by the rules makes it a second tune.
func (m *merger) noteNewTitle(in *incoming) error {
	key, where := in.Tune.Signature, "signature = ?1 COLLATE NOCASE"
	shared := "this signature"
	if in.madeUp {
		key, where = in.Origin, "made_up AND origin = ?1"
		shared = "this place in the file"
	}
	same, err := m.candidates("id IN (SELECT id FROM tunes WHERE "+where+fewCandidates+") AND notes_hash = ?2", key, in.row.notesHash)
	i := slices.IndexFunc(same, func(c candidate) bool { return sameSource(in, c) && !m.taken(c.id) })
	if i >= 0 {
		in.Warnings = append(in.Warnings, melody.Warning{Line: in.Line, Text: fmt.Sprintf(
			"tune #%d has %s and these notes under another title; if this corrects it, remove the new tune and use folkdb edit", same[i].id, shared)})
	}
	return err
}

// likeliestTwin picks the tune that a record is, from those with its name and its
// notes. Each collection may have its own.
func (m *merger) likeliestTwin(in *incoming, twins []candidate) (twin candidate, found bool) {
	for _, is := range []func(candidate) bool{
		func(c candidate) bool { return c.isIn(in.Tune.Collection) },
		func(c candidate) bool { return sameSource(in, c) },
		func(c candidate) bool { return m.hasMoved(in, c) },
		func(c candidate) bool { // neither the user nor the two records put them apart
			return !in.CollectionChosen && (c.chosen || !catalogued(in, c) || in.Tune.Collection == "" || c.collection == "")
		},
	} {
		if i := slices.IndexFunc(twins, is); i >= 0 {
			return twins[i], true
		}
	}
	return candidate{}, false
}

// mergeTwin handles a record with the name and the notes of a stored tune.
func (m *merger) mergeTwin(in *incoming, twin candidate) (Outcome, error) {
	moved := m.hasMoved(in, twin)
	isSource := sameSource(in, twin) || moved
	mayReplace := isSource || catalogued(in, twin) && (twin.isIn(in.Tune.Collection) || twin.collection == "")
	in.keepCollection(twin.placed, sameSource(in, twin) || twin.collection == "" && mayReplace)
	in.Tune.ID = twin.id
	if m.taken(twin.id) {
		return Repeat, nil
	}
	if twin.recordHash == in.row.recordHash {
		m.claimed[twin.id] = true
		if moved {
			if err := m.exec("UPDATE tunes SET origin = ? WHERE id = ?", in.Origin, twin.id); err != nil {
				return 0, err
			}
		}
		return m.renewSource(in, twin, isSource)
	}
	if twin.corrected && !isSource { // an export has the corrections, and is no new source
		stored, err := m.revisable(twin.id)
		if err != nil || slices.Equal(stored.before.Fields, in.Tune.Fields) {
			return Unchanged, err
		}
		mayReplace = mayReplace && !stored.isQuotedBy(in.Tune)
	}
	if !mayReplace {
		return Repeat, nil
	}
	return Updated, m.replace(twin.id, in)
}

// renewSource handles a record that says all that the table tunes does of its twin,
// but may be written otherwise. A copy in another file does not displace the source.
func (m *merger) renewSource(in *incoming, twin candidate, isSource bool) (Outcome, error) {
	hadSource := twin.sourceHash != 0
	switch {
	case twin.sourceHash == in.source.sourceHash && twin.writtenHash == in.source.writtenHash,
		in.source.sourceHash == 0,
		!isSource && (hadSource || twin.format != in.Format):
		return Unchanged, nil
	case hadSource && twin.sourceHash != in.source.sourceHash:
		old, err := m.tune(twin.id)
		if err != nil {
			return 0, err
		}
		m.replaced(in.Record, old)
	}
	return Updated, m.putSource(twin.id, in)
}

// taken reports whether an earlier record of this import stands for a tune.
func (m *merger) taken(id int64) bool { return id > m.lastID || m.claimed[id] }

// mayChangeNotes reports whether a record with the name of a stored tune, but other
// notes, may replace it. One that is meant for another collection may not.
func (m *merger) mayChangeNotes(in *incoming, c candidate) bool {
	switch {
	case c.isIn(in.Tune.Collection):
		return sameSource(in, c) || catalogued(in, c)
	case sameSource(in, c):
		return !in.CollectionChosen || !c.chosen
	}
	return catalogued(in, c) && !in.CollectionChosen && c.chosen && m.isGone(c)
}

// closest gives the candidate that the record is most likely a change of, or one
// with no id. One from another file must have at least half of the same melody.
func (m *merger) closest(in *incoming, candidates []candidate) (best candidate, err error) {
	const sameMelody = 0.5
	most := -1.0
	for _, c := range candidates {
		t, err := m.tune(c.id)
		if err != nil {
			return best, err
		}
		likeness := resemblance(in.Tune, t)
		if likeness > most && (likeness >= sameMelody || sameSource(in, c)) {
			best = c
			most = likeness
		}
	}
	return best, nil
}

// resemblance is 1 less the edit distance of two tunes' first degrees, as a
// share of the longer.
func resemblance(a, b melody.Tune) float64 {
	const compared = 200 // notes: more than most tunes have, and a bound on the work
	x := a.Notes[:min(len(a.Notes), compared)]
	y := b.Notes[:min(len(b.Notes), compared)]
	shift := b.Tonic.Pitch() - a.Tonic.Pitch()
	row := make([]int, len(y)+1)
	for j := range row {
		row[j] = j
	}
	for i, from := range x {
		diagonal := row[0]
		row[0] = i + 1
		for j, to := range y {
			paired := diagonal
			if melody.Class(from.Pitch+shift-to.Pitch) != 0 {
				paired++
			}
			diagonal = row[j+1]
			row[j+1] = min(paired, row[j]+1, row[j+1]+1)
		}
	}
	return 1 - float64(row[len(y)])/float64(max(len(x), len(y)))
}

func (m *merger) add(in *incoming) error {
	in.Tune.ID = m.state.LastID + 1
	if m.state.Tunes == largeCacheTunes {
		if err := m.exec(largeCache); err != nil {
			return err
		}
	}
	return m.insert(in.Tune.ID, in)
}

// replace puts a record in the place of a stored tune, whose corrections it takes
// over. A recording also keeps its signature.
func (m *merger) replace(id int64, in *incoming) error {
	old, err := m.revisable(id)
	if err != nil {
		return err
	}
	in.Tune.ID = id
	m.claimed[id] = true
	old.carryOver(in.corrected())
	onlyHeardAfresh := false
	if in.Tune.Sound != nil && old.before.Sound != nil {
		in.Tune.Signature = old.before.Signature
		onlyHeardAfresh = sameText(old.source, in.Tune) && sameSpan(*in.Tune.Sound, *old.before.Sound)
	}
	if !onlyHeardAfresh {
		m.replaced(in.Record, old.before)
	}
	if err := m.remove(id); err != nil {
		return err
	}
	return m.insert(id, in)
}
