package experiments

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"

	"github.com/folkdb/folkdb/jianpu"
	"github.com/folkdb/folkdb/melody"
)

// A Suite is a user's own queries, each with the tune that it should find.
type Suite struct {
	Name     string `json:"name"`
	Checksum string `json:"checksum"` // SHA-256 of its text
	queries  []suiteQuery
}

type suiteQuery struct {
	line   int
	wanted string
	melody.Excerpt
}

// ParseSuite reads lines of a signature, a tab and a melody. It passes over
// blank lines, lines that start with "#", and a heading above the first query.
func ParseSuite(name, text string) (Suite, error) {
	s := Suite{Name: name, Checksum: fmt.Sprintf("%x", sha256.Sum256([]byte(text)))}
	number := 0
	for line := range strings.Lines(text) {
		if number, line = number+1, strings.TrimSpace(line); line == "" || line[0] == '#' {
			continue
		}
		at := strings.IndexAny(line, "\t;, ")
		if strings.Contains(line, "\t") {
			at = strings.IndexByte(line, '\t')
		}
		unquoted := func(cell string) string { return strings.Trim(cell, "\" \t;") }
		typed, _, _ := strings.Cut(strings.TrimSpace(line[at+1:]), "\t") // further columns are the user's own
		wanted, typed := unquoted(line[:max(at, 0)]), unquoted(typed)
		e, _, err := jianpu.ParseQuery(typed, jianpu.Auto)
		switch heading := len(s.queries) == 0 && !strings.ContainsAny(wanted, "0123456789"); {
		case heading && (err != nil || wanted == ""):
		case wanted == "":
			return s, fmt.Errorf("%s:%d: a line needs a signature, a tab and a melody", name, number)
		case err != nil:
			return s, fmt.Errorf("%s:%d: %v", name, number, err)
		default:
			s.queries = append(s.queries, suiteQuery{number, wanted, e})
		}
	}
	if len(s.queries) == 0 {
		return s, fmt.Errorf("%s has no line of a signature, a tab and a melody", name)
	}
	return s, nil
}

// suiteTrials finds each query's tunes. A query for a tune that is not in the
// collection cannot be scored, and is left out with a remark.
func (r *runner) suiteTrials(s Suite) ([]trial, error) {
	places := map[string][]int{}
	for _, q := range s.queries {
		places[strings.ToUpper(q.wanted)] = nil
	}
	for i, signature := range r.signatures {
		signature = strings.ToUpper(signature)
		if _, wanted := places[signature]; wanted {
			places[signature] = append(places[signature], i)
		}
	}
	var trials []trial
	var lost []suiteQuery
	for _, q := range s.queries {
		// Case counts only where it tells tunes apart, as it does Q0155a and Q0155A.
		alike := places[strings.ToUpper(q.wanted)]
		exact := slices.DeleteFunc(slices.Clone(alike), func(i int) bool { return r.signatures[i] != q.wanted })
		if alike == nil {
			lost = append(lost, q)
		} else {
			trials = append(trials, trial{q.Excerpt, or(exact, alike...)})
		}
	}
	if len(trials) == 0 {
		return nil, fmt.Errorf("%s: no tune that it asks for is in the collection", s.Name)
	}
	if len(lost) > 0 {
		r.remark("%d queries of %s are left out, as their tunes are not in the collection; the first is %s on line %d", len(lost), s.Name, lost[0].wanted, lost[0].line)
	}
	if r.Sample > 0 && r.Sample < len(trials) {
		random(r.Seed, len(trials)).Shuffle(len(trials), func(i, j int) { trials[i], trials[j] = trials[j], trials[i] })
		trials = trials[:r.Sample]
	}
	return trials, nil
}
