package decode

import (
	"fmt"
	"hash/crc32"

	"golang.org/x/text/encoding"
)

// findings are what is learnt of a file as it is read, besides its samples.
type findings struct {
	tags        map[string]string // by lower-case name
	codePage    encoding.Encoding // of tags that are not in Unicode, or nil
	foreignTags bool              // some seem to be in a code page that nobody named
	warnings    []string
	sound       checksum
	claimed     float64 // seconds, if the file's length is learnt only at its end

	damage error // the first

	// All in samples of one channel.
	given    int64
	damageAt int64
	lost     float64 // left out for damage
	filled   float64 // given as silence for damage
}

func newFindings(codePage encoding.Encoding) *findings {
	if codePage != nil {
		if ascii, _ := codePage.NewDecoder().String("ab"); ascii != "ab" {
			codePage = nil // UTF-16 can only be meant for other files
		}
	}
	return &findings{tags: map[string]string{}, codePage: codePage}
}

func (f *findings) warn(format string, args ...any) {
	f.warnings = append(f.warnings, fmt.Sprintf(format, args...))
}

// lose notes damage that costs about so many samples.
func (f *findings) lose(samples float64, cause error) {
	if f.damage == nil {
		f.damage = cause
		f.damageAt = f.given
	}
	f.lost += samples
}

// fill notes damage for which so many samples of silence are given.
func (f *findings) fill(samples float64, cause error) {
	f.lose(0, cause)
	f.filled += samples
}

// A checksum is two CRCs, which processors work out far faster than they decode.
// It is taken of the coded sound where that can be had, since decoded samples may
// differ in their last bit from one processor to another.
type checksum struct {
	ieee, castagnoli uint32
}

func (c *checksum) add(data []byte) {
	c.ieee = crc32.Update(c.ieee, crc32.IEEETable, data)
	c.castagnoli = crc32.Update(c.castagnoli, crc32.MakeTable(crc32.Castagnoli), data)
}

func (c checksum) String() string { return fmt.Sprintf("%08x%08x", c.ieee, c.castagnoli) }
