package decode

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"slices"
	"strings"
	"sync"
)

// maxFFmpegBytes bounds what ffmpeg is given, since for a format that needs
// seeking it keeps a temporary copy. It is over 3 hours of a phone's video.
const maxFFmpegBytes = 32 << 30

// otherCoding is the error of a decoder that finds sound which only ffmpeg reads.
type otherCoding struct {
	name     string
	format   Format
	consumed []byte // stands in for what the decoder has read of the file
}

func (o *otherCoding) Error() string { return "unknown coding: " + o.name }

// A helpError says that a file needs ffmpeg, which is missing or not allowed.
type helpError struct {
	coding  string
	allowed bool
}

func (h *helpError) Error() string {
	if !h.allowed {
		return h.coding + " sound is not read here; save it as plain WAV, FLAC or MP3"
	}
	return h.coding + " sound needs the program ffmpeg, which is not installed; " +
		"install it (from ffmpeg.org, or with apt install ffmpeg or brew install ffmpeg), or save the sound as plain WAV, FLAC or MP3"
}

// inputArguments ask for the sound in standard input, from a second on. No
// protocol that opens a file or a connection is allowed, and the format is
// stated, so a playlist in disguise leads nowhere.
func inputArguments(format Format, from float64) []string {
	arguments := []string{"-nostdin", "-hide_banner", "-nostats", "-loglevel", "repeat+level+info", "-f", format.demuxer}
	input := []string{"-protocol_whitelist", "pipe", "-i", "pipe:0"}
	var start []string
	if from > 0 {
		start = []string{"-ss", fmt.Sprintf("%.6f", from)}
	}
	if format.seeks { // a start before the input is sought, and one after it is decoded up to
		input = slices.Concat(start, []string{"-protocol_whitelist", "cache,pipe", "-read_ahead_limit", "-1", "-i", "cache:pipe:0"})
		start = nil
	}
	return slices.Concat(arguments, input, start, []string{"-map", "0:a:0"})
}

// outputArguments ask for floating-point samples in CAF, which unlike WAV has
// room for every tag.
func outputArguments(format Format) []string {
	var arguments []string
	if format.demuxer == "ogg" { // it keeps tags with the stream, not with the file
		arguments = append(arguments, "-map_metadata", "0:s:a:0")
	}
	if format.pauses() {
		arguments = append(arguments, "-af", "aresample=async=1:min_hard_comp=0.01:first_pts=0")
	}
	return append(arguments, "-max_error_rate", "1", "-codec:a", "pcm_f32le", "-f", "caf", "pipe:1")
}

// An ffmpeg is that program, at work on a file.
type ffmpeg struct {
	output *bufio.Reader
	log    ffmpegLog
	wait   func() error // gives the cause if it failed or complained
	stop   func()
}

func startFFmpeg(ctx context.Context, coding *otherCoding, rest *bufio.Reader, o Options, output []string) (*ffmpeg, error) {
	program, err := exec.LookPath("ffmpeg")
	if o.BuiltInOnly || err != nil {
		return nil, &helpError{coding: coding.name, allowed: !o.BuiltInOnly}
	}
	running, kill := context.WithCancel(ctx)
	command := exec.CommandContext(running, program, append(inputArguments(coding.format, o.From), output...)...)
	f := &ffmpeg{log: ffmpegLog{pauses: coding.format.pauses()}}
	command.Stderr = &f.log
	stdin, stdinErr := command.StdinPipe()
	stdout, stdoutErr := command.StdoutPipe()
	err = errors.Join(stdinErr, stdoutErr)
	if err == nil {
		err = command.Start()
	}
	if err != nil {
		kill()
		return nil, fmt.Errorf("ffmpeg does not start: %w", err)
	}
	f.output = bufio.NewReaderSize(stdout, bufferBytes)

	var file io.Reader = rest
	if coding.format.demuxer == "ogg" {
		file = &oggPages{in: rest}
	}
	fed := make(chan error, 1)
	go func() {
		fed <- feed(stdin, io.MultiReader(bytes.NewReader(coding.consumed), io.LimitReader(file, maxFFmpegBytes)))
	}()
	f.wait = sync.OnceValue(func() error {
		defer kill()
		exit := command.Wait()
		select {
		case err := <-fed: // the caller's reader is now its own again
			return cmp.Or(err, f.log.verdict(exit))
		case <-ctx.Done():
			return ctx.Err()
		}
	})
	f.stop = func() {
		kill()
		f.wait()
	}
	return f, nil
}

