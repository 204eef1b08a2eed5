package main

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/folkdb/folkdb/analysis"
	"github.com/folkdb/folkdb/drawing"
	"github.com/folkdb/folkdb/internal/files"
	"github.com/folkdb/folkdb/melody"
)

func pictureFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "svg", TakesFile: true, Usage: "also draw the melody with its structure into `FILE`"},
		&cli.StringFlag{Name: "draw", Value: drawing.TimeSpanView, Usage: "what --svg draws: `NAME` is " + strings.Join(drawing.Views(), ", ")},
		&cli.BoolFlag{Name: "jianpu", Usage: "draw in Jianpu, not on a staff"},
	}
}

func checkPictureFlags(c *cli.Context) error {
	if view := c.String("draw"); !slices.Contains(drawing.Views(), view) {
		return usagef("unknown drawing %q; choose %s", view, strings.Join(drawing.Views(), ", "))
	}
	// The ending keeps "--svg tune.abc" from replacing the tune that was meant to be drawn.
	if c.IsSet("svg") && !strings.EqualFold(filepath.Ext(c.String("svg")), ".svg") {
		return usagef("--svg needs the name of a file that ends in .svg")
	}
	return onlyWith(c, c.IsSet("svg"), "--svg", "draw", "jianpu")
}

// writePicture draws a tune with its structure, if --svg asks for that.
func writePicture(c *cli.Context, t melody.Tune, r analysis.Report) error {
	if !c.IsSet("svg") {
		return nil
	}
	figure, err := drawing.Structure(t, r, c.String("draw"))
	if err != nil {
		return err
	}
	return files.Write(c.String("svg"), figure.File(drawing.Options{Jianpu: c.Bool("jianpu")}))
}
