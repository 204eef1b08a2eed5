package db

import (
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/folkdb/folkdb/catalogue"
	"github.com/folkdb/folkdb/internal/bands"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/sound"
)

// soundColumn is what a row of tunes has in recordings, as JSON, or NULL.
const soundColumn = `CASE tunes.format WHEN '` + recordingFormat + `' THEN (
	SELECT json_object('sha256', sha256, 'bytes', bytes, 'format', r.format, 'seconds', seconds, 'start', start_second, 'end', end_second,
		'withheld', (SELECT withheld FROM tapes WHERE tapes.sha256 = r.sha256))
	FROM recordings r WHERE tune_id = tunes.id) END`

func decodeSound(column sql.NullString, origin string) (*melody.SoundFile, error) {
	if !column.Valid {
		return nil, nil
	}
	var file struct {
		melody.SoundFile
		Hidden int `json:"withheld"`
	}
	err := json.Unmarshal([]byte(column.String), &file)
	file.Path = origin
	file.Withheld = file.Hidden != 0
	return &file.SoundFile, err
}

// A Recording is what search knows of one before it reads its features.
type Recording = catalogue.Recording

// Recordings lists the recordings that have features, by rising id.
func (d *DB) Recordings(ctx context.Context) ([]Recording, error) {
	rows, err := d.sql.QueryContext(ctx, "SELECT tune_id, seconds FROM recordings ORDER BY tune_id")
	return collect(rows, err, func(r *Recording) error { return rows.Scan(&r.ID, &r.Seconds) })
}

// RecordingFeatures calls found with the features of each recording among the
// ids, in that order. Their chroma and strengths, which are most of them, are read only if wanted.
// found must not use the database.
func (d *DB) RecordingFeatures(ctx context.Context, ids []int64, withChroma bool, found func(id int64, f melody.SoundFeatures) error) error {
	return recordingFeatures(ctx, d.sql, ids, withChroma, found)
}

func recordingFeatures(ctx context.Context, q querier, ids []int64, withChroma bool, found func(int64, melody.SoundFeatures) error) error {
	rows, err := q.QueryContext(ctx, `SELECT r.tune_id, version, curve, iif(?2, chroma, NULL), iif(?2, strengths, NULL) FROM json_each(?1)
		CROSS JOIN recordings r ON r.tune_id = value CROSS JOIN recording_features f ON f.tune_id = value`, jsonList(ids, 1), withChroma)
	_, err = collect(rows, err, func(id *int64) error {
		var f melody.SoundFeatures
		if err := rows.Scan(id, &f.Version, &f.Curve, &f.Chroma, &f.Strengths); err != nil {
			return err
		}
		return found(*id, f)
	})
	return err
}

// RecordingsByBand calls found, for each of the bands that any recording has,
// with the ids of those that have it; but not if there are more than most. What
// bands are is package search's concern, and may change.
func (d *DB) RecordingsByBand(ctx context.Context, keys []int64, most int, found func(ids []int64)) error {
	// One text for all is several times faster than a row for each recording.
	var lists sql.NullString
	err := d.sql.QueryRowContext(ctx, `SELECT group_concat((SELECT group_concat(tune_id) FROM
		(SELECT tune_id FROM recording_bands WHERE band = value LIMIT ?2)), ';') FROM json_each(?1)`, jsonList(keys, 1), most+1).Scan(&lists)
	var ids []int64
	for list := range strings.SplitSeq(lists.String, ";") {
		ids = integers(ids[:0], list)
		if len(ids) > 0 && len(ids) <= most {
			found(ids)
		}
	}
	return explain(err)
}

// putRecording stores a recording's file and features.
func (w *writer) putRecording(id int64, file melody.SoundFile, f melody.SoundFeatures) error {
	if err := w.loadRecordings(); err != nil {
		return err
	}
	w.recordings[id] = true
	err := w.exec("INSERT OR FAIL INTO recordings VALUES (?,?,?,?,?,?,?,?,?)",
		id, file.Hash, file.Size, file.Format, file.Seconds, f.Version, file.SoundHash, file.Start, file.End)
	if err != nil {
		return err
	}
	return w.exec("INSERT OR FAIL INTO recording_features VALUES (?,?,?,?)", id, f.Curve, f.Chroma, f.Strengths)
}

// removeRecording must follow the removal of the bands, which needs the features.
func (w *writer) removeRecording(id int64) error {
	delete(w.recordings, id)
	return errors.Join(
		w.exec("DELETE FROM recording_features WHERE tune_id = ?", id),
		w.exec("DELETE FROM recordings WHERE tune_id = ?", id))
}

func (w *writer) loadRecordings() error {
	if w.recordings != nil {
		return nil
	}
	ids, err := scanIDs(w.tx.QueryContext(w.ctx, "SELECT tune_id FROM recordings"))
	w.recordings = map[int64]bool{}
	for _, id := range ids {
		w.recordings[id] = true
	}
	return err
}

// recordingBands is worked out from the stored chroma, and so needs no sound.
var recordingBands = derivation{
	name: "recording bands", version: bands.Version, clear: "DELETE FROM recording_bands",
	put: func(w *writer, id int64, _ *derived) error {
		return w.withBands(id, "INSERT OR IGNORE INTO recording_bands SELECT value, ?2 FROM json_each(?1)")
	},
	remove: func(w *writer, t melody.Tune) error {
		return w.withBands(t.ID, "DELETE FROM recording_bands WHERE tune_id = ?2 AND band IN (SELECT value FROM json_each(?1))")
	},
}

// withBands runs a statement on the bands and the id of a tune, if it is a recording.
func (w *writer) withBands(id int64, statement string) error {
	if err := w.loadRecordings(); err != nil || !w.recordings[id] {
		return err
	}
	var keys []int64
	err := recordingFeatures(w.ctx, w.tx, []int64{id}, true, func(_ int64, packed melody.SoundFeatures) error {
		// Features that cannot be read have no bands. They must not stop an upgrade,
		// nor their own removal, and a band that is left behind finds nothing.
		if f, err := sound.Unpack(packed); err == nil {
			keys = bands.Stored(f.Chroma)
		}
		return nil
	})
	if err != nil {
		return fmt.Errorf("recording %d: %w", id, err)
	}
	const atATime = 20_000 // SQLite holds a list whole, at some 50 bytes a number
	for part := range slices.Chunk(keys, atATime) {
		if err := w.exec(statement, jsonList(part, 1), id); err != nil {
			return err
		}
	}
	return nil
}