func openWithFFmpeg(ctx context.Context, coding *otherCoding, rest *bufio.Reader, found *findings, o Options) (source, error) {
	program, err := startFFmpeg(ctx, coding, rest, o, outputArguments(coding.format))
	if err != nil {
		return source{}, err
	}
	src, err := openCAF(program.output, found)
	if err != nil {
		if cutIfEnded(err) == errCut {
			err = cmp.Or(program.wait(), err)
		}
		program.stop()
		return source{}, err
	}
	decoded := src.next
	src.next = func() ([]float32, error) {
		samples, err := decoded()
		if err == io.EOF {
			err = cmp.Or(program.wait(), err)
			found.claimed = program.log.seconds()
		}
		return samples, err
	}
	src.skip = func(samples int64) int64 { return samples } // it has been asked to
	src.close = program.stop
	return src, nil
}

// feed copies a file to ffmpeg until either ends. It gives only a fault in
// reading, which ffmpeg would take for the end of the file.
func feed(ffmpeg io.WriteCloser, file io.Reader) error {
	defer ffmpeg.Close()
	block := make([]byte, bufferBytes)
	for {
		n, err := file.Read(block)
		if _, gone := ffmpeg.Write(block[:n]); gone != nil || err == io.EOF {
			return nil
		}
		if err != nil {
			return err
		}
	}
}

// An ffmpegLog keeps what matters of ffmpeg's messages. It may be asked once the program has ended.
type ffmpegLog struct {
	pauses    bool   // frames that cannot be decoded are silence, and no damage
	line      []byte // the beginning of the one that is being written
	duration  string // of the input, as "01:02:03.45"
	complaint string // the first
}

func (l *ffmpegLog) Write(p []byte) (int, error) {
	const longestLine = 512
	for part := range bytes.Lines(p) {
		l.line = append(l.line, part[:min(len(part), longestLine-len(l.line))]...)
		if bytes.HasSuffix(part, []byte("\n")) {
			l.readLine(strings.TrimSpace(string(l.line)))
			l.line = l.line[:0]
		}
	}
	return len(p), nil
}

// readLine takes a line such as "[aac @ 0x55d0] [error] Too much data".
func (l *ffmpegLog) readLine(line string) {
	if rest, ok := strings.CutPrefix(line, "[info]   Duration: "); ok && l.duration == "" {
		l.duration, _, _ = strings.Cut(rest, ",")
	}
	speaker := ""
	if strings.Contains(line, " @ ") {
		speaker, line, _ = strings.Cut(line, "] ")
	}
	level, message, _ := strings.Cut(line, "] ")
	switch {
	case l.complaint != "":
	case strings.HasPrefix(speaker, "[cache"): // it grumbles at each seek that it then serves
	case l.pauses && (strings.Contains(speaker, "amr") || strings.Contains(message, "while decoding") || strings.Contains(message, "to decoder")):
	case level == "[error" || level == "[fatal" || level == "[warning" && strings.HasPrefix(message, "Packet corrupt"):
		l.complaint = strings.TrimPrefix(strings.TrimPrefix(message, "cache:"), "pipe:0: ")
	}
}

// seconds gives the length that the file claims, or 0.
func (l *ffmpegLog) seconds() float64 {
	var hours, minutes, seconds float64
	fmt.Sscanf(l.duration, "%f:%f:%f", &hours, &minutes, &seconds)
	return (hours*60+minutes)*60 + seconds
}

// verdict gives the cause if ffmpeg failed or complained; after some cuts it
// complains but exits as if all were well.
func (l *ffmpegLog) verdict(exit error) error {
	switch {
	case strings.Contains(l.complaint, "matches no streams"):
		return errors.New("it holds no sound")
	case l.complaint != "":
		return fmt.Errorf("it is cut short or damaged (ffmpeg says %q)", l.complaint)
	case exit != nil:
		return fmt.Errorf("it may be cut short or damaged, as ffmpeg fails on it (%w)", exit)
	}
	return nil
}
