package web

import (
	"bytes"
	"strings"
	"testing"

	"github.com/folkdb/folkdb/internal/starter"
)

func TestHosts(t *testing.T) {
	named := []string{"tunes.example"}
	for _, c := range []struct {
		hosts            hosts
		allowed, refused string
	}{
		{hosts{}, "localhost LOCALHOST.:80 [::1]:8080 127.0.0.1", "tunes.example 192.0.2.1"},
		{hosts{named: named}, "localhost tunes.example Tunes.Example.:443", "other.example a.tunes.example 192.0.2.1"},
		{hosts{isOpen: true}, "tunes.example 192.0.2.1:8080", ""},
		{hosts{named: named, isOpen: true}, "tunes.example 192.0.2.1:8080 [2001:db8::1]", "other.example"},
	} {
		for _, host := range strings.Fields(c.allowed + " " + c.refused) {
			if want := strings.Contains(" "+c.allowed+" ", " "+host+" "); c.hosts.allow(host) != want {
				t.Errorf("%+v: %s is allowed: %v", c.hosts, host, !want)
			}
		}
	}
}

func TestParseHost(t *testing.T) {
	for typed, want := range map[string]string{
		"Tunes.Example": "tunes.example", "https://tunes.example/": "tunes.example", "tunes.example:8443": "tunes.example",
		"[2001:db8::1]": "2001:db8::1", "": "", "*": "", "https://tunes.example/folk": "", "two names": "", "höst.example": "",
	} {
		if got, err := ParseHost(typed); got != want || (err == nil) != (want != "") {
			t.Errorf("%q: %q, %v", typed, got, err)
		}
	}
}

func TestATakeComesThroughAProxy(t *testing.T) {
	s := newServer(t, starter.Records())
	r := posting("", bytes.NewReader(twinkleTrack()))
	r.Host = "tunes.example"
	r.Header.Set("Origin", "https://tunes.example")
	check(t, "unnamed", serve(s, r), "403 --host")
	s.AllowHosts([]string{"tunes.example"})
	check(t, "named", serve(s, r), twinkleFirst)
}
