// Package xlsx reads the texts in the cells of an Excel workbook.
//
// A workbook is a zip archive of XML. workbook.xml lists the worksheets, whose
// cells hold a number, a text, or the place of one in sharedStrings.xml. A date
// is a number with a format in styles.xml, and is given as "1953-04-05". A
// formula gives the value that it had when it was saved.
//
// The library excelize reads much more. It would add 2 MB to the program, and
// 1.3 MB of tables to build at the start of every command.
package xlsx

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"

	"github.com/folkdb/folkdb/internal/table"
)

// These bound the memory that a workbook takes.
const (
	mostUnzipped = 256 << 20 // bytes, of all parts that are read
	mostColumns  = 1000
	mostCells    = 10_000_000 // with the empty ones before a row's last
)

var errTooLarge = errors.New("the workbook passes the limit of 256 MiB once unzipped")

// A Worksheet is one tab of a workbook. The Line of a row is its number there.
type Worksheet struct {
	Name string
	Rows []table.Row
}

// Is reports whether a file starts as a workbook and any other zip archive do.
func Is(data []byte) bool { return bytes.HasPrefix(data, []byte("PK\x03\x04")) }

// A workbook has what its worksheets share.
type workbook struct {
	files    map[string]*zip.File // by name in lower case
	left     uint64               // bytes that may still be unzipped
	cells    int
	texts    []string
	formats  []string // by style
	from1904 bool     // its days count from then, as on old Macs
}

// Read gives the worksheets that are not hidden.
func Read(data []byte) ([]Worksheet, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, fmt.Errorf("the workbook is damaged: %w", err)
	}
	w := workbook{files: map[string]*zip.File{}, left: mostUnzipped}
	for _, f := range archive.File {
		w.files[strings.ToLower(strings.ReplaceAll(f.Name, `\`, "/"))] = f
	}
	if w.files["xl/workbook.xml"] == nil {
		return nil, errors.New("this is a zip archive, but no .xlsx workbook; save the sheet as .xlsx or CSV")
	}
	tabs, err := w.readTabs()
	if err = errors.Join(err, w.readTexts(), w.readFormats()); err != nil {
		return nil, err
	}
	var sheets []Worksheet
	for _, t := range tabs {
		rows, err := w.readRows(t.part)
		if err != nil {
			return nil, fmt.Errorf("worksheet %.40q: %w", t.name, err)
		}
		sheets = append(sheets, Worksheet{t.name, rows})
	}
	return sheets, nil
}

// walk calls visit for each element of a part as it starts, and passes over a part that is absent.
func (w *workbook) walk(part string, visit func(*xml.Decoder, xml.StartElement) error) error {
	f := w.files[strings.ToLower(part)]
	if f == nil {
		return nil
	}
	if f.UncompressedSize64 > w.left { // package zip holds a file to the size that it states
		return errTooLarge
	}
	w.left -= f.UncompressedSize64
	in, err := f.Open()
	if err != nil {
		return fmt.Errorf("the workbook is damaged: %w", err)
	}
	defer in.Close()
	decoder := xml.NewDecoder(in)
	for {
		token, err := decoder.RawToken()
		if err == io.EOF {
			return nil
		}
		if err != nil {
			return fmt.Errorf("the workbook is damaged: %w", err)
		}
		if start, ok := token.(xml.StartElement); ok {
			if err := visit(decoder, start); err != nil {
				return err
			}
		}
	}
}

func attribute(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// A tab is a worksheet's name, and the part of the archive that holds it.
type tab struct{ name, part string }

func (w *workbook) readTabs() ([]tab, error) {
	parts := map[string]string{}
	err := w.walk("xl/_rels/workbook.xml.rels", func(_ *xml.Decoder, e xml.StartElement) error {
		target, isAbsolute := strings.CutPrefix(attribute(e, "Target"), "/")
		if !isAbsolute {
			target = path.Join("xl", target)
		}
		parts[attribute(e, "Id")] = target
		return nil
	})
	if err != nil {
		return nil, err
	}
	var tabs []tab
	err = w.walk("xl/workbook.xml", func(_ *xml.Decoder, e xml.StartElement) error {
		switch state := attribute(e, "state"); {
		case e.Name.Local == "workbookPr":
			w.from1904 = attribute(e, "date1904") == "1" || attribute(e, "date1904") == "true"
		case e.Name.Local == "sheet" && (state == "" || state == "visible"):
			tabs = append(tabs, tab{attribute(e, "name"), parts[attribute(e, "id")]})
		}
		return nil
	})
	return tabs, err
}

func (w *workbook) readTexts() error {
	return w.walk("xl/sharedStrings.xml", func(d *xml.Decoder, e xml.StartElement) error {
		if e.Name.Local != "si" {
			return nil
		}
		c, err := readContent(d)
		w.texts = append(w.texts, c.text)
		if len(w.texts) > mostCells {
			return errTooManyCells
		}
		return err
	})
}
