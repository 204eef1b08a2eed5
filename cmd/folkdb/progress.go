package main

import (
	"fmt"
	"os"
	"sync"
	"sync/atomic"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"

	"github.com/folkdb/folkdb/cmd/internal/answer"
	"github.com/folkdb/folkdb/internal/usertext"
)

// stages shows the progress of one stage of work after another, as a bar on
// standard error if that is a terminal. It shows nothing until there is progress,
// and is safe for concurrent use.
type stages struct {
	mutex  sync.Mutex
	name   string
	screen *mpb.Progress // nil where nothing is shown
	bar    *mpb.Bar

	// What an import has got through so far.
	tunes, milliseconds atomic.Int64
}

// report says how much of a stage is done.
func (s *stages) report(name string, done, total int) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if name != s.name {
		s.begin(name, mpb.BarStyle(), decor.Percentage())
	}
	if s.screen != nil {
		s.bar.SetTotal(int64(total), false)
		s.bar.SetCurrent(int64(done))
	}
}

// reporter gives report for one stage.
func (s *stages) reporter(name string) func(done, total int) {
	return func(done, total int) { s.report(name, done, total) }
}

// countTune and hear add to an import, whose total is unknown.
func (s *stages) countTune() {
	s.tunes.Add(1)
	s.showImport()
}

func (s *stages) hear(seconds float64) {
	s.milliseconds.Add(int64(1000 * seconds))
	s.showImport()
}

func (s *stages) showImport() {
	const name = "Importing"
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if name == s.name {
		return
	}
	s.begin(name, mpb.NopStyle(), decor.Any(func(decor.Statistics) string {
		text := count(int(s.tunes.Load()), "tune")
		if heard := s.milliseconds.Load(); heard > 0 {
			text += ", " + answer.Clock(float64(heard)/1000) + " of sound"
		}
		return text
	}))
}

func (s *stages) begin(name string, style mpb.BarFillerBuilder, figure decor.Decorator) {
	s.end()
	s.name = name
	if isTerminal(os.Stderr) {
		s.screen = mpb.New(mpb.WithOutput(os.Stderr), mpb.WithWidth(40))
		s.bar = s.screen.New(0, style, mpb.PrependDecorators(decor.Name(usertext.Safe(name)+" ")), mpb.AppendDecorators(figure))
	}
}

func (s *stages) end() {
	if s.screen != nil {
		s.bar.Abort(true)
		s.screen.Wait()
	}
	s.screen = nil
	s.name = ""
}

// warn prints a line above the bar.
func (s *stages) warn(format string, args ...any) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.screen == nil {
		warn(format, args...)
		return
	}
	fmt.Fprintln(s.screen, usertext.Safe(fmt.Sprintf(format, args...)))
}

// stop takes the bar away.
func (s *stages) stop() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.end()
}
