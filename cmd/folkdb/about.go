package main

import (
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/folkdb/folkdb/db"
)

func aboutCommand() *cli.Command {
	return &cli.Command{
		Name:  "about",
		Usage: "print or set the collection's name, and a text about it and its rights",
		Description: `serve shows both. The text is plain, with blank lines between paragraphs. An empty one removes it.

Example:
  folkdb about --name "Songs of the valley" --text "Collected in 1954. Free to sing."`,
		Flags: commonFlags(
			&cli.StringFlag{Name: "name", Usage: "call the collection `NAME`"},
			&cli.StringFlag{Name: "text", Usage: "say this `TEXT` about it"},
			&cli.StringFlag{Name: "file", TakesFile: true, Usage: "take the text from a `FILE`; - is standard input"}),
		Before: operands(0, 0),
		Action: runAbout,
	}
}

func runAbout(c *cli.Context) error {
	if c.IsSet("text") && c.IsSet("file") {
		return usagef("give --text or --file, not both")
	}
	d, err := openExisting(c)
	if err != nil {
		return err
	}
	defer d.Close()
	if c.IsSet("name") || c.IsSet("text") || c.IsSet("file") {
		if err := changeAbout(c, d); err != nil {
			return err
		}
	}
	about, err := d.About(c.Context)
	switch {
	case err != nil:
		return err
	case c.Bool("json"):
		return printJSON(c.App.Writer, about)
	case about == db.About{}:
		warn("The collection has no name and no text; set them with --name and --text.")
		return nil
	}
	_, err = fmt.Fprintln(safeLines{c.App.Writer}, strings.TrimSpace(about.Name+"\n\n"+about.Text))
	return err
}

func changeAbout(c *cli.Context, d *db.DB) error {
	about, err := d.About(c.Context)
	if c.IsSet("name") {
		about.Name = c.String("name")
	}
	if c.IsSet("text") {
		about.Text = c.String("text")
	}
	if err == nil && c.IsSet("file") {
		about.Text, err = readText(c, c.String("file"))
	}
	if err != nil {
		return err
	}
	return d.SetAbout(c.Context, about)
}
