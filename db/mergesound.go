package db

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/folkdb/folkdb/internal/soundfile"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/sound"
)

// A storedSound is what tells a recording from others: not its notes, which are
// an estimate, but its file.
type storedSound struct {
	melody.SoundFile
	placed
	id           int64
	version      int  // of its features
	hasStrengths bool // which those of format 4 lack
}

// KnownSounds lets the reader of an import spare the analysis of recordings that
// are stored already. Give it to the import in ImportOptions, and its method Has to
// the reader.
type KnownSounds struct {
	hashes map[string]bool
}

// Has reports whether the import needs no more of a file than its Path, Size and
// Hash. It is safe for concurrent use.
func (k *KnownSounds) Has(file melody.SoundFile) bool { return k.hashes[file.Hash] }

// sounds indexes the stored recordings. A hash leads to several if they are the
// pieces of a tape. Hashes that a file had earlier in the import still lead to it.
type sounds struct {
	byID   map[int64]storedSound
	byHash map[string][]int64 // of the file, and of its sound
	byPath map[string]int64
	// unhashed has those from before sounds had a hash, by their length.
	unhashed map[int64][]int64
}

func milliseconds(file melody.SoundFile) int64 { return int64(math.Round(1000 * file.Seconds)) }

func (s sounds) put(stored storedSound) {
	s.byID[stored.id] = stored
	for _, hash := range []string{stored.Hash, stored.SoundHash} {
		if hash != "" && !slices.Contains(s.byHash[hash], stored.id) {
			s.byHash[hash] = append(s.byHash[hash], stored.id)
		}
	}
	if stored.Path != "" {
		s.byPath[stored.Path] = stored.id
	}
}

func (s sounds) drop(id int64) { delete(s.byID, id) }

// of gives the recordings with a file's bytes or, failing that, with its sound.
func (s sounds) of(file melody.SoundFile) []storedSound {
	if found := s.withIDs(s.byHash[file.Hash]); len(found) > 0 {
		return found
	}
	return s.withIDs(s.byHash[file.SoundHash])
}

func (s sounds) withIDs(ids []int64) []storedSound {
	var found []storedSound
	for _, id := range ids {
		if stored, ok := s.byID[id]; ok {
			found = append(found, stored)
		}
	}
	return found
}

// loadSounds reads which recordings are stored, and tells known, which may be nil.
func (m *merger) loadSounds(known *KnownSounds) error {
	rows, err := m.tx.QueryContext(m.ctx, `SELECT id, version, origin, sha256, sound_hash, bytes, seconds, start_second, end_second, `+placedColumns+`,
		(SELECT typeof(strengths) <> 'null' FROM recording_features f WHERE f.tune_id = id)
		FROM recordings r CROSS JOIN tunes t ON id = r.tune_id LEFT JOIN uncorrected u ON u.tune_id = id ORDER BY id`)
	all, err := collect(rows, err, func(s *storedSound) error {
		return rows.Scan(&s.id, &s.version, &s.Path, &s.Hash, &s.SoundHash, &s.Size, &s.Seconds, &s.Start, &s.End, &s.collection, &s.shownCollection, &s.chosen, &s.hasStrengths)
	})
	m.sounds = sounds{map[int64]storedSound{}, map[string][]int64{}, map[string]int64{}, map[int64][]int64{}}
	hashes := map[string]bool{}
	for _, stored := range all {
		m.sounds.put(stored)
		if stored.SoundHash == "" && !stored.IsPiece() {
			length := milliseconds(stored.SoundFile)
			m.sounds.unhashed[length] = append(m.sounds.unhashed[length], stored.id)
		}
		hashes[stored.Hash] = stored.IsPiece() || stored.version == sound.FingerprintVersion && stored.hasStrengths
	}
	if known != nil {
		known.hashes = hashes
	}
	return err
}

