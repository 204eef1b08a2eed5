package ensemble

import (
	"math"
	"slices"
)

const (
	// mostFrames, some 16 seconds, keep the gain of a clip within 16 bits.
	mostFrames = 512
	perNat     = 32

	// longestStep is in frames. A longer note takes several steps.
	longestStep = 48
	// margin is the room before a row for a step and its slack to reach back into.
	margin = 64
	// tail lets a note that is cut off by the end of the clip still count.
	tail = 16
	// wideLanes is the cells that the kernel takes at once.
	wideLanes = 16
)

const (
	// A note may start slackShare of its length early or late, and at least a frame.
	// That slip costs some 0.7 nats.
	slackShare = 0.12
	slip       = 22
	// jumpCost, in nats, is about what four notes gain.
	jumpCost = 10
	// Tempi are tried fineRatio apart, at most fineTries each way from the scan's.
	fineRatio, fineTries = 1.06, 3
)

// A step is a note or a rest at some tempo. The kernels know its layout.
type step struct {
	gains  *int16 // its row; see gains.row
	length int32  // in frames
	slack  int32  // by which it may start early or late
}

// alignmentRows each have a cell for every frame at which a step may end.
type alignmentRows struct {
	steps         []step
	events        []int // of the score, for each step
	before, after []int16
	floor, best   []int16
	tables        [2][][]int16 // see clip.table
}

func (c *clip) cells() int { return (c.frames + tail + wideLanes - 1) / wideLanes * wideLanes }

// A manner is how a score is played.
type manner struct {
	scale  int     // the class of the major scale that has its notes
	tempo  float64 // frames for the usual note
	varied bool    // in another setting; see fidelity
}

// A fit is how well a score explains a clip.
type fit struct {
	manner
	gain float64
}

// alignNear gives the best fit of a score at a tempo near that of a manner.
func (c *clip) alignNear(s score, m manner) fit {
	best := c.fitOf(s, m)
	for _, ratio := range [...]float64{fineRatio, 1 / fineRatio} {
		tried := m
		for range fineTries {
			tried.tempo *= ratio
			f := c.fitOf(s, tried)
			if f.gain <= best.gain {
				break
			}
			best = f
		}
	}
	return best
}

// alignBetween gives the best fit of a score at any tempo from that of a manner up to another.
func (c *clip) alignBetween(s score, m manner, slowest float64) fit {
	best := fit{gain: -1}
	for ; m.tempo <= slowest; m.tempo *= fineRatio {
		if f := c.fitOf(s, m); f.gain > best.gain {
			best = f
		}
	}
	return best
}

// alignWidely is alignNear for a lead that deserves more time. The scan's slips let a
// tune fit almost as well at a much slower tempo than its own.
func (c *clip) alignWidely(s score, m manner) fit {
	const quicker, slower = 1.55, 1.15
	slowest := m.tempo * slower
	m.tempo = max(fastest, m.tempo/quicker)
	return c.alignBetween(s, m, slowest)
}

// alignToPulse tries one tempo: that at which another tune fits well, if it is near the
// manner's. Every tune that fits a dance has its quavers on the same pulse.
func (c *clip) alignToPulse(s score, m manner, pulse float64) fit {
	const near = 1.3
	if m.tempo < pulse*near && pulse < m.tempo*near {
		m.tempo = pulse
	}
	return c.fitOf(s, m)
}

// polish tries the tempi that lie between a fit's and the next that were tried.
func (c *clip) polish(s score, f fit) fit {
	best := f
	for _, ratio := range [...]float64{math.Sqrt(fineRatio), 1 / math.Sqrt(fineRatio)} {
		if tried := c.fitOf(s, manner{f.scale, f.tempo * ratio, f.varied}); tried.gain > best.gain {
			best = tried
		}
	}
	return best
}

// alignInFull tries every transposition and tempo.
func (c *clip) alignInFull(s score, varied bool) fit {
	best := fit{gain: -1}
	for scale := range 12 {
		if f := c.alignBetween(s, manner{scale, fastest, varied}, slowest); f.gain > best.gain {
			best = f
		}
	}
	return best
}

// fitOf warps a score twice. The second time, it may start from the end of any
// warp of the first, which is a jump.
func (c *clip) fitOf(s score, m manner) fit {
	r := &c.rows
	c.setSteps(s, m)
	clear(r.floor)
	c.pass()
	c.allowJumps()
	c.pass()
	return fit{m, float64(slices.Max(r.best)) / perNat}
}

func (c *clip) pass() {
	r := &c.rows
	copy(r.before[margin:], r.floor)
	clear(r.best)
	align(r.steps, r.before, r.after, r.floor, r.best, slip)
}

// allowJumps raises the floor to the best gain so far, less the cost of a jump.
func (c *clip) allowJumps() {
	var floor int16
	for t, best := range c.rows.best {
		floor = max(floor, best-jumpCost*perNat)
		c.rows.floor[t] = floor
	}
}

func (c *clip) setSteps(s score, m manner) {
	r := &c.rows
	if r.floor == nil {
		r.before, r.after = make([]int16, margin+c.cells()), make([]int16, margin+c.cells())
		r.floor, r.best = make([]int16, c.cells()), make([]int16, c.cells())
	}
	r.steps, r.events = r.steps[:0], r.events[:0]
	shift, done := s.shiftTo(m.scale), 0
	for i, e := range s.events {
		class, struck := int(e.class), e.class != rest
		if struck {
			class = (class + shift) % 12
		}
		gains := c.gainsAt(e.fidelity(m.varied))
		for end := int(float64(e.end)*m.tempo + 0.5); done < end; struck = false {
			length := min(end-done, longestStep)
			slack := max(1, int32(slackShare*float64(length)+0.5))
			r.steps = append(r.steps, step{&gains.row(class, struck, length)[0], int32(length), slack})
			r.events = append(r.events, i)
			done += length
		}
	}
}
