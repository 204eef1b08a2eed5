package main

import (
	"errors"
	"net"
	"os"

	"github.com/urfave/cli/v2"

	"github.com/folkdb/folkdb/cmd/internal/web"
	"github.com/folkdb/folkdb/db"
)

func serveCommand() *cli.Command {
	return &cli.Command{
		Name:  "serve",
		Usage: "serve a web page to find tunes by typing or singing, and to see and hear them",
		Description: `The server only reads, and shows new imports without a restart. Ctrl-C stops it.

Examples:
  folkdb serve
  folkdb serve --addr :8000     (open to other machines, recordings included)`,
		Flags:  []cli.Flag{&cli.StringFlag{Name: "addr", Value: "127.0.0.1:8080", Usage: "the `HOST:PORT` to listen on"}, dbFlag()},
		Before: operands(0, 0),
		Action: runServe,
	}
}

func runServe(c *cli.Context) error {
	var starterTunes *db.DB // while they stand in for a database
	server, err := web.New(func() (d *db.DB, err error) {
		d, err = openExisting(c)
		if wantsStarter(c, err) {
			d, err = openStarter(c)
			starterTunes = d
		}
		return d, err
	}, func(d *db.DB) bool {
		if d != starterTunes {
			return d.Stale()
		}
		_, err := os.Stat(databasePath(c))
		return err == nil
	})
	if err != nil {
		return err
	}
	listener, err := net.Listen("tcp", c.String("addr"))
	if err == nil {
		warn("Serving on http://%s/", listener.Addr())
		err = server.Serve(c.Context, listener)
	}
	return errors.Join(err, server.Close())
}
