package web

import (
	"cmp"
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
	return &familyLink{Link: familyAddress(r, family.Number, t), Tunes: len(family.Tunes), Notice: families.Notice()}, nil
}

// familyAddress leads to a family's page with one of its tunes among the staves.
func familyAddress(r *request, number int, t melody.Tune) string {
	values := r.viewParameter()
	values.Set("tune", r.linkName(t))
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
	entry
	Stacked bool
}

// stackedVariants is how many tunes stand under the most typical one. More staves
// than these would not fit on a screen together.
const stackedVariants = 6

// askedMember gives the tune that a family's page is to show, or the zero Tune.
// Families are numbered anew each time they are found, so an old link follows its tune.
func (r *request) askedMember() (melody.Tune, error) {
	if r.Get("tune") == "" {
		return melody.Tune{}, nil
	}
	t, err := r.tuneNamed(r.Get("tune"))
	if err != nil {
		return melody.Tune{}, r.ctx.Err() // the number may still be right
	}
	families, err := r.families()
	if err != nil {
		return t, err
	}
	family, err := families.Of(r.ctx, t.ID)
	if family.Number != 0 {
		r.http.SetPathValue("family", strconv.Itoa(family.Number))
	}
	return t, err
}

func familyPage(r *request) (response, error) {
	asked, err := r.askedMember()
	if err != nil {
		return response{}, err
	}
	family, err := r.family()
	if err != nil {
		return response{}, err
	}
	view := familyView{request: r, Number: family.number, Notice: family.notice}
	typical, variants := family.tunes[0], family.tunes[1:]
	batches := slices.Collect(slices.Chunk(variants, stackedVariants))
	isAsked := func(t melody.Tune) bool { return t.ID == asked.ID }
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
		view.Members = append(view.Members, member{r.entry(t), isStacked})
	}
	return page(r.site, http.StatusOK, "family.html", "Family of "+cmp.Or(typical.Title(), typical.Signature), view)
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
		links = append(links, choice{Name: name, Link: r.With("tune", r.linkName(batch[0])), Current: i == current})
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
	Link    string
}

func familiesPage(r *request) (response, error) {
	families, err := r.families()
	if errors.Is(err, errNoFamilies) {
		return page(r.site, http.StatusOK, "families.html", "Families", familiesView{})
	}
	if err != nil {
		return response{}, err
	}
	number, err := r.pageNumber()
	if err != nil {
		return response{}, err
	}
	all, err := families.All(r.ctx)
	if err != nil {
		return response{}, err
	}
	shown := window(all, (number-1)*pageSize, pageSize)
	var typicalIDs []int64
	for _, family := range shown {
		typicalIDs = append(typicalIDs, family.Tunes[0])
	}
	typical, err := r.db.Tunes(r.ctx, typicalIDs)
	if err != nil {
		return response{}, err
	}
	view := familiesView{pager: newPager(r, "/families", number, len(all), pageSize), Exist: true, Notice: families.Notice()}
	for i, family := range shown {
		view.Families = append(view.Families, familySummary{family.Number, len(family.Tunes), answer.NewEntry(typical[i]), familyAddress(r, family.Number, typical[i])})
	}
	return page(r.site, http.StatusOK, "families.html", "Families", view)
}
