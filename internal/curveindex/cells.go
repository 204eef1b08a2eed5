package curveindex

import (
	"cmp"
	"math"
	"slices"

	"github.com/folkdb/folkdb/internal/index"
)

// A large collection has each outline a second time, filed by the contour of its
// opening, so that a take can be compared first with the tunes that start as it does.
// This is an inverted file. A contour is the pitch at evenly spaced moments, which
// does not depend on where notes part. The first coefficients of its cosine transform
// tell its slope, its arch and so on, and each is cut into classes. A cell is one
// class of each.

const (
	// ContourNotes is how many of a tune's usual notes a contour lasts: about a line of a song.
	ContourNotes = 10
	// ContourPoints is how many pitches it has.
	ContourPoints = 32
)

// A Contour is pitches in semitones.
type Contour [ContourPoints]float64

// classEdges has those of each coefficient from the first, in semitones. They part
// Essen's phrases evenly, so that cells are of about one size.
var classEdges = [...][]float64{{-1.6, 0.15, 1.65}, {-1.4, -0.3, 0.7}, {-1.1, -0.3, 0.5}, {-0.5, 0.3}, {-0.4, 0.2}, {-0.1}}

// Cells is their number. With more, a search spends longer on finding pages than it saves.
const Cells = 4 * 4 * 4 * 3 * 3 * 2

// cosines are rounded to 1,024ths, and durations to 256ths. Sums of them are then
// exact, and every processor puts a tune in the same cell.
var cosines, durations = func() (cosines [len(classEdges)]Contour, durations [256]float64) {
	for k := range cosines {
		for i := range ContourPoints {
			cosines[k][i] = math.Round(1024*math.Cos(math.Pi*float64(k+1)*(float64(i)+0.5)/ContourPoints)) / 1024
		}
	}
	for length := range durations {
		durations[length] = math.Round(256*math.Exp2(float64(length-UsualLength)/index.Doubling)) / 256
	}
	return cosines, durations
}()

func (c *Contour) coefficients() (coefficients [len(classEdges)]float64) {
	for k := range coefficients {
		for i, pitch := range c {
			coefficients[k] += (pitch - c[0]) * cosines[k][i] * 2 / ContourPoints
		}
	}
	return coefficients
}

// cellOf gives the cell of an outline's opening. A shorter tune holds its last note.
func cellOf(outline index.Entry) (cell int) {
	var c Contour
	stepEnd := durations[outline[1]]
	for i := range c {
		moment := (float64(i) + 0.5) * ContourNotes / ContourPoints
		for stepEnd <= moment && len(outline) > stepSize {
			outline = outline[stepSize:]
			stepEnd += durations[outline[1]]
		}
		c[i] = float64(outline[0])
	}
	for k, coefficient := range c.coefficients() {
		class, _ := slices.BinarySearch(classEdges[k], coefficient)
		cell = cell*(len(classEdges[k])+1) + class
	}
	return cell
}

// CellChances gathers how likely a take's tune is to be in each cell.
type CellChances [Cells]float64

// A sung coefficient is off by a logistic error, whose scale is leastError
// semitones and errorShare of the coefficients' usual size.
const (
	leastError = 0.12
	errorShare = 0.07
)

// Add takes one reading of the take's opening, as at one tempo, with its chance.
func (cc *CellChances) Add(c *Contour, chance float64) {
	coefficients, squares := c.coefficients(), 0.0
	for _, coefficient := range coefficients {
		squares += coefficient * coefficient
	}
	scale := leastError + errorShare*math.Sqrt(squares/float64(len(coefficients)))
	chances := []float64{chance} // of the classes of the coefficients so far
	for k, coefficient := range coefficients {
		var byClass []float64
		below := 0.0
		for _, edge := range classEdges[k] {
			belowEdge := 1 / (1 + math.Exp((coefficient-edge)/scale))
			byClass = append(byClass, belowEdge-below)
			below = belowEdge
		}
		byClass = append(byClass, 1-below)
		next := make([]float64, 0, len(chances)*len(byClass))
		for _, soFar := range chances {
			for _, ofClass := range byClass {
				next = append(next, soFar*ofClass)
			}
		}
		chances = next
	}
	for cell, chance := range chances {
		cc[cell] += chance
	}
}

// Ranking gives every cell, the likeliest first.
func (cc *CellChances) Ranking() []int {
	cells := make([]int, Cells)
	for cell := range cells {
		cells[cell] = cell
	}
	slices.SortFunc(cells, func(a, b int) int { return cmp.Or(cmp.Compare(cc[b], cc[a]), a-b) })
	return cells
}
