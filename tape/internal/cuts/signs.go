package cuts

import (
	_ "embed"
	"encoding/json"
	"math"
	"sync"
)

// reach is how many cells to either side of a cut are looked at: a minute.
const reach = 75

// Signs are what a Model is told of a place. The last is always 1.
type Signs [16]float64

// A Model has a weight for each of the Signs.
type Model Signs

//go:embed weights.json
var weights []byte

// Shipped gives the stored model. A test makes sure that it can be read.
var Shipped = sync.OnceValue(func() (m Model) {
	_ = json.Unmarshal(weights, &m)
	return m
})

// LogOdds gives the log of the odds that there is a cut.
func (m Model) LogOdds(signs Signs) (sum float64) {
	for i, sign := range signs {
		sum += m[i] * sign
	}
	return sum
}

// usualCells, 40 s, is the length past which a piece is no likelier for being longer.
const usualCells = 50

// Shortness is what the model holds against a cut for leaving a piece of few cells.
func (m Model) Shortness(cells int) float64 { return m[0] * lengthSign(cells) }

func lengthSign(cells int) float64 { return math.Log(float64(min(cells, usualCells)) / usualCells) }

// Signs describes a cut before the cell at, from the cells from and up to to.
func (p *Passage) Signs(from, at, to int) Signs {
	const nearCells = 10 // over which a cell's say fades
	from, to = max(from, at-reach), min(to, at+reach)
	own, across := p.bestLinks(from, at, to)
	var allOwn, allAcross, allLost, nearOwn, nearLost float64
	var nearAcross [2]float64 // before the cut, and after it
	for i := range to - from {
		nearness := math.Exp(-math.Abs(float64(from+i-at)+0.5) / nearCells)
		lost := float64(max(across[i]-own[i], 0)) // by a cell whose best link the cut would break
		allOwn += float64(own[i])
		allAcross += float64(across[i])
		allLost += lost
		nearOwn += nearness * float64(own[i])
		nearLost += nearness * lost
		nearAcross[min(i/(at-from), 1)] += nearness * float64(across[i])
	}
	// Below these, a sum of links is chance.
	all := func(sum float64) float64 { return math.Log(sum + 0.3) }
	near := func(sum float64) float64 { return math.Log(sum + 0.1) }
	singing, _ := p.singing.moments(0, from, to) // a song's bridge or solo may be new music
	keyChange := func(cells int) float64 {
		return math.Log(0.02 + p.keys.fisher(max(from, at-cells), at, min(to, at+cells)))
	}
	pulseChange := func(cells int) float64 {
		// It counts only past what the parts of one piece show, so that a band which
		// keeps its pulse through a set gives no sign against a cut.
		const usual = 0.2
		if p.SameBand {
			return 0
		}
		return math.Log(max(1, (1-p.pulses.cosine(max(from, at-cells), at, min(to, at+cells)))/usual))
	}
	return Signs{
		lengthSign(min(at-from, to-at)), singing,
		all(allOwn), all(allAcross), all(allLost),
		near(nearOwn), near(nearAcross[0] + nearAcross[1]), near(nearLost),
		near(min(nearAcross[0], nearAcross[1])), near(max(nearAcross[0], nearAcross[1])),
		keyChange(5), keyChange(15), keyChange(50), pulseChange(15), pulseChange(50),
		1,
	}
}

// bestLinks gives each cell's strongest link on its own side of a cut, and across it.
func (p *Passage) bestLinks(from, at, to int) (own, across [2 * reach]float32) {
	for cell := from; cell < to; cell++ {
		for lag, link := range p.links[cell][:min(to-cell, longestLink+1)] {
			if link == 0 {
				continue
			}
			best := &own
			if cell < at && cell+lag >= at {
				best = &across
			}
			best[cell-from] = max(best[cell-from], link)
			best[cell+lag-from] = max(best[cell+lag-from], link)
		}
	}
	return own, across
}
