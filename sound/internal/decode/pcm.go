package decode

import (
	"encoding/binary"
	"math"
)

// The codings of a WAV file's samples.
const (
	codingWhole      = 1
	codingFloat      = 3
	codingALaw       = 6
	codingMuLaw      = 7
	codingMP3        = 0x55
	codingExtensible = 0xfffe // the true coding follows later in the header
)

// loudest bounds floating-point samples. It leaves room for files scaled as
// whole numbers would be, yet keeps sums of squares finite.
const loudest = 1 << 24

func isPlainCoding(coding int) bool {
	return coding == codingWhole || coding == codingFloat || coding == codingALaw || coding == codingMuLaw
}

func isSampleSize(coding, bytes int) bool {
	switch coding {
	case codingWhole:
		return bytes >= 1 && bytes <= 8
	case codingFloat:
		return bytes == 4 || bytes == 8
	}
	return bytes == 1
}

// convert fills samples from raw ones of size bytes each, low byte first.
func convert(samples []float32, raw []byte, coding, size int) {
	switch {
	case coding == codingALaw:
		for i := range samples {
			samples[i] = aLaw(raw[i])
		}
	case coding == codingMuLaw:
		for i := range samples {
			samples[i] = muLaw(raw[i])
		}
	case coding == codingFloat && size == 4:
		for i := range samples {
			samples[i] = usable(math.Float32frombits(binary.LittleEndian.Uint32(raw[4*i:])))
		}
	case coding == codingFloat:
		for i := range samples {
			samples[i] = usable(float32(math.Float64frombits(binary.LittleEndian.Uint64(raw[8*i:]))))
		}
	case size == 1: // alone of the sizes, this has no sign
		for i := range samples {
			samples[i] = float32(int(raw[i])-128) / (1 << 7)
		}
	case size == 2:
		for i := range samples {
			samples[i] = float32(int16(binary.LittleEndian.Uint16(raw[2*i:]))) / (1 << 15)
		}
	default: // a float32 holds no more than the top three bytes
		for i := range samples {
			top := raw[(i+1)*size-3:][:3]
			samples[i] = float32(int32(top[0])|int32(top[1])<<8|int32(int8(top[2]))<<16) / (1 << 23)
		}
	}
}

// usable turns NaN, infinity and absurd levels into silence.
func usable(sample float32) float32 {
	if sample >= -loudest && sample <= loudest {
		return sample
	}
	return 0
}

// aLaw and muLaw expand the telephone codings of ITU-T G.711, whose byte is a
// sign, three bits of exponent and four of fraction.
func aLaw(code byte) float32 {
	code ^= 0x55
	level := int(code&15)<<4 + 8
	if exponent := code >> 4 & 7; exponent > 0 {
		level = (level + 256) << (exponent - 1)
	}
	if code&0x80 == 0 {
		level = -level
	}
	return float32(level) / (1 << 15)
}

func muLaw(code byte) float32 {
	const bias = 132
	code = ^code
	level := (int(code&15)<<3+bias)<<(code>>4&7) - bias
	if code&0x80 != 0 {
		level = -level
	}
	return float32(level) / (1 << 15)
}
