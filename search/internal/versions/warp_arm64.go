//go:build !purego

package versions

// warpRow is warpRowPortable. Each row must have margin+len(probe) cells.
func warpRow(row, one, two []cell, probe []uint8, pitch uint8, g *gains, slant, drift int16) int16 {
	if len(probe) == 0 {
		return 0
	}
	return warpRowNEON(&row[margin], &one[0], &two[0], &probe[0], len(probe), g, pitch, slant, drift)
}

//go:noescape
func warpRowNEON(row, one, two *cell, probe *uint8, n int, table *gains, pitch uint8, slant, drift int16) int16
