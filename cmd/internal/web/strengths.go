package web

import (
	"fmt"
	"math"
	"strings"

	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/sound"
)

// A shade is the outline of all the places in an overlay at which a pitch is at
// least so strong. The shades are translucent, and lie on each other.
type shade string

// shadeChances are where each shade begins. They double, as the eye's steps do, and
// the first is just above what twelve equal pitch classes would each have.
var shadeChances = [...]float32{0.1, 0.2, 0.4, 0.8}

// mostShadeColumns is about one for every fourth pixel.
const mostShadeColumns = 200

// strengthShades draws how strongly each pitch sounded, in the tune's key. Players
// take a tune in any octave, so each pitch class is shown in the octave of the note.
func (o *overlay) strengthShades(strengths sound.Strengths, axis pitchAxis) []shade {
	first := min(len(strengths), max(0, int(o.From/sound.StrengthStep)))
	end := min(len(strengths), int(o.To/sound.StrengthStep)+1)
	stride := (end-first)/mostShadeColumns + 1
	var columns [][12]float32
	var lowestShown []int // the pitch in each column
	note := 0
	for at := first; at < end; at += stride {
		columns = append(columns, meanClasses(strengths[at:min(at+stride, end)]))
		for note+1 < len(o.Notes) && o.Notes[note].End <= float64(at)*sound.StrengthStep {
			note++
		}
		lowestShown = append(lowestShown, o.Notes[note].Pitch-6)
	}
	x := func(column int) float64 {
		return max(0, min(100, o.x(float64(first+column*stride)*sound.StrengthStep)))
	}
	highest := int(math.Floor(axis.top - 0.5))
	lowest := int(math.Ceil(axis.top - axis.span + 0.5))
	var shades []shade
	for _, least := range shadeChances {
		var path strings.Builder
		for pitch := lowest; pitch <= highest; pitch++ {
			class := melody.Class(pitch - int(math.Round(o.Transposition)))
			top, bottom := axis.y(float64(pitch)+0.5), axis.y(float64(pitch)-0.5)
			isShaded := func(column int) bool {
				return column < len(columns) && columns[column][class] >= least && lowestShown[column] <= pitch && pitch < lowestShown[column]+12
			}
			for column := 0; column < len(columns); column++ {
				start := column
				for isShaded(column) {
					column++
				}
				if column > start {
					fmt.Fprintf(&path, "M%g %gH%gV%gH%gz", x(start), top, x(column), bottom, x(start))
				}
			}
		}
		shades = append(shades, shade(path.String()))
	}
	return shades
}

func meanClasses(moments sound.Strengths) (mean [12]float32) {
	for i := range moments {
		for class, chance := range moments[i].Classes() {
			mean[class] += chance / float32(len(moments))
		}
	}
	return mean
}
