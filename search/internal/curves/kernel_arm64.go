//go:build !purego

package curves

import "github.com/folkdb/folkdb/internal/curveindex"

// warp is warpPortable by NEON, which every arm64 processor has.
func warp(p *program, states []state, columns []byte, ends []vector) {
	if len(ends) == 0 || len(p.targets) == 0 {
		warpPortable(p, states, columns, ends)
		return
	}
	// The assembly checks no bounds.
	warpNEON(p, states[:len(p.targets)+1], columns[:len(ends)*curveindex.ColumnSize], ends)
}

//go:noescape
func warpNEON(p *program, states []state, columns []byte, ends []vector)

func warpAll(p *program, states []state, sheets []sheet) []state {
	return warpInTurn(p, states, sheets)
}
