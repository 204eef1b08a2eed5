package terminal

import (
	"slices"
	"testing"
)

func TestTable(t *testing.T) {
	got := Table("rl", [][]string{{"1", "茉莉花", "a"}, {"10", "\x1b[2J\n", Cut("abcdef", 4)}})
	if want := []string{" 1  茉莉花  a", "10  \ufffd[2J    abc…"}; !slices.Equal(got, want) {
		t.Errorf("%q, want %q", got, want)
	}
}
