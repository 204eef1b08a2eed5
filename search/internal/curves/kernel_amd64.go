//go:build !purego

package curves

import (
	"golang.org/x/sys/cpu"

	"github.com/folkdb/folkdb/internal/curveindex"
)

// warpAll is warpInTurn, but takes two sheets at once where there is AVX-512.
func warpAll(p *program, states []state, sheets []sheet) []state {
	if !cpu.X86.HasAVX2 || !cpu.X86.HasAVX512BW || len(sheets) != 2 || len(p.targets) == 0 {
		return warpInTurn(p, states, sheets)
	}
	longer, shorter := &sheets[0], &sheets[1]
	if len(longer.ends) < len(shorter.ends) {
		longer, shorter = shorter, longer
	}
	for _, s := range sheets { // the assembly checks no bounds
		_ = s.columns[len(s.ends)*curveindex.ColumnSize-1]
	}
	states = states[:0]
	for range len(p.targets) + 1 {
		states = append(states, state{unreached, unreached, vector{}}, state{}) // which it reads as one wide state
	}
	warpAVX512(p, states, longer, shorter)
	return states
}

//go:noescape
func warpAVX512(p *program, states []state, longer, shorter *sheet)

// warp is warpPortable by AVX2, or else by SSE2, which every amd64 processor has.
func warp(p *program, states []state, columns []byte, ends []vector) {
	if len(ends) == 0 || len(p.targets) == 0 {
		warpPortable(p, states, columns, ends)
		return
	}
	// The assembly checks no bounds.
	states, columns = states[:len(p.targets)+1], columns[:len(ends)*curveindex.ColumnSize]
	if cpu.X86.HasAVX2 {
		warpAVX2(p, states, columns, ends)
		return
	}
	warpSSE2(p, states, columns, ends, 0)
	warpSSE2(p, states, columns, ends, lanes/2)
}

//go:noescape
func warpAVX2(p *program, states []state, columns []byte, ends []vector)

//go:noescape
func warpSSE2(p *program, states []state, columns []byte, ends []vector, firstLane int)
