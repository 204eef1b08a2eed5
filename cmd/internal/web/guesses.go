package web

import (
	"net/http"

	"github.com/folkdb/folkdb/cmd/internal/answer"
)

// mostGuesses fit on a phone, below the picture of the take.
const mostGuesses = 3

type guess struct {
	answer.Entry
	Verdict verdict
}

// guesses answers a take that is still growing. It engraves nothing, since the
// page asks again in a second or two.
func guesses(r *request) (response, error) {
	families, err := answer.StoredFamilies(r.ctx, r.db)
	if err != nil {
		return response{}, err
	}
	found, err := r.search(mostHits, families)
	if err != nil {
		return response{}, err
	}
	var shown []guess
	for _, match := range atMost(mostGuesses, found.matches) {
		shown = append(shown, guess{answer.NewEntry(match.Tune), newVerdict(match)})
	}
	fragment, err := asHTML(http.StatusOK, "guesses", shown)
	if err != nil {
		return response{}, err
	}
	return asJSON(http.StatusOK, liveAnswer{Answer: found.Answer, HTML: string(fragment.body)})
}
