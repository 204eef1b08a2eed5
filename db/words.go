package db

import (
	"hash/crc32"
	"slices"
	"strconv"
	"strings"

	"github.com/folkdb/folkdb/internal/words"
	"github.com/folkdb/folkdb/melody"
)

// The table words has a column for each of the commonest fields. The words of any
// other field go into the column "other" twice: as they are, and behind a mark for
// the field's name. That column also has a word for the tune's key, and one if it
// is private. Marks start with _, which no folded word has. A private tune in G
// dorian that Rosa sang has there
//
//	__7_dorian __private rosa _1x3k9f_rosa yes _8c2m0a_yes

// wordFields names the fields of all the columns of words but the last.
var wordFields = [...]string{"title", "words", "region", "other title", "function", "source", "comment"}

const (
	wordColumns = "title, lyrics, region, other_title, function, source, comment, other"
	otherColumn = len(wordFields)
	privateWord = "__private"
)

// A wordRow is what the table words is given for a tune.
type wordRow [otherColumn + 1]string

func fieldMark(name string) string {
	return "_" + strconv.FormatUint(uint64(crc32.ChecksumIEEE([]byte(name))), 36) + "_"
}

// marked puts a mark before each of some folded words.
func marked(mark, folded string) string { return mark + strings.ReplaceAll(folded, " ", " "+mark) }

func keyWord(class int, mode string) string {
	return "__" + strconv.Itoa(class) + "_" + strings.ReplaceAll(words.Fold(mode), " ", "")
}

func wordsOf(t melody.Tune) wordRow {
	var columns [otherColumn + 1][]string
	other := &columns[otherColumn]
	*other = append(*other, keyWord(melody.Class(t.Tonic.Pitch()), t.Value("mode")))
	if t.Private() {
		*other = append(*other, privateWord)
	}
	for _, f := range t.Fields {
		name := f.Name()
		folded := searchable(f.Text)
		if column := slices.Index(wordFields[:], name); column >= 0 {
			columns[column] = append(columns[column], folded)
		} else if folded != "" && !isComputed(name) {
			*other = append(*other, folded, marked(fieldMark(name), folded))
		}
	}
	var row wordRow
	for i, texts := range columns {
		row[i] = strings.Join(texts, " ")
	}
	return row
}

// isComputed reports whether a name is that of a value which words does not hold,
// since it is no text about the tune.
func isComputed(name string) bool {
	return melody.IsFixed(name) || name == "mode" || name == "collection"
}

// searchable folds a text, so that "O'Neill" is found as "oneill", and also as "neill".
func searchable(text string) string {
	folded := words.Fold(text)
	if !strings.ContainsAny(text, "'’") {
		return folded
	}
	all := []string{folded}
	for word := range strings.FieldsSeq(strings.ReplaceAll(text, "’", "'")) {
		if _, after, ok := strings.Cut(word, "'"); ok && len(after) > 2 {
			all = append(all, words.Fold(after))
		}
	}
	return strings.Join(all, " ")
}

func (w *writer) putWords(id int64, row wordRow) error {
	return w.exec("INSERT INTO words (rowid, "+wordColumns+") VALUES (?,?,?,?,?,?,?,?,?)", row.after(id)...)
}

// removeWords tells the table of words what it was given, since it keeps no text.
func (w *writer) removeWords(id int64, row wordRow) error {
	return w.exec("INSERT INTO words (words, rowid, "+wordColumns+") VALUES ('delete',?,?,?,?,?,?,?,?,?)", row.after(id)...)
}

// after gives an id and the row as the arguments of a statement.
func (row wordRow) after(id int64) []any {
	args := append(make([]any, 0, 1+len(row)), id)
	for _, text := range row {
		if text == "" {
			args = append(args, nil) // which costs SQLite nothing
		} else {
			args = append(args, text)
		}
	}
	return args
}

// matchField makes a full-text query that needs each of a user's words to start
// a word of the named field.
func matchField(name, text string) string {
	if column := slices.Index(wordFields[:], name); column >= 0 {
		return match(strings.Split(wordColumns, ", ")[column]+":", "", text)
	}
	return match("", fieldMark(name), text)
}

// match is matchField for words with a mark, in the named columns or in any.
// Folding leaves no sign that the query language could take as its own.
func match(columns, mark, text string) string {
	var phrases []string
	for word := range strings.FieldsSeq(text) {
		if folded := words.Fold(word); folded != "" {
			phrases = append(phrases, columns+`"`+marked(mark, folded)+`"*`)
		}
	}
	if len(phrases) == 0 {
		return `""` // matches nothing
	}
	return strings.Join(phrases, " AND ")
}

// matchKey makes a full-text query for a tonic, a mode or both.
func matchKey(tonic melody.Tonic, mode string) string {
	if tonic != "" {
		return `"` + keyWord(melody.Class(tonic.Pitch()), mode) + `"*`
	}
	var keys []string
	for class := range 12 {
		keys = append(keys, `"`+keyWord(class, mode)+`"`)
	}
	return strings.Join(keys, " OR ")
}
