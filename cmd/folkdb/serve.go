package main

import (
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"os"
	"slices"
	"strconv"

	"github.com/urfave/cli/v2"

	"github.com/folkdb/folkdb/cmd/internal/certificate"
	"github.com/folkdb/folkdb/cmd/internal/web"
	"github.com/folkdb/folkdb/db"
)

const (
	localAddress = "127.0.0.1:8080"
	httpsAddress = ":8443" // https is for other machines: this one has the microphone without it
)

func serveCommand() *cli.Command {
	return &cli.Command{
		Name:  "serve",
		Usage: "serve a web page to find tunes by typing or singing, and to see and hear them",
		Description: `The server only reads, and shows new imports without a restart. Ctrl-C stops it.

Examples:
  folkdb serve
  folkdb serve --https                     (open to the network, so that a phone can sing to it)
  folkdb serve --host tunes.example.org    (behind a proxy with that name)
  folkdb serve --addr :8000                (open to other machines, recordings included)`,
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "addr", Value: localAddress, Usage: "the `HOST:PORT` to listen on; with https it is " + httpsAddress},
			&cli.BoolFlag{Name: "https", Usage: "use https, with a certificate that folkdb makes and keeps"},
			&cli.StringFlag{Name: "cert", Usage: "use https, with your own certificate in this PEM `FILE`", TakesFile: true},
			&cli.StringFlag{Name: "key", Usage: "the PEM `FILE` with the key of --cert, unless that file has it too", TakesFile: true},
			&cli.StringSliceFlag{Name: "host", Usage: "answer to this `NAME` too, such as a proxy's; may be repeated"},
			dbFlag(),
		},
		Before: operands(0, 0),
		Action: runServe,
	}
}

func runServe(c *cli.Context) error {
	if c.String("key") != "" && c.String("cert") == "" {
		return usagef("--key goes with --cert")
	}
	var hosts []string
	for _, typed := range c.StringSlice("host") {
		host, err := web.ParseHost(typed)
		if err != nil {
			return usagef("--host %q: %v", typed, err)
		}
		hosts = append(hosts, host)
	}
	server, err := newWebServer(c)
	if err != nil {
		return err
	}
	server.AllowHosts(hosts)
	listen := listenPlainly
	if c.Bool("https") || c.String("cert") != "" {
		listen = listenSecurely
	}
	listener, err := listen(c, hosts)
	if err == nil {
		err = server.Serve(c.Context, listener)
	}
	return errors.Join(err, server.Close())
}

// newWebServer serves the database, or the starter tunes until there is one.
func newWebServer(c *cli.Context) (*web.Server, error) {
	var starterTunes *db.DB // while they stand in for a database
	open := func() (d *db.DB, err error) {
		d, err = openExisting(c)
		if wantsStarter(c, err) {
			d, err = openStarter(c)
			starterTunes = d
		}
		return d, err
	}
	stale := func(d *db.DB) bool {
		if d != starterTunes {
			return d.Stale()
		}
		_, err := os.Stat(databasePath(c))
		return err == nil
	}
	return web.New(open, stale)
}

func listenPlainly(c *cli.Context, _ []string) (net.Listener, error) {
	listener, err := net.Listen("tcp", c.String("addr"))
	if err == nil {
		warn("Serving on http://%s/", listener.Addr())
	}
	return listener, err
}

func listenSecurely(c *cli.Context, hosts []string) (net.Listener, error) {
	address := httpsAddress
	if c.IsSet("addr") {
		address = c.String("addr")
	}
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return nil, err
	}
	listening := listener.Addr().(*net.TCPAddr)
	interfaces, _ := net.InterfaceAddrs() // without them it still serves this machine
	names := slices.Concat(hosts, reachedBy(listening.IP, interfaces))
	cert, err := serverCertificate(c, names)
	if err != nil {
		return nil, errors.Join(err, listener.Close())
	}
	isOwn := c.String("cert") == ""
	if !isOwn && len(hosts) == 0 && !listening.IP.IsLoopback() {
		names = slices.Concat(namesIn(cert), names)
	}
	announce(names, listening)
	if isOwn {
		warn("A browser will warn that it does not know the certificate; choose to go on. Its SHA-256 fingerprint is")
		warn("%s", certificate.Fingerprint(cert))
	}
	return tls.NewListener(listener, &tls.Config{Certificates: []tls.Certificate{cert}}), nil
}

// announce prints a secure server's addresses, and the first as a QR code.
func announce(names []string, listening *net.TCPAddr) {
	link := func(name string) string {
		return "https://" + net.JoinHostPort(name, strconv.Itoa(listening.Port)) + "/"
	}
	warn("Serving on %s", link(names[0]))
	for _, name := range names[1:] {
		warn("    and on %s", link(name))
	}
	if code, err := qrCode(link(names[0]), isTerminal(os.Stderr)); err == nil {
		fmt.Fprint(os.Stderr, code)
	}
	if listening.IP.IsLoopback() {
		warn("Only this machine can reach it; for a phone, leave --addr out.")
	} else {
		warn("Everyone on this network can reach it, and hear your recordings.")
	}
}
