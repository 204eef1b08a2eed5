package db

import (
	"crypto/sha256"
	"database/sql"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/folkdb/folkdb/internal/files"
	"github.com/folkdb/folkdb/melody"
)

// A tune's times are stored as JSON that SQLite can take apart, in steps of the
// melody's grid so that they are small and exact. With a grid of an eighth,
// "3_22  1_0" in F is
//
//	length 7, notes [[0,69,2],[2,67,1],[3,67,1],[4,65,2]], bars [4], phrases [0]

// A row is a tune as the table holds it.
type row struct {
	fields, notes, bars, phrases string
	grid                         melody.Ticks
	notesHash, recordHash        int64
}

func encodeRow(t melody.Tune) row {
	r := row{fields: encodeFields(t.Fields), grid: t.Grid()}
	notes := make([]byte, 0, 12*len(t.Notes))
	for _, n := range t.Notes {
		notes = strconv.AppendInt(append(notes, ",["...), int64(n.Onset/r.grid), 10)
		notes = strconv.AppendInt(append(notes, ','), int64(n.Pitch), 10)
		notes = strconv.AppendInt(append(notes, ','), int64(n.Duration/r.grid), 10)
		if n.Alter != 0 {
			notes = strconv.AppendInt(append(notes, ','), int64(n.Alter), 10)
		}
		notes = append(notes, ']')
	}
	notes[0] = '['
	r.notes = string(append(notes, ']'))
	r.bars = jsonList(t.Bars, r.grid)
	r.phrases = jsonList(t.Phrases, r.grid)
	r.notesHash = hashNotes(t.Notes)
	r.recordHash = hash(fmt.Appendf(nil, "%s\x00%s\x00%s %s %s %d %v %d %d\x00%s%s%s%s",
		t.Collection, t.Jianpu, t.Tonic, t.Metres, t.Grouping, t.Unit, t.Estimated.Names(), r.grid, t.Length, r.fields, r.notes, r.bars, r.phrases))
	return r
}

func encodeFields(fields []melody.Field) string {
	text, _ := json.Marshal(append([]melody.Field{}, fields...)) // strings cannot fail
	return string(text)
}

func decodeFields(text string) (fields []melody.Field, err error) {
	if fields, ok := cutFields(text); ok {
		return fields, nil
	}
	err = json.Unmarshal([]byte(text), &fields)
	return fields, err
}

