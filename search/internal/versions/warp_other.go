//go:build !(amd64 || arm64) || purego

package versions

func warpRow(row, one, two []cell, probe []uint8, pitch uint8, g *gains, slant, drift int16) int16 {
	return warpRowPortable(row, one, two, probe, pitch, g, slant, drift)
}