// mergeSound handles a recording. It is the stored one with the same sound, and
// never one with other sound, whatever their files are called.
func (m *merger) mergeSound(in *incoming) (Outcome, error) {
	file := *in.Tune.Sound
	if file.IsPiece() && in.Features != nil {
		return m.mergePiece(in)
	}
	same := m.sounds.of(file)
	switch {
	case len(same) > 0 && same[0].IsPiece():
		return m.mergeSplitFile(in, same)
	case len(same) > 0:
		return m.mergeSameSound(in, same[0])
	case in.Features == nil && len(in.Tune.Notes) > 0: // as when copied from another database
		in.Tune.Sound = nil
		return m.merge(in)
	case in.Features == nil:
		in.Err = errors.New("the recording was not analysed, and is not stored; import it again")
		return Failed, nil
	}
	for _, older := range m.sounds.withIDs(m.sounds.unhashed[milliseconds(file)]) {
		retagged, err := m.wasRetagged(in, older)
		if err != nil {
			return 0, err
		}
		if retagged {
			return m.mergeSameSound(in, older)
		}
	}
	if older, found := m.sounds.byID[m.sounds.byPath[file.Path]]; found && older.Path == file.Path {
		in.Warnings = append(in.Warnings, melody.Warning{Text: fmt.Sprintf(
			"recording #%d had this file's name, but other sound; both are kept. To play it, import its file from where that is now", older.id)})
	}
	return Added, m.addSound(in)
}

// wasRetagged reports whether a file is that of a recording of the same length
// whose sound has no hash. What was heard in them must tell.
func (m *merger) wasRetagged(in *incoming, older storedSound) (retagged bool, err error) {
	if older.SoundHash != "" || m.taken(older.id) {
		return false, nil
	}
	err = recordingFeatures(m.ctx, m.tx, []int64{older.id}, true, func(_ int64, f melody.SoundFeatures) error {
		retagged = bytes.Equal(f.Curve, in.Features.Curve) || bytes.Equal(f.Chroma, in.Features.Chroma)
		return nil
	})
	return retagged && soundfile.Check(older.SoundFile) != nil, err
}

// mergeSameSound handles a file with the sound of a stored recording.
func (m *merger) mergeSameSound(in *incoming, stored storedSound) (Outcome, error) {
	file := *in.Tune.Sound
	elsewhere := file.Path != stored.Path && file.Path != ""
	retagged := file.Hash != stored.Hash
	isCopy := m.taken(stored.id) || elsewhere && soundfile.Check(stored.SoundFile) == nil || retagged && file.Path == ""
	// A stream, like a file that has moved, has no folder to name a collection.
	in.keepCollection(stored.placed, file.Path == stored.Path)
	if !isCopy && file.Path != "" && in.Features != nil && (retagged || in.Features.Version != stored.version || !stored.hasStrengths && len(in.Features.Strengths) > 0) {
		return Updated, m.replaceSound(stored, in)
	}
	collection := in.Tune.Collection
	outcome := Repeat
	if !isCopy {
		outcome = Unchanged
		m.claimed[stored.id] = true
		if elsewhere || collection != stored.collection {
			outcome = Updated
			stored.Path = cmp.Or(file.Path, stored.Path)
			m.sounds.put(stored)
			if err := m.moveSound(in, stored); err != nil {
				return 0, err
			}
		}
	}
	var err error
	in.Tune, err = m.tune(stored.id)
	return outcome, err
}

// moveSound stores a recording's new path, and the collection of a record.
func (m *merger) moveSound(in *incoming, stored storedSound) error {
	if err := m.exec("UPDATE tunes SET origin = ? WHERE id = ?", stored.Path, stored.id); err != nil {
		return err
	}
	if in.Tune.Collection == stored.collection {
		return nil
	}
	return m.chooseCollection(stored.id, in.Tune.Collection)
}

// chooseCollection puts a stored recording in another collection, as its import asks.
func (m *merger) chooseCollection(id int64, collection string) error {
	r, err := m.revisable(id)
	if err != nil {
		return err
	}
	if r.source.Collection == r.before.Collection { // else its correction holds
		r.after.Collection = collection
	}
	r.source.Collection = collection
	m.replaced(melody.Record{File: r.before.Sound.Path, Tune: r.after}, r.before)
	return errors.Join(m.revise([]revised{r}), m.exec("UPDATE tunes SET collection_chosen = 1 WHERE id = ?", id))
}

func (m *merger) addSound(in *incoming) error {
	err := m.add(in)
	m.noteSound(in)
	return err
}

func (m *merger) replaceSound(older storedSound, in *incoming) error {
	err := m.replace(older.id, in)
	m.noteSound(in)
	return err
}

func (m *merger) noteSound(in *incoming) {
	t := in.Tune
	m.sounds.put(storedSound{*t.Sound, placed{t.Collection, t.Collection, in.CollectionChosen}, t.ID, in.Features.Version, len(in.Features.Strengths) > 0})
}
