package web

import (
	"errors"
	"net"
	"net/netip"
	"net/url"
	"regexp"
	"slices"
	"strings"
)

// hosts are the names by which the server may be asked. A web site that pointed
// its own name at this machine could otherwise read the answers.
type hosts struct {
	named  []string // by the owner, besides localhost
	isOpen bool     // the server listens on more than loopback
}

// allow takes a request's Host. An open server that was given no names takes any,
// since it cannot know what the network calls it.
func (h hosts) allow(host string) bool {
	name := bareHost(host)
	if isLoopback(name) || slices.Contains(h.named, name) {
		return true
	}
	_, notNumeric := netip.ParseAddr(name)
	return h.isOpen && (notNumeric == nil || len(h.named) == 0)
}

// bareHost takes off a port, brackets and a final dot, and gives lower case.
func bareHost(host string) string {
	if name, _, err := net.SplitHostPort(host); err == nil {
		host = name
	}
	return strings.ToLower(strings.TrimSuffix(strings.Trim(host, "[]"), "."))
}

func isLoopback(host string) bool {
	name := bareHost(host)
	address, err := netip.ParseAddr(name)
	return name == "localhost" || err == nil && address.IsLoopback()
}

// ParseHost gives the host name or number in what a user typed, which may be a whole address.
func ParseHost(typed string) (string, error) {
	host := strings.TrimSuffix(strings.TrimSpace(typed), "/")
	if address, err := url.Parse(host); err == nil && address.Host != "" && address.Path == "" {
		host = address.Host
	}
	name := bareHost(host)
	_, notNumeric := netip.ParseAddr(name)
	isName, _ := regexp.MatchString(`^[a-z0-9_-]+(\.[a-z0-9_-]+)*$`, name)
	if notNumeric != nil && !isName || strings.Contains(host, "/") {
		return "", errors.New("give a name such as tunes.example.org, with no path, and in ASCII as browsers send it")
	}
	return name, nil
}

// AllowHosts lets the server answer to names from ParseHost, as behind a proxy
// that passes its own name on. Call it before the server is asked anything.
func (s *Server) AllowHosts(names []string) { s.hosts.named = names }
