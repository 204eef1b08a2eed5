package ensemble

import (
	"math"
	"slices"
)

// The usual note lasts from 0.11 s, in a fast reel, to 1.2 s, in a slow hymn.
const fastest, slowest = 3.5, 38.0

const (
	// The usual note lasts from quickestPace to slowestPace of the time between onsets.
	quickestPace, slowestPace = 0.45, 2.2
	// tempoRatio parts the tempi that are tried. Slips make up the difference.
	tempoRatio = 1.25
	// slipCost, in nats, is for a step that is a cell too long or too short.
	slipCost = 0.7
	// onsetShare of the gain of an onset counts, since a cell takes the best in reach.
	onsetShare = 0.5
	// A cell's byte holds headroom times the clip's ceiling, which leaves out onsets.
	headroom = 1.3
)

// lanes is the bytes that the kernel takes at once.
const lanes = 32

// unrolled is the columns that it takes in one turn, of which a row has a multiple.
const unrolled = 3

// A column has one cell of each lane.
type column [lanes]int8

// A scanner warps outlines against a clip at all its likely tempi at once.
//
// At each tempo the clip is cut into cells, one for each part of the usual note. A
// cell holds the gain of the best warp that ends there. The cells of a tempo run along
// a lane and on into the next, so that a step reaches back by whole columns.
type scanner struct {
	tempi   [lanes]float64 // of each lane
	firsts  column         // math.MinInt8 in the first lane of each tempo, and else math.MaxInt8
	columns int
	gains   []column // columns for each class and length; see symbolOf
	slip    int8
}

// likelyTempi lists those around the clip's own pace of notes.
func (c *clip) likelyTempi() (tempi []float64) {
	quickest := max(fastest*math.Sqrt(tempoRatio), quickestPace*min(c.pace, slowest))
	for tempo := quickest; tempo < min(slowest, slowestPace*max(fastest, c.pace)); tempo *= tempoRatio {
		tempi = append(tempi, tempo)
	}
	return tempi
}

// newScanner knows no downbeats, and so takes all notes at one fidelity.
func newScanner(c *clip, f fidelity) *scanner {
	tempi := c.likelyTempi()
	s := &scanner{columns: (reach + unrolled - 1) / unrolled * unrolled}
	lanesOf := func(tempo float64) int { return int(float64(c.frames)/tempo*cellsPerNote)/s.columns + 1 }
	for ; ; s.columns += unrolled {
		needed := 0
		for _, tempo := range tempi {
			needed += lanesOf(tempo)
		}
		if needed <= lanes {
			break
		}
	}
	perNat := float32(math.MaxUint8 / (headroom * max(c.ceiling(), 20)))
	s.slip = int8(max(1, slipCost*perNat+0.5))
	s.gains = make([]column, symbols*s.columns)
	lane := 0
	for _, tempo := range tempi {
		for i := range lanesOf(tempo) {
			s.tempi[lane+i], s.firsts[lane+i] = tempo, math.MaxInt8
		}
		s.firsts[lane] = math.MinInt8
		s.setGains(c.gainsAt(f), lane, lanesOf(tempo)*s.columns, tempo/cellsPerNote, perNat)
		lane += lanesOf(tempo)
	}
	for ; lane < lanes; lane++ {
		s.tempi[lane], s.firsts[lane] = tempi[0], math.MinInt8
	}
	return s
}

// setGains fills so many cells of so many frames each, from the start of a lane.
func (s *scanner) setGains(g *gains, lane, cells int, frames float64, perNat float32) {
	c := g.clip
	edges, onsets := make([]int, cells+1), make([]float32, cells+1)
	for cell := range edges {
		edges[cell] = int(float64(cell)*frames + 0.5)
		if from, to := max(0, edges[cell]-int(frames/2)), min(c.frames, edges[cell]+int(frames/2)+1); from < to {
			onsets[cell] = onsetShare * slices.Max(c.onsets[from:to])
		}
	}
	for cell := range cells {
		at, lane := cell%s.columns, lane+cell/s.columns
		for length := 1; length <= longestOutlineStep; length++ {
			first := max(0, cell+1-length)
			for class := range classes {
				gain := g.of(class, edges[first], edges[cell+1])
				if class != rest {
					gain += onsets[first]
				}
				rounded := round(gain * perNat)
				s.gains[symbolOf(class, length)*s.columns+at][lane] = int8(max(math.MinInt8, min(math.MaxInt8, rounded)))
			}
		}
	}
}

// A key says what each symbol of an outline means. The kernels know its layout.
type key [256]struct {
	gains  int32 // the first of its columns
	length int32
}

// key puts outlines into the major scale on a class.
func (s *scanner) key(scale int) *key {
	var k key
	for symbol := range k {
		class, length := symbol%classes, min(symbol/classes+1, longestOutlineStep)
		if class != rest {
			class = (class + scale) % 12
		}
		k[symbol].gains, k[symbol].length = int32(symbolOf(class, length)*s.columns), int32(length)
	}
	return &k
}

// reach is the columns before a row, into which a step may reach back.
const reach = longestOutlineStep + 1

// newRows gives the memory for one goroutine's warps.
func (s *scanner) newRows() []column { return make([]column, 2*(reach+s.columns)) }

// gain gives that of an outline's best warp, from 0 to 255, and its tempo.
func (s *scanner) gain(o outline, k *key, rows []column) (gain int, tempo float64) {
	var best column
	warp(o, k, s.gains, rows, &s.firsts, s.slip, &best)
	lane := 0
	for i, cell := range best {
		if cell > best[lane] {
			lane = i
		}
	}
	return int(best[lane]) - math.MinInt8, s.tempi[lane]
}
