package db

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/folkdb/folkdb/internal/soundfile"
	"github.com/folkdb/folkdb/melody"
)

// A tape comes as a record with its track list, and then one for each piece.

// An openTape is a tape whose pieces are being imported.
type openTape struct {
	storedTape               // as it will be stored
	record     melody.Record // that had the list
	before     melody.Tape   // as it was stored
	older      []storedSound // its stored pieces, or the whole of it as one recording
	revisable  map[int64]revised
	repeat     bool // this import has had the tape already
}

// sameMoment, in seconds, allows for the 75ths in which a cue sheet counts.
const sameMoment = 0.05

func sameSpan(a, b melody.SoundFile) bool {
	return math.Abs(a.Start-b.Start) <= sameMoment && math.Abs(a.End-b.End) <= sameMoment
}

// overlap is how many seconds of their file two recordings share.
func overlap(a, b melody.SoundFile) float64 {
	return min(a.Start+a.Seconds, b.Start+b.Seconds) - max(a.Start, b.Start)
}

// inherits reports whether a piece takes a good part of an older recording.
func inherits(piece, older melody.SoundFile) bool {
	return overlap(older, piece) > min(older.Seconds, piece.Seconds)/2
}

// beginTape handles the record with a tape's list.
func (m *merger) beginTape(in *incoming) error {
	if err := m.endTape(); err != nil {
		return err
	}
	file := in.Tape.File
	tape := &openTape{storedTape: storedTape{Tape: *in.Tape}, record: in.Record, older: m.sounds.of(file)}
	tape.Stretches = slices.Clone(tape.Stretches)
	for i := range tape.Stretches {
		tape.Stretches[i].Piece = 0
	}
	m.tape = tape
	if len(tape.older) == 0 {
		return nil
	}
	tape.repeat = slices.ContainsFunc(tape.older, func(s storedSound) bool { return s.IsPiece() && m.taken(s.id) })
	if tape.repeat {
		return nil
	}
	if tape.older[0].IsPiece() {
		stored, _, err := m.followTape(tape.older, file)
		if err != nil {
			return err
		}
		tape.id = stored.id
		tape.File = stored.File
		tape.before = stored.Tape
	}
	var ids []int64
	for _, s := range tape.older {
		ids = append(ids, s.id)
	}
	var err error
	tape.revisable, err = readRevisable(m.ctx, m.tx, ids)
	return err
}

// followTape gives the stored tape that has some pieces. If its file has moved or
// has other tags now, it makes the tape and the pieces name the new one.
func (m *merger) followTape(pieces []storedSound, file melody.SoundFile) (tape storedTape, followed bool, err error) {
	tape, err = readTape(m.ctx, m.tx, pieces[0].Hash)
	old := tape.File
	isCopy := func() bool { return file.Path != old.Path && soundfile.Check(old) == nil }
	if err != nil || file.Path == "" || file.Path == old.Path && file.Hash == old.Hash || isCopy() {
		return tape, false, err
	}
	tape.File.Path = file.Path
	tape.File.Hash = file.Hash
	tape.File.Size = file.Size
	for _, piece := range pieces {
		piece.Path, piece.Hash, piece.Size = file.Path, file.Hash, file.Size
		m.sounds.put(piece)
	}
	return tape, true, errors.Join(
		m.exec("UPDATE tunes SET origin = ? WHERE id IN (SELECT tune_id FROM recordings WHERE sha256 = ?)", file.Path, old.Hash),
		m.exec("UPDATE recordings SET sha256 = ?, bytes = ? WHERE sha256 = ?", file.Hash, file.Size, old.Hash),
		m.exec("UPDATE tapes SET origin = ?, sha256 = ?, bytes = ? WHERE id = ?", file.Path, file.Hash, file.Size, tape.id))
}

// mergeSplitFile handles a whole file that is stored as pieces, which it leaves so.
func (m *merger) mergeSplitFile(in *incoming, pieces []storedSound) (Outcome, error) {
	tape, changed, err := m.followTape(pieces, *in.Tune.Sound)
	if err != nil {
		return 0, err
	}
	isCopy := in.Tune.Sound.Path != "" && in.Tune.Sound.Path != tape.File.Path
	for _, piece := range pieces {
		if !isCopy && in.CollectionChosen && in.Tune.Collection != piece.collection {
			changed = true
			if err := m.chooseCollection(piece.id, in.Tune.Collection); err != nil {
				return 0, err
			}
		}
	}
	in.Tune, err = m.tune(pieces[0].id)
	switch {
	case isCopy:
		return Repeat, err
	case changed:
		return Updated, err
	}
	return Unchanged, err
}

