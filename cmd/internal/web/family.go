package web

import (
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strconv"

	"github.com/folkdb/folkdb/cmd/internal/answer"
	"github.com/folkdb/folkdb/melody"
)

var (
	errNoFamilies   = statusError{http.StatusNotFound, errors.New("these tunes have not been grouped into families; the command folkdb families does that")}
	errNoSuchFamily = statusError{http.StatusNotFound, errors.New("no such family; the numbers change when families are found again")}
)

// families gives the stored families, or errNoFamilies.
func (r *request) families() (*answer.Families, error) {
	families, err := answer.StoredFamilies(r.ctx, r.db)
	if err == nil && families == nil {
		return nil, errNoFamilies
	}
	return families, err
}

// A namedFamily is the family that a path names.
type namedFamily struct {
	number int
	tunes  []melody.Tune // the most typical first
	notice string
}

func (r *request) family() (namedFamily, error) {
	families, err := r.families()
	if err != nil {
		return namedFamily{}, err
	}
	number, err := strconv.Atoi(r.http.PathValue("family"))
	if err != nil {
		return namedFamily{}, errNoSuchFamily
	}
	family, err := families.Numbered(r.ctx, number)
	if err != nil {
		return namedFamily{}, err
	}
	if len(family.Tunes) == 0 {
		return namedFamily{}, errNoSuchFamily
	}
	tunes, err := r.db.Tunes(r.ctx, family.Tunes)
	return namedFamily{number, tunes, families.Notice()}, err
}

// A familyLink leads from a tune to its family.
type familyLink struct {
	Link   string
	Tunes  int
	Notice string
}

// newFamilyLink gives nil for a tune that is in no family.
func newFamilyLink(r *request, t melody.Tune) (*familyLink, error) {
	families, err := answer.StoredFamilies(r.ctx, r.db)
	if err != nil || families == nil {
		return nil, err
	}
	family, err := families.Of(r.ctx, t.ID)
	if err != nil || len(family.Tunes) == 0 {
		return nil, err
	}
	return &familyLink{Link: familyAddress(r, family.Number, t.ID), Tunes: len(family.Tunes), Notice: families.Notice()}, nil
}

// familyAddress leads to a family's page with one of its tunes among the staves.
func familyAddress(r *request, number int, tune int64) string {
	values := r.viewParameter()
	values.Set("tune", strconv.FormatInt(tune, 10))
	return address(fmt.Sprintf("/family/%d", number), values)
}

type familyView struct {
	*request
	Number  int
	Notice  string
	Members []member
	Stack   *stackView
	Batches []choice // of the members that are stacked; empty if all fit at once
}

type member struct {
	answer.Entry
	Stacked bool
}

// stackedVariants is how many tunes stand under the most typical one. More staves
// than these would not fit on a screen together.
const stackedVariants = 6

func familyPage(r *request) (response, error) {
	family, err := r.family()
	if err != nil {
		return response{}, err
	}
	view := familyView{request: r, Number: family.number, Notice: family.notice}
	typical, variants := family.tunes[0], family.tunes[1:]
	batches := slices.Collect(slices.Chunk(variants, stackedVariants))
	isAsked := func(t melody.Tune) bool { return r.Is("tune", strconv.FormatInt(t.ID, 10)) }
	current := max(0, slices.IndexFunc(variants, isAsked)) / stackedVariants
	stacked := append([]melody.Tune{typical}, batches[current]...)
	view.Stack, err = newStackView(r, stacked)
	if err != nil {
		return response{}, err
	}
	if len(batches) > 1 {
		view.Batches = batchLinks(r, batches, current)
	}
	for _, t := range family.tunes {
		isStacked := slices.ContainsFunc(stacked, func(other melody.Tune) bool { return other.ID == t.ID })
		view.Members = append(view.Members, member{answer.NewEntry(t), isStacked})
	}
	return asHTML(http.StatusOK, "family.html", view)
}

// batchLinks names each batch by its tunes' places in the family: "2–7".
func batchLinks(r *request, batches [][]melody.Tune, current int) []choice {
	var links []choice
	first := 2 // the most typical tune is in every stack
	for i, batch := range batches {
		name := strconv.Itoa(first)
		if len(batch) > 1 {
			name += "–" + strconv.Itoa(first+len(batch)-1)
		}
		links = append(links, choice{Name: name, Link: r.With("tune", strconv.FormatInt(batch[0].ID, 10)), Current: i == current})
		first += len(batch)
	}
	return links
}

type familiesView struct {
	pager
	Exist    bool
	Notice   string
	Families []familySummary
}

type familySummary struct {
	Number  int
	Tunes   int
	Typical answer.Entry
}

func familiesPage(r *request) (response, error) {
	families, err := r.families()
	if errors.Is(err, errNoFamilies) {
		return asHTML(http.StatusOK, "families.html", familiesView{})
	}
	if err != nil {
		return response{}, err
	}
	page, err := r.pageNumber()
	if err != nil {
		return response{}, err
	}
	all, err := families.All(r.ctx)
	if err != nil {
		return response{}, err
	}
	shown := window(all, (page-1)*pageSize, pageSize)
	var typicalIDs []int64
	for _, family := range shown {
		typicalIDs = append(typicalIDs, family.Tunes[0])
	}
	typical, err := r.db.Tunes(r.ctx, typicalIDs)
	if err != nil {
		return response{}, err
	}
	view := familiesView{pager: newPager(r, "/families", page, len(all)), Exist: true, Notice: families.Notice()}
	for i, family := range shown {
		view.Families = append(view.Families, familySummary{family.Number, len(family.Tunes), answer.NewEntry(typical[i])})
	}
	return asHTML(http.StatusOK, "families.html", view)
}
