package certificate

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"
)

func TestACertificateIsKeptWhileItServes(t *testing.T) {
	path := filepath.Join(t.TempDir(), "folkdb", "https.pem")
	previous := ""
	for _, c := range []struct {
		what, names string
		days        time.Duration
		isNew       bool
	}{
		{"the first", "localhost 192.0.2.1 ::1", 0, true},
		{"the next day", "localhost 192.0.2.1", 1, false},
		{"another network", "localhost 192.0.2.2", 2, true},
		{"back again", "localhost 192.0.2.1", 3, false},
		{"near its end", "localhost", 790, true},
	} {
		made, err := Keep(path, strings.Fields(c.names), time.Now().Add(c.days*day))
		if err != nil {
			t.Fatal(err)
		}
		if isNew := Fingerprint(made) != previous; isNew != c.isNew || made.Leaf.IsCA {
			t.Errorf("%s: new is %v", c.what, isNew)
		}
		previous = Fingerprint(made)
	}
	if info, _ := os.Stat(path); runtime.GOOS != "windows" && info.Mode().Perm() != 0o600 {
		t.Errorf("the key has the mode %v", info.Mode())
	}
}

func TestAnotherFileIsNotReplaced(t *testing.T) {
	path := filepath.Join(t.TempDir(), "https.pem")
	os.WriteFile(path, []byte("notes"), 0o600)
	_, err := Keep(path, []string{"localhost"}, time.Now())
	if left, _ := os.ReadFile(path); err == nil || string(left) != "notes" {
		t.Errorf("%v, and the file has %.20q", err, left)
	}
}
