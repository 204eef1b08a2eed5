package db

import (
	"bytes"
	"compress/zlib"
	"context"
	"database/sql"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"sync"

	"github.com/folkdb/folkdb/melody"
)

// sources.written holds, compressed by zlib:
//
//	the count of the written notes, as a varint
//	for each, as varints: the rest before it, its pitch, its duration and its Alter
//	the other fields of melody.Written, as JSON
//
// The notes are most of it, and JSON would take ten times as long over them.

// A sourceRow is what the table sources holds of a tune.
type sourceRow struct {
	sourceHash, writtenHash int64 // 0 for none
	written, source         []byte
}

// smallestCompressed is the size in bytes below which a source is kept as it is.
// zlib saves some 60 bytes of an EsAC record, and would slow its import by a tenth.
const smallestCompressed = 512

func encodeSource(source melody.Source, written *melody.Written) (sourceRow, error) {
	r := sourceRow{source: source.Data}
	if len(source.Data) > 0 {
		r.sourceHash = hash(source.Data)
	}
	if len(source.Data) >= smallestCompressed {
		if packed := compress(source.Data); len(packed) < len(source.Data) {
			r.source = packed
		}
	}
	if written == nil {
		return r, nil
	}
	if err := written.Validate(); err != nil {
		return r, err
	}
	data := binary.AppendVarint(nil, int64(len(written.Notes)))
	var end melody.Ticks
	for _, n := range written.Notes {
		for _, number := range [...]int64{int64(n.Onset - end), int64(n.Pitch), int64(n.Duration), int64(n.Alter)} {
			data = binary.AppendVarint(data, number)
		}
		end = n.End()
	}
	signs := *written
	signs.Notes = nil
	text, err := json.Marshal(signs)
	data = append(data, text...)
	r.writtenHash = hash(data)
	r.written = compress(data)
	return r, err
}

func decodeWritten(packed []byte) (*melody.Written, error) {
	if len(packed) == 0 {
		return nil, nil
	}
	data, err := decompress(packed)
	if err != nil {
		return nil, err
	}
	next := func() int64 {
		number, size := binary.Varint(data)
		data = data[max(size, 0):]
		return number
	}
	notes := make([]melody.Note, max(0, min(next(), melody.MaxNotes)))
	var end melody.Ticks
	for i := range notes {
		notes[i] = melody.Note{Onset: end + melody.Ticks(next()), Pitch: int(next()), Duration: melody.Ticks(next()), Alter: int(next())}
		end = notes[i].End()
	}
	written := new(melody.Written)
	if err := json.Unmarshal(data, written); err != nil {
		return nil, err
	}
	written.Notes = notes
	return written, written.Validate()
}

// compressionLevel is the last before zlib slows down much for little gain.
const compressionLevel = 4

// Making a compressor or its opposite costs more than a tune's worth of its work.
var compressors, decompressors sync.Pool

func compress(data []byte) []byte {
	var packed bytes.Buffer
	w, found := compressors.Get().(*zlib.Writer)
	if !found {
		w, _ = zlib.NewWriterLevel(nil, compressionLevel) // fails only for a bad level
	}
	defer compressors.Put(w)
	w.Reset(&packed)
	w.Write(data) // a buffer takes everything
	w.Close()
	return packed.Bytes()
}

func decompress(packed []byte) (data []byte, err error) {
	const largest = 1 << 30 // past anything that an import stores
	r, found := decompressors.Get().(io.ReadCloser)
	if found {
		err = r.(zlib.Resetter).Reset(bytes.NewReader(packed), nil)
	} else {
		r, err = zlib.NewReader(bytes.NewReader(packed))
	}
	if err != nil {
		return nil, err
	}
	defer decompressors.Put(r)
	return io.ReadAll(io.LimitReader(r, largest))
}

func (w *writer) putSource(id int64, in *incoming) error {
	r := in.source
	if r.sourceHash == 0 && r.writtenHash == 0 {
		return nil
	}
	return w.exec("INSERT OR REPLACE INTO sources VALUES (?,?,?,?,?,?,?)",
		id, r.sourceHash, r.writtenHash, r.written, in.Source.Extension, len(in.Source.Data), r.source)
}

// ErrNoSource is returned for a recording, and for a score that was imported
// before folkdb kept sources or that came from no file.
var ErrNoSource = errors.New("its source is not kept; import its file again")

// Source gives a score as its file had it, without any corrections. What Public
// gave has none that would show a text which was corrected or unset.
func (d *DB) Source(ctx context.Context, id int64) (melody.Source, error) {
	if d.isPublic() {
		if err := d.checkSourceIsPublic(ctx, id); err != nil {
			return melody.Source{}, err
		}
	}
	var s melody.Source
	var size int
	err := d.sql.QueryRowContext(ctx, "SELECT extension, size, source FROM sources WHERE tune_id = ? AND size > 0", id).Scan(&s.Extension, &size, &s.Data)
	if errors.Is(err, sql.ErrNoRows) {
		return s, ErrNoSource
	}
	if err != nil || len(s.Data) == size {
		return s, explain(err)
	}
	s.Data, err = decompress(s.Data)
	if err != nil {
		return s, fmt.Errorf("the database is damaged: the source of tune %d: %w", id, err)
	}
	return s, nil
}

// HasSource reports whether Source would give one, without reading it. It does not
// look at the corrections of other tunes from the same file, which takes longer.
func (d *DB) HasSource(ctx context.Context, id int64) (has bool, err error) {
	err = d.sql.QueryRowContext(ctx, "SELECT EXISTS (SELECT 1 FROM sources WHERE tune_id = ? AND size > 0)", id).Scan(&has)
	if !has || !d.isPublic() {
		return has, explain(err)
	}
	hidden, err := d.anyHidesText(ctx, []int64{id})
	return !hidden, err
}
