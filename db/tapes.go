package db

import (
	"context"
	"database/sql"
	"errors"

	"github.com/folkdb/folkdb/melody"
)

// Tape gives the track list of the file with a melody.SoundFile.Hash, or
// ErrNotFound if no piece of it is stored. A stretch has its piece's title where
// that was corrected, and names no tune that is gone.
func (d *DB) Tape(ctx context.Context, sha256 string) (melody.Tape, error) {
	tape, err := readTape(ctx, d.sql, sha256)
	return tape.Tape, err
}

type storedTape struct {
	melody.Tape
	id int64
}

func readTape(ctx context.Context, q querier, sha256 string) (storedTape, error) {
	var t storedTape
	f := &t.File
	err := q.QueryRowContext(ctx, "SELECT id, title, origin, sha256, sound_hash, bytes, format, seconds, withheld FROM tapes WHERE sha256 = ?", sha256).
		Scan(&t.id, &t.Title, &f.Path, &f.Hash, &f.SoundHash, &f.Size, &f.Format, &f.Seconds, &f.Withheld)
	if errors.Is(err, sql.ErrNoRows) {
		return t, ErrNotFound
	}
	if err != nil {
		return t, explain(err)
	}
	rows, err := q.QueryContext(ctx, `SELECT number, start_second, end_second, kind, iif(u.title <> piece.title, piece.title, s.title),
			coalesce(score.id, 0), iif(score.id IS NULL AND score_id, 0, confidence), repeats, coalesce(piece.id, 0)
		FROM stretches s LEFT JOIN tunes score ON score.id = score_id LEFT JOIN tunes piece ON piece.id = piece_id
		LEFT JOIN uncorrected u ON u.tune_id = piece_id WHERE tape_id = ? ORDER BY number`, t.id)
	places := map[int]int{} // by stored number, since private pieces leave gaps
	t.Stretches, err = collect(rows, err, func(s *melody.Stretch) error {
		var number int
		err := rows.Scan(&number, &s.Start, &s.End, &s.Kind, &s.Title, &s.Score, &s.Confidence, &s.Repeats, &s.Piece)
		s.Repeats = places[s.Repeats]
		places[number] = len(places) + 1
		return err
	})
	return t, err
}

// Performances gives the pieces of tapes on which a score is performed, by rising id.
func (d *DB) Performances(ctx context.Context, score int64) ([]melody.Tune, error) {
	ids, err := scanIDs(d.sql.QueryContext(ctx, `SELECT piece_id FROM stretches CROSS JOIN tunes ON id = piece_id
		WHERE score_id = (SELECT id FROM tunes WHERE id = ?) ORDER BY piece_id`, score))
	if err != nil {
		return nil, err
	}
	return d.Tunes(ctx, ids)
}

// putTape stores a tape and its list, in place of any with its id. The id 0 adds one.
func (w *writer) putTape(t storedTape) error {
	f := t.File
	err := w.exec("INSERT OR REPLACE INTO tapes VALUES (nullif(?, 0),?,?,?,?,?,?,?,?)",
		t.id, t.Title, f.Path, f.Hash, f.SoundHash, f.Size, f.Format, f.Seconds, f.Withheld)
	if err != nil {
		return err
	}
	if err := w.exec("DELETE FROM stretches WHERE tape_id = ?", t.id); err != nil {
		return err
	}
	for i, s := range t.Stretches {
		err := w.exec("INSERT INTO stretches SELECT id,?,?,?,?,?,?,?,?,? FROM tapes WHERE sha256 = ?",
			i+1, s.Start, s.End, string(s.Kind), s.Title, s.Score, s.Confidence, s.Repeats, s.Piece, f.Hash)
		if err != nil {
			return err
		}
	}
	return nil
}

// withholdPrivatePieces takes the private ones among some tunes that are about to be
// removed off their tapes' lists. Their sound stays in the files, so those are
// withheld for as long as the tapes are stored.
func (w *writer) withholdPrivatePieces(ids []int64) error {
	const private = "piece_id IN (SELECT value FROM json_each(?)) AND piece_id IN (" + matchingWords + ")"
	list := jsonList(ids, 1)
	_, err := w.tx.ExecContext(w.ctx, "UPDATE tapes SET withheld = 1 WHERE id IN (SELECT tape_id FROM stretches WHERE "+private+")", list, privateWord)
	if err == nil {
		_, err = w.tx.ExecContext(w.ctx, "DELETE FROM stretches WHERE "+private, list, privateWord)
	}
	return err
}

// dropEmptyTapes deletes the tapes of which no piece is left.
func (w *writer) dropEmptyTapes() error {
	_, err := w.tx.ExecContext(w.ctx, `DELETE FROM tapes WHERE sha256 NOT IN (SELECT sha256 FROM recordings WHERE end_second > 0);
		DELETE FROM stretches WHERE tape_id NOT IN (SELECT id FROM tapes)`)
	return err
}
