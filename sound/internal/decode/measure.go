package decode

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
)

// Measure finds how many seconds of sound a file holds, whatever its header says.
// It counts frames without decoding them, so hours take a second or so. It stops
// soon after it has passed the most seconds, and gives 0 where it cannot tell.
func Measure(ctx context.Context, r io.Reader, o Options, most float64) float64 {
	in := bufio.NewReaderSize(r, bufferBytes)
	found := newFindings(nil)
	format, err := readFormat(in, found)
	if err != nil {
		return 0
	}
	src, err := openBuiltIn(in, format, found)
	if other, ok := errors.AsType[*otherCoding](err); ok {
		return measureWithFFmpeg(ctx, other, in, o, most)
	}
	if err != nil || src.skip == nil {
		return 0
	}
	const step = 60 // seconds
	seconds := 0.0
	for seconds <= most && ctx.Err() == nil {
		passed := src.skip(step * int64(src.rate))
		if passed == 0 {
			break
		}
		seconds += float64(passed) / float64(src.rate)
	}
	return seconds
}

// measureWithFFmpeg has the frames copied to nowhere, and reads how far they went.
func measureWithFFmpeg(ctx context.Context, coding *otherCoding, rest *bufio.Reader, o Options, most float64) (seconds float64) {
	const beyond = 10 // seconds: more than any frame lasts
	o.From = 0
	output := []string{"-t", fmt.Sprint(most + beyond), "-codec:a", "copy", "-progress", "pipe:1", "-f", "null", "-"}
	program, err := startFFmpeg(ctx, coding, rest, o, output)
	if err != nil {
		return 0
	}
	defer program.stop()
	for lines := bufio.NewScanner(program.output); lines.Scan(); {
		if figure, ok := strings.CutPrefix(lines.Text(), "out_time_us="); ok {
			var microseconds int64
			fmt.Sscan(figure, &microseconds)
			seconds = max(seconds, float64(microseconds)/1e6)
		}
	}
	return seconds
}
