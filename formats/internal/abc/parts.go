package abc

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/folkdb/folkdb/melody"
)

// parts cuts the events at their part labels and orders them as the header's P:
// field says, after whatever comes before the first label.
func (s *scanner) parts() ([][]event, error) {
	labelled := map[byte][]event{}
	label := byte(0)
	start := 0
	var sounds [256]bool
	var twice error // if two parts have one label
	cut := func(end int) {
		// Each voice may repeat the labels, which leaves parts with none of our notes.
		if has := slices.ContainsFunc(s.events[start:end], func(e event) bool { return e.kind == sound }); !sounds[label] {
			labelled[label] = s.events[start:end]
			sounds[label] = has
		} else if has {
			twice = fmt.Errorf("there are two parts %c", label)
		}
	}
	for i, e := range s.events {
		if e.kind == part && e.label != label && s.order != "" {
			cut(i)
			label = e.label
			start = i
		}
	}
	if label == 0 {
		return [][]event{s.events}, nil
	}
	cut(len(s.events))
	order, err := expandParts(s.order)
	err = cmp.Or(err, twice)
	parts := [][]event{labelled[0]}
	for _, label := range order {
		parts = append(parts, labelled[label])
		if labelled[label] == nil {
			err = fmt.Errorf("there is no part %c", label)
		}
	}
	if errors.Is(err, errTooLong) {
		return nil, err
	}
	if err != nil {
		s.line = s.orderLine
		s.warn(fmt.Sprintf("P:%.30s cannot be played (%v); the tune is read as written", s.order, err))
		return [][]event{s.events}, nil
	}
	s.written.Parts = string(order)
	return parts, nil
}

// expandParts writes out an order such as A(BC)2.
func expandParts(order string) ([]byte, error) {
	var labels []byte
	var open []int // where each open bracket's group begins
	work := 0
	last := 0 // where the label or group that a number repeats begins
	s := scanner{text: strings.NewReplacer(".", "", " ", "").Replace(order)}
	for s.at < len(s.text) {
		switch c := s.peek(0); {
		case len(labels) > melody.MaxNotes || len(open) > melody.MaxNotes:
			return nil, errTooLong
		case isDigit(c):
			times := s.number(1)
			group := string(labels[last:])
			work += (times + 1) * len(group)
			if len(labels)+times*len(group) > melody.MaxNotes || work > mostSteps {
				return nil, errTooLong
			}
			labels = append(labels[:last], strings.Repeat(group, times)...)
			continue
		case c >= 'A' && c <= 'Z':
			last = len(labels)
			labels = append(labels, c)
		case c == '(':
			last = len(labels)
			open = append(open, len(labels))
		case c == ')' && len(open) > 0:
			last = open[len(open)-1]
			open = open[:len(open)-1]
		default:
			return nil, errors.New("it is not a list of capital letters")
		}
		s.at++
	}
	if len(labels) == 0 || len(open) > 0 {
		return nil, errors.New("it is not a list of capital letters")
	}
	return labels, nil
}
