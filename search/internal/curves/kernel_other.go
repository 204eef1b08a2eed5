//go:build !(amd64 || arm64) || purego

package curves

func warp(p *program, states []state, columns []byte, ends []vector) {
	warpPortable(p, states, columns, ends)
}

func warpAll(p *program, states []state, sheets []sheet) []state {
	return warpInTurn(p, states, sheets)
}
