package web

import (
	"cmp"
	"errors"
	"net/http"

	"github.com/folkdb/folkdb/cmd/internal/answer"
	"github.com/folkdb/folkdb/internal/usertext"
	"github.com/folkdb/folkdb/search"
)

// An outcome is what came of the search that a request asks for.
type outcome struct {
	answer.Answer
	query   answer.Query
	matches []search.Match
	fault   error // in the query or its settings

	isUnreadable bool // the fault is in the query
}

func (o outcome) status() int {
	if o.fault != nil {
		return http.StatusBadRequest
	}
	return http.StatusOK
}

func refused(query string, fault error) outcome {
	return outcome{Answer: answer.Failed(query, fault), fault: fault}
}

// search runs the request's query, with one result for each of the families unless
// those are nil. It fails only if the server does.
func (r *request) search(mostLimit int, families *answer.Families) (outcome, error) {
	settings, err := r.settings(usualResults, mostLimit)
	if err != nil {
		return refused(r.Get("q"), err), nil
	}
	query, err := r.query(settings)
	if r.ctx.Err() != nil {
		return outcome{}, r.ctx.Err()
	}
	if err != nil {
		unread := refused(cmp.Or(r.Get("q"), r.fileName()), err)
		unread.isUnreadable = true
		return unread, nil
	}
	found, matches, err := families.Search(r.ctx, settings, r.searcher, query)
	if err != nil {
		return outcome{}, err
	}
	return outcome{Answer: found, query: query.Settled(matches), matches: matches}, nil
}

// query reads what was typed, or the file that was sent.
func (r *request) query(settings answer.Settings) (answer.Query, error) {
	if r.upload == nil {
		return settings.Read(r.Get("q"))
	}
	if r.Get("q") != "" {
		return answer.Query{}, errors.New("send a file or give q, not both")
	}
	file, name, err := r.upload.file(r.http.Header.Get("Content-Type"))
	if err != nil {
		return answer.Query{}, err
	}
	return settings.ReadBytes(r.ctx, cmp.Or(r.fileName(), plainName(name), "upload"), file)
}

// fileName is what the parameter "name" calls the file that was sent, if one was.
func (r *request) fileName() string {
	if r.upload == nil {
		return ""
	}
	return plainName(r.Get("name"))
}

// longestName bounds a file's name, which is only for messages.
const longestName = 200

func plainName(name string) string { return usertext.Cut(usertext.Safe(name), longestName) }
