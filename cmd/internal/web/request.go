package web

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/folkdb/folkdb/chords"
	"github.com/folkdb/folkdb/cmd/internal/answer"
	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/melody"
)

type handler func(*request) (response, error)

// A request is what a handler has to go by. Its exported methods are for the templates.
type request struct {
	*database
	ctx     context.Context
	http    *http.Request
	values  url.Values
	playing *budget  // for the recordings that are open
	upload  *upload  // nil unless a file was sent
	site    db.About // for a page only

	linkNames map[int64]string // of the tunes that have been linked, by id
}

func newRequest(ctx context.Context, r *http.Request) (*request, error) {
	// A semicolon is a sign in typed melodies, and does not part parameters.
	values, err := url.ParseQuery(strings.ReplaceAll(r.URL.RawQuery, ";", "%3B"))
	if err != nil {
		return nil, badRequest(err)
	}
	return &request{ctx: ctx, http: r, values: values, linkNames: map[int64]string{}}, nil
}

// Get gives a parameter, or "".
func (r *request) Get(name string) string { return r.values.Get(name) }

// All gives each value of a parameter that may be repeated.
func (r *request) All(name string) []string { return r.values[name] }

// Is reports whether a parameter has a value, in any case.
func (r *request) Is(name, value string) bool { return strings.EqualFold(r.Get(name), value) }

// On reports whether a switch is set.
func (r *request) On(name string) bool {
	return !slices.Contains([]string{"", "0", "false"}, r.Get(name))
}

// InJianpu reports whether music is to be shown in numbers, not on a staff.
func (r *request) InJianpu() bool { return r.Is("view", "jianpu") }

// WantsEveryVariant reports whether the page is not to fold its results into families.
func (r *request) WantsEveryVariant() bool { return r.Get("families") != "" && !r.On("families") }

// With gives this page's address with some parameters, as names and values,
// changed; an empty value removes one.
func (r *request) With(changes ...string) string {
	return r.At(r.http.URL.EscapedPath(), changes...)
}

// At is like With, for another page that is to have this one's parameters.
func (r *request) At(path string, changes ...string) string {
	values := maps.Clone(r.values)
	for pair := range slices.Chunk(changes, 2) {
		name, value := pair[0], pair[1]
		if value == "" {
			values.Del(name)
		} else {
			values.Set(name, value)
		}
	}
	return address(path, values)
}

// A parameter is one of a request's, for a form to send again.
type parameter struct {
	Name, Value string
}

// Others gives all the parameters but the named ones.
func (r *request) Others(names ...string) []parameter {
	var others []parameter
	for _, name := range slices.Sorted(maps.Keys(r.values)) {
		for _, value := range r.values[name] {
			if !slices.Contains(names, name) {
				others = append(others, parameter{name, value})
			}
		}
	}
	return others
}

// viewParameter has what a link to other music needs to show it in the same way.
func (r *request) viewParameter() url.Values {
	if r.InJianpu() {
		return url.Values{"view": {"jianpu"}}
	}
	return url.Values{}
}

// only gives those of the named parameters that are set.
func (r *request) only(names ...string) url.Values {
	values := url.Values{}
	for _, name := range names {
		if r.Get(name) != "" {
			values.Set(name, r.Get(name))
		}
	}
	return values
}

func address(path string, values url.Values) string {
	if len(values) == 0 {
		return path
	}
	return path + "?" + values.Encode()
}

// number reads a parameter that is a whole number from 0 up.
func (r *request) number(name string, otherwise int) (int, error) {
	if r.Get(name) == "" {
		return otherwise, nil
	}
	n, err := strconv.ParseUint(r.Get(name), 10, 31)
	if err != nil {
		return 0, badRequest(fmt.Errorf("%s must be a whole number from 0 up", name))
	}
	return int(n), nil
}

// limit reads how many results are wanted. 0 asks for the most there may be.
func (r *request) limit(usual, most int) (int, error) {
	limit, err := r.number("limit", usual)
	if limit > most {
		return 0, badRequest(fmt.Errorf("the limit is at most %d", most))
	}
	return cmp.Or(limit, most), err
}

// maxWords bounds the bytes of words in a filter, each of which costs a look-up.
const maxWords = 1000

// settings reads the parameters of a search.
func (r *request) settings(usualLimit, mostLimit int) (answer.Settings, error) {
	s := answer.Settings{Notation: r.Get("notation"), Method: r.Get("method")}
	s.Start = r.On("start")
	s.Filter = db.Filter{
		Collection: r.Get("collection"),
		Region:     r.Get("region"),
		Within:     r.Get("within"),
		Metre:      strings.TrimSpace(r.Get("metre")),
		Text:       r.Get("text"),
		Kind:       strings.ToLower(r.Get("kind")),
		Key:        r.Get("key"),
		Mode:       r.Get("mode"),
		Fields:     strings.TrimSpace(strings.Join(r.values["field"], "\n")),
	}
	if len(s.Filter.Text)+len(s.Filter.Region)+len(s.Filter.Fields) > maxWords {
		return s, badRequest(errors.New("the words pass the limit of 1,000 bytes"))
	}
	var err error
	s.Limit, err = r.limit(usualLimit, mostLimit)
	if err != nil {
		return s, err
	}
	s.Detector, err = chords.ByName(cmp.Or(r.Get("detector"), "original"))
	if err != nil {
		return s, badRequest(err)
	}
	if err := cmp.Or(s.Check(), s.Filter.Check()); err != nil {
		return s, badRequest(err)
	}
	if r.Get("detector") != "" && s.Method != answer.Chords {
		return s, badRequest(errors.New("detector goes only with method=chords"))
	}
	return s, nil
}

// tune finds the tune that the path names.
func (r *request) tune() (melody.Tune, error) { return r.tuneNamed(r.http.PathValue("tune")) }

// tuneNamed takes a name as an id, failing that as a signature, and last as a title.
func (r *request) tuneNamed(name string) (melody.Tune, error) {
	if len(name) > maxWords {
		return melody.Tune{}, db.ErrNotFound
	}
	tunes, err := r.db.Find(r.ctx, name)
	if err == nil && len(tunes) == 0 {
		tunes, err = r.db.FindByTitle(r.ctx, name)
	}
	if err != nil {
		return melody.Tune{}, err
	}
	for _, t := range tunes {
		if strconv.FormatInt(t.ID, 10) == name {
			return t, nil
		}
	}
	switch len(tunes) {
	case 0:
		return melody.Tune{}, db.ErrNotFound
	case 1:
		return tunes[0], nil
	}
	return melody.Tune{}, statusError{http.StatusConflict, ambiguousName{tunes}}
}
