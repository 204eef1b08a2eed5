package db

import (
	"context"
	"errors"
	"strings"
	"unicode/utf8"
)

// About is what a collection says of itself. Either part may be empty.
type About struct {
	Name string `json:"name"`
	Text string `json:"text"` // such as its history and rights: plain, with blank lines between paragraphs
}

// About reads a single row.
func (d *DB) About(ctx context.Context) (a About, err error) {
	err = d.sql.QueryRowContext(ctx, "SELECT name, about FROM state").Scan(&a.Name, &a.Text)
	return a, explain(err)
}

// SetAbout replaces both the name and the text. It leaves the revision as it is.
func (d *DB) SetAbout(ctx context.Context, a About) error {
	const longestName, longestText = 200, 100_000
	switch both := a.Name + a.Text; {
	case !utf8.ValidString(both) || strings.Contains(both, "\x00"):
		return errors.New("the name or the text is not UTF-8")
	case utf8.RuneCountInString(a.Name) > longestName:
		return errors.New("the name passes the limit of 200 letters")
	case utf8.RuneCountInString(a.Text) > longestText:
		return errors.New("the text passes the limit of 100,000 letters")
	}
	return d.write(ctx, func(w *writer) error {
		_, err := w.tx.ExecContext(ctx, "UPDATE state SET name = ?, about = ?, side_revision = side_revision + 1", oneLine(a.Name), tidyText(a.Text))
		return err
	})
}
