package gttm

// arcFeatures describes an arc within the smallest group that holds both notes.
func (r *reducer) arcFeatures(a arc, g *group) features {
	f := make(features, 0, featureRoom)
	for _, note := range []int{a.parent, a.child} {
		if r.notes[note] == nil {
			r.notes[note] = r.noteFeatures(note)
		}
		f = append(f, r.notes[note]...)
		r.addStanding(&f, note, g)
	}
	first, last := min(a.parent, a.child), max(a.parent, a.child)
	forwards := a.parent > a.child
	f.flag(forwards && g.smallest(), !forwards && g.smallest(), forwards && !g.smallest(), !forwards && !g.smallest())
	f.oneHot(4, last-first-1)
	f.add(clampedLog2(r.place[last]-r.place[first]) / 2)
	f.flag(r.bar[first] == r.bar[last])
	f.oneHot(5, r.strengths[a.parent]-r.strengths[a.child]+2)
	f.add(r.length[a.parent] - r.length[a.child])
	interval := abs(r.Notes[last].Pitch - r.Notes[first].Pitch)
	f.flag(interval == 0, interval == 1, interval == 2, interval == 3 || interval == 4, interval == 5 || interval == 7, interval == 12)
	f.flag(r.Notes[last].Pitch < r.Notes[first].Pitch)

	// What lies between the notes, or else how the group's two parts compare.
	var strongest, longest, gap, afterChild float64
	var rhythm, contour float64
	if g.smallest() {
		strongest, longest, gap = -3, -3, -2
		for note := first + 1; note <= last; note++ {
			gap = max(gap, r.gapScore(note))
			if note < last {
				strongest = max(strongest, float64(r.strengths[note]-r.strengths[a.child]))
				longest = max(longest, r.length[note]-r.length[a.child])
			}
		}
		afterChild = r.gapScore(a.child+1) - r.gapScore(a.child)
	} else {
		gap = r.gapScore(g.right.from)
		rhythm, contour = r.likeOpenings(g.from, g.right.from, g.to)
	}
	f.add(min(strongest, 2)/2, min(longest, 2)/2, gap, afterChild, rhythm, contour)
	f.flag(g.smallest() && strongest == 0, g.smallest() && strongest > 0)
	f.add(clampedLog2(r.barsIn(g.span)/2) / 2)
	f.flag(g.from == 0, g.to == len(r.Notes), g.size() == len(r.Notes))
	f.flag(!g.smallest() && isWhole(r.place[last]-r.place[first]))
	return f
}

// addStanding describes a note's place in its own part of a group.
func (r *reducer) addStanding(f *features, note int, g *group) {
	part := g.span
	switch {
	case g.smallest():
	case note < g.right.from:
		part = g.left.span
	default:
		part = g.right.span
	}
	stronger, longer := 0, 0
	for other := max(part.from, note-mostInSection); other < min(part.to, note+mostInSection); other++ {
		if r.strengths[other] > r.strengths[note] {
			stronger++
		}
		if r.length[other] > r.length[note] {
			longer++
		}
	}
	f.flag(note == part.from, note == part.to-1, note == part.to-2, stronger == 0, stronger == 1, longer == 0)
	f.flag(r.bar[note] == r.bar[part.to-1] && r.depth[note] == 0)
	f.add(r.barsIn(span{part.from, note}) / r.barsIn(part))
}

// noteFeatures describes a note by its metre, length, pitch and neighbours.
func (r *reducer) noteFeatures(note int) features {
	var f features
	before, after := r.nearest(note-1), r.nearest(note+1)
	f.oneHot(4, r.depth[note])
	f.add(r.length[note]/2, (r.length[note]-r.length[before])/2, (r.length[note]-r.length[after])/2)
	f.flag(r.restAfter(note), note == len(r.Notes)-1)
	f.flag(r.strengths[note] > r.strengths[before], r.strengths[note] > r.strengths[after])
	f.add(r.gapScore(note)/2, r.gapScore(note+1)/2)
	f.oneHot(chromatic+1, r.degree(note))
	into, out := r.step(note-1), r.step(note)
	for _, step := range []int{into, out} {
		f.flag(step == 0, step == 1, step == 2, step == -1 || step == -2, abs(step) > 2)
	}
	f.flag(into > 0 && out < 0, into < 0 && out > 0)
	f.add(r.inHalfBarChord[note], r.inBarChord[note])
	return f
}
