//go:build !purego

package curves

import (
	"golang.org/x/sys/cpu"

	"github.com/folkdb/folkdb/internal/curveindex"
)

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