// mergePiece handles a piece of the open tape. It is the stored piece with which it
// shares most of its time, if there is one.
func (m *merger) mergePiece(in *incoming) (Outcome, error) {
	tape := m.tape
	piece := *in.Tune.Sound
	at := -1
	if tape != nil && tape.record.Tape.File.Hash == piece.Hash {
		at = slices.IndexFunc(tape.Stretches, func(s melody.Stretch) bool { return sameSpan(piece, melody.SoundFile{Start: s.Start, End: s.End}) })
	}
	if at < 0 {
		in.Err = errors.New("the piece does not follow a list of its tape that has it")
		return Failed, nil
	}
	if tape.repeat {
		in.Tune.ID = tape.older[0].id
		return Repeat, nil
	}
	piece.Path, piece.Hash, piece.Size = tape.File.Path, tape.File.Hash, tape.File.Size
	in.Tune.Sound = &piece
	in.Origin = piece.Path
	same := slices.IndexFunc(tape.older, func(s storedSound) bool {
		return s.IsPiece() && !m.claimed[s.id] && overlap(s.SoundFile, piece) > max(s.Seconds, piece.Seconds)/2
	})
	outcome, err := m.storePiece(in, same)
	tape.Stretches[at].Piece = in.Tune.ID
	if outcome == Unchanged { // so a list that was only rounded changes nothing
		tape.Stretches[at].Start = tape.older[same].Start
		tape.Stretches[at].End = tape.older[same].End
	}
	return outcome, err
}

// storePiece adds a piece, or changes the one with an index in the tape's older ones.
func (m *merger) storePiece(in *incoming, same int) (Outcome, error) {
	tape := m.tape
	piece := *in.Tune.Sound
	if same >= 0 {
		older := tape.older[same]
		source := tape.revisable[older.id].source
		in.keepCollection(older.placed, true)
		if sameSpan(older.SoundFile, piece) && older.version == in.Features.Version && sameText(source, in.Tune) {
			in.Tune.ID = older.id
			m.claimed[older.id] = true
			return Unchanged, nil
		}
	} else if len(tape.older) > 0 {
		in.keepCollection(tape.older[0].placed, true)
	}
	// What was said of a recording that is now cut otherwise, such as who sings or
	// that it is private, holds for each piece that takes a good part of it.
	for _, older := range tape.older {
		if inherits(piece, older.SoundFile) {
			tape.revisable[older.id].carryOver(in.corrected(), "title")
		}
	}
	if same >= 0 {
		return Updated, m.replaceSound(tape.older[same], in)
	}
	return Added, m.addSound(in)
}

// endTape removes what the open tape's list no longer has, and stores the list.
func (m *merger) endTape() error {
	tape := m.tape
	m.tape = nil
	if tape == nil || tape.repeat {
		return nil
	}
	hasPieces := slices.ContainsFunc(tape.Stretches, func(s melody.Stretch) bool { return s.Piece != 0 })
	for _, older := range tape.older {
		isListed := slices.ContainsFunc(tape.Stretches, func(s melody.Stretch) bool { return s.Piece == older.id })
		if isListed || !older.IsPiece() && !hasPieces { // a whole recording gives way only to pieces
			continue
		}
		if tape.revisable[older.id].before.Private() && !tape.hasHeir(older.SoundFile) {
			tape.File.Withheld = true // its sound is still in the file
		}
		if err := m.remove(older.id); err != nil {
			return err
		}
		m.sounds.drop(older.id)
		m.removed++
		m.replaced(melody.Record{File: tape.record.File}, tape.revisable[older.id].before)
	}
	if !hasPieces {
		return m.dropEmptyTapes()
	}
	tape.Title = cmp.Or(tape.Title, tape.before.Title)
	if tape.Title == tape.before.Title && slices.EqualFunc(tape.Stretches, tape.before.Stretches, tape.sameStretch) {
		return nil
	}
	return m.putTape(tape.storedTape)
}

// hasHeir reports whether a piece of the new list inherits from an older recording.
func (tape *openTape) hasHeir(older melody.SoundFile) bool {
	return slices.ContainsFunc(tape.Stretches, func(s melody.Stretch) bool {
		return s.Piece != 0 && inherits(melody.SoundFile{Start: s.Start, Seconds: s.End - s.Start}, older)
	})
}

// sameStretch reports whether a line of the new list says what the stored one does.
func (tape *openTape) sameStretch(listed, stored melody.Stretch) bool {
	if r := tape.revisable[stored.Piece]; r.source.Title() != r.before.Title() {
		stored.Title = listed.Title // it was read with its correction
	}
	sameTimes := sameSpan(melody.SoundFile{Start: listed.Start, End: listed.End}, melody.SoundFile{Start: stored.Start, End: stored.End})
	stored.Start, stored.End = listed.Start, listed.End
	stored.Confidence = listed.Confidence // which drifts as the collection grows
	return sameTimes && listed == stored
}