// cutFields reads what encodeFields writes, unless a sign in it is escaped other than
// a line end. That is nearly every tune's, in a tenth of the time that package json takes.
func cutFields(text string) (fields []melody.Field, ok bool) {
	if text == "[]" {
		return nil, true
	}
	if strings.Count(text, `\`) != strings.Count(text, `\n`) {
		return nil, false
	}
	text, starts := strings.CutPrefix(text, `[{"tag":"`)
	text, ends := strings.CutSuffix(text, `"}]`)
	for pair := range strings.SplitSeq(strings.ReplaceAll(text, `\n`, "\n"), `"},{"tag":"`) {
		tag, value, found := strings.Cut(pair, `","text":"`)
		if !found || strings.Contains(tag, `"`) || strings.Contains(value, `"`) {
			return nil, false
		}
		fields = append(fields, melody.Field{Tag: tag, Text: value})
	}
	return fields, starts && ends
}

func hash(data []byte) int64 {
	sum := sha256.Sum256(data)
	return int64(binary.BigEndian.Uint64(sum[:]))
}

// hashNotes ignores spelling and any rest before the first note, which differ
// between formats.
func hashNotes(notes []melody.Note) int64 {
	data := make([]byte, 0, 8*len(notes))
	for _, n := range notes {
		data = binary.AppendUvarint(data, uint64(n.Onset-notes[0].Onset))
		data = binary.AppendUvarint(append(data, byte(n.Pitch)), uint64(n.Duration))
	}
	return hash(data)
}

// jsonList writes times, or ids, as a JSON array in steps of a grid.
func jsonList[T ~int64](times []T, grid T) string {
	text := []byte{'['}
	for i, t := range times {
		if i > 0 {
			text = append(text, ',')
		}
		text = strconv.AppendInt(text, int64(t/grid), 10)
	}
	return string(append(text, ']'))
}

// A depth is how much of a tune is read, as the columns to select.
type depth string

const (
	textOnly   depth = "id, signature, collection, tonic, metre, grouping, unit, estimated, fields, format, origin, " + soundColumn
	withMelody       = textOnly + ", jianpu, grid, length, notes, bars, phrases"
	whole            = withMelody + ", (SELECT written FROM sources WHERE tune_id = tunes.id)"
)

// scanTune reads a row of a depth's columns.
func scanTune(rows *sql.Rows, d depth) (melody.Tune, error) {
	var t melody.Tune
	var tonic, metre, estimated, fields, notes, bars, phrases, format, origin string
	var unit, grid, length int64
	var soundFile sql.NullString
	var written []byte
	columns := append(make([]any, 0, 20), &t.ID, &t.Signature, &t.Collection, &tonic, &metre, &t.Grouping, &unit, &estimated, &fields, &format, &origin, &soundFile)
	if d != textOnly {
		columns = append(columns, &t.Jianpu, &grid, &length, &notes, &bars, &phrases)
	}
	if d == whole {
		columns = append(columns, &written)
	}
	if err := rows.Scan(columns...); err != nil {
		return t, err
	}
	t.File = fileName(format, origin)
	t.Recording = format == recordingFormat
	t.Unit = melody.Whole / melody.Ticks(max(unit, 1))
	t.Estimated = melody.EstimatedIn(estimated)
	var badTonic, badMetre, badFields, badSound, badMelody, badWritten error
	t.Sound, badSound = decodeSound(soundFile, origin)
	t.Tonic, badTonic = melody.ParseTonic(tonic)
	t.Metres, badMetre = melody.ParseMetres(metre)
	t.Fields, badFields = decodeFields(fields)
	t.Written, badWritten = decodeWritten(written)
	if d != textOnly {
		step := melody.Ticks(grid)
		t.Length = melody.Ticks(length) * step
		t.Notes = decodeNotes(notes, step)
		t.Bars = decodeTimes(bars, step)
		t.Phrases = decodeTimes(phrases, step)
		badMelody = t.Validate()
	}
	if err := errors.Join(badTonic, badMetre, badFields, badSound, badMelody, badWritten); err != nil {
		return t, fmt.Errorf("the database is damaged: tune %d: %w", t.ID, err)
	}
	return t, nil
}

// recordingFormat is the format of every recording, whatever its file's.
const recordingFormat = "sound"

// fileName is the last part of an origin's path.
func fileName(format, origin string) string {
	if format != recordingFormat {
		origin = files.WithoutPlace(origin)
	}
	origin = filepath.ToSlash(origin)
	return origin[strings.LastIndexByte(origin, '/')+1:]
}

// integers appends the whole numbers in a text.
func integers(numbers []int64, text string) []int64 {
	for i := 0; i < len(text); i++ {
		start := i
		var n int64
		for ; i < len(text) && text[i] >= '0' && text[i] <= '9'; i++ {
			n = 10*n + int64(text[i]-'0')
		}
		if start > 0 && text[start-1] == '-' {
			n = -n
		}
		if i > start {
			numbers = append(numbers, n)
		}
	}
	return numbers
}

func decodeNotes(text string, grid melody.Ticks) []melody.Note {
	notes := make([]melody.Note, 0, strings.Count(text, "]"))
	for tuple := range strings.SplitSeq(text, "]") {
		var n [4]int64 // the fourth stays 0 where the note has three
		found := integers(n[:0], tuple)
		if len(found) == 0 {
			continue
		}
		notes = append(notes, melody.Note{
			Onset: melody.Ticks(n[0]) * grid, Pitch: int(n[1]), Duration: melody.Ticks(n[2]) * grid, Alter: int(n[3]),
		})
	}
	return notes
}

func decodeTimes(text string, grid melody.Ticks) []melody.Ticks {
	var times []melody.Ticks
	for _, n := range integers(make([]int64, 0, 32), text) {
		times = append(times, melody.Ticks(n)*grid)
	}
	return times
}
