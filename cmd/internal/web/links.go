package web

import (
	"net/url"
	"strconv"
	"strings"

	"github.com/folkdb/folkdb/cmd/internal/answer"
	"github.com/folkdb/folkdb/melody"
)

// linkName is what links call a tune. That is its signature, which outlasts a
// rebuilt database, unless the signature could mean another tune or cannot stand
// in a path. Then it is the id.
func (r *request) linkName(t melody.Tune) string {
	if name, known := r.linkNames[t.ID]; known {
		return name
	}
	name := strconv.FormatInt(t.ID, 10)
	if fitsPath(t.Signature) {
		// If this fails, the id is still right.
		if unique, _ := r.db.IsUniqueSignature(r.ctx, t.Signature); unique {
			name = t.Signature
		}
	}
	r.linkNames[t.ID] = name
	return name
}

// fitsPath is false for what browsers and proxies take for steps between folders.
func fitsPath(name string) bool {
	return strings.Trim(name, ".") != "" && !strings.ContainsAny(name, `/\`) && len(name) <= maxWords
}

// tunePath is that of a tune's page. Its downloads lie below it.
func (r *request) tunePath(t melody.Tune) string { return "/tune/" + url.PathEscape(r.linkName(t)) }

// tuneLink leads to a tune's page, in the notation that this page shows.
func (r *request) tuneLink(t melody.Tune) string { return address(r.tunePath(t), r.viewParameter()) }

// An entry is a tune in a list.
type entry struct {
	answer.Entry
	Name string // in links
	Link string
}

func (r *request) entry(t melody.Tune) entry {
	return entry{Entry: answer.NewEntry(t), Name: r.linkName(t), Link: r.tuneLink(t)}
}
