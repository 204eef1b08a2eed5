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
	gains  *int16 // its row; see clip.gainRow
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

// gainRow gives the gain of a step that ends with each frame.
func (c *clip) gainRow(class int, struck bool, length int) []int16 {
	slot := &c.gains[class][0][length]
	if struck {
		slot = &c.gains[class][1][length]
	}
	if *slot != nil {
		return *slot
	}
	row := make([]int16, c.cells())
	for last := range row {
		first := last + 1 - length
		gain := c.gain(class, first, last+1)
		if struck && first >= 0 && first < c.frames {
			gain += c.onsets[first]
		}
		row[last] = int16(round(gain * perNat))
	}
	*slot = row
	return row
}

// A fit is how well a score explains a clip, and how it is played there.
type fit struct {
	gain  float64
	scale int     // the class of the major scale that has its notes
	tempo float64 // frames for the usual note
}

// alignNear gives the best fit of a score in a scale, near a tempo.
func (c *clip) alignNear(s score, scale int, tempo float64) fit {
	shift := s.shiftTo(scale)
	best := fit{c.gainOf(s, shift, tempo), scale, tempo}
	for _, ratio := range [...]float64{fineRatio, 1 / fineRatio} {
		for i := range fineTries {
			tried := tempo * math.Pow(ratio, float64(i+1))
			gain := c.gainOf(s, shift, tried)
			if gain <= best.gain {
				break
			}
			best = fit{gain, scale, tried}
		}
	}
	return best
}

// alignInFull tries every transposition and tempo.
func (c *clip) alignInFull(s score) fit {
	best := fit{gain: -1}
	for scale := range 12 {
		shift := s.shiftTo(scale)
		for tempo := fastest; tempo < slowest; tempo *= fineRatio {
			if gain := c.gainOf(s, shift, tempo); gain > best.gain {
				best = fit{gain, scale, tempo}
			}
		}
	}
	return best
}

// gainOf warps a score twice. The second time, it may start from the end of any
// warp of the first, which is a jump.
func (c *clip) gainOf(s score, shift int, tempo float64) float64 {
	r := &c.rows
	c.setSteps(s, shift, tempo)
	clear(r.floor)
	c.pass()
	c.allowJumps()
	c.pass()
	return float64(slices.Max(r.best)) / perNat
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

func (c *clip) setSteps(s score, shift int, tempo float64) {
	r := &c.rows
	if r.floor == nil {
		r.before, r.after = make([]int16, margin+c.cells()), make([]int16, margin+c.cells())
		r.floor, r.best = make([]int16, c.cells()), make([]int16, c.cells())
	}
	r.steps, r.events = r.steps[:0], r.events[:0]
	done := 0
	for i, e := range s {
		class, struck := int(e.class), e.class != rest
		if struck {
			class = (class + shift) % 12
		}
		for end := int(float64(e.end)*tempo + 0.5); done < end; struck = false {
			length := min(end-done, longestStep)
			slack := max(1, int32(slackShare*float64(length)+0.5))
			r.steps = append(r.steps, step{&c.gainRow(class, struck, length)[0], int32(length), slack})
			r.events = append(r.events, i)
			done += length
		}
	}
}
