package notation

import (
	"strconv"
	"strings"

	"github.com/folkdb/folkdb/melody"
)

// FormatTimes lists times in ticks, as folkdb's own files keep the starts of phrases.
func FormatTimes(times []melody.Ticks) string {
	words := make([]string, len(times))
	for i, at := range times {
		words[i] = strconv.FormatInt(int64(at), 10)
	}
	return strings.Join(words, " ")
}

// ParseTimes undoes FormatTimes, and passes over any other word.
func ParseTimes(text string) []melody.Ticks {
	var times []melody.Ticks
	for word := range strings.FieldsSeq(text) {
		if at, err := strconv.ParseInt(word, 10, 64); err == nil {
			times = append(times, melody.Ticks(at))
		}
	}
	return times
}

// EstimatedTempo is the word by which folkdb's own files, among their estimated
// parts, say that their tempo is not the source's.
const EstimatedTempo = "tempo"
