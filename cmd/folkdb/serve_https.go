package main

import (
	"cmp"
	"crypto/tls"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/urfave/cli/v2"
	"rsc.io/qr"

	"github.com/folkdb/folkdb/cmd/internal/certificate"
	"github.com/folkdb/folkdb/cmd/internal/web"
)

// serverCertificate gives the user's certificate, or else folkdb's own for some names.
func serverCertificate(c *cli.Context, names []string) (tls.Certificate, error) {
	if file := c.String("cert"); file != "" {
		theirs, err := tls.LoadX509KeyPair(file, cmp.Or(c.String("key"), file))
		if err != nil {
			err = fmt.Errorf("%s: %w; give the certificate with --cert and its key with --key, both in PEM", file, err)
		}
		return theirs, err
	}
	folder, err := os.UserConfigDir()
	if err != nil {
		return tls.Certificate{}, fmt.Errorf("there is no folder to keep a certificate in (%w); give your own with --cert", err)
	}
	names = append(slices.Clone(names), "localhost", "127.0.0.1", "::1")
	slices.Sort(names)
	return certificate.Keep(filepath.Join(folder, "folkdb", "https.pem"), slices.Compact(names), time.Now())
}

// reachedBy gives the addresses by which others may reach a listener, the likeliest first.
func reachedBy(listening net.IP, interfaces []net.Addr) []string {
	if !listening.IsUnspecified() {
		return []string{listening.String()}
	}
	var own []net.IP
	for _, address := range interfaces {
		// IPv6 addresses change by the day, and each change would need a new certificate.
		if network, ok := address.(*net.IPNet); ok && network.IP.To4() != nil && network.IP.IsGlobalUnicast() {
			own = append(own, network.IP.To4())
		}
	}
	slices.SortStableFunc(own, func(a, b net.IP) int { return cmp.Compare(networkRank(a), networkRank(b)) })
	var addresses []string
	for _, address := range own {
		addresses = append(addresses, address.String())
	}
	if len(addresses) == 0 {
		return []string{"127.0.0.1"}
	}
	return addresses
}

// networkRank puts the addresses of home and office networks before those that
// are usual for containers and VPNs.
func networkRank(address net.IP) int {
	switch {
	case address[0] == 192 && address[1] == 168:
		return 0
	case address[0] == 10:
		return 1
	}
	return 2
}

// namesIn gives the names in a user's certificate, for which a browser will trust it.
func namesIn(c tls.Certificate) []string {
	var names []string
	for _, listed := range c.Leaf.DNSNames {
		if name, err := web.ParseHost(listed); err == nil { // which a wildcard is not
			names = append(names, name)
		}
	}
	return names
}

// qrCode draws a text for a phone's camera, with two rows of modules to a line.
func qrCode(text string, inColour bool) (string, error) {
	code, err := qr.Encode(text, qr.L)
	if err != nil {
		return "", err
	}
	const (
		quietZone    = 4 // modules, as the standard asks
		blackOnWhite = "\x1b[30;107m"
		plain        = "\x1b[0m"
	)
	var picture strings.Builder
	for y := -quietZone; y < code.Size+quietZone; y += 2 {
		var line string
		for x := -quietZone; x < code.Size+quietZone; x++ {
			line += halfBlocks(code.Black(x, y), code.Black(x, y+1))
		}
		if inColour { // a dark terminal would show its negative
			line = blackOnWhite + line + plain
		}
		picture.WriteString(line + "\n")
	}
	return picture.String(), nil
}

func halfBlocks(upper, lower bool) string {
	switch {
	case upper && lower:
		return "█"
	case upper:
		return "▀"
	case lower:
		return "▄"
	}
	return " "
}
