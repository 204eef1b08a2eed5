package xlsx

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"
)

// builtIn gives the format that Excel means by a number alone, as far as that matters here.
func builtIn(id int) string {
	switch {
	case id == 9 || id == 10:
		return "0%"
	case id == 17:
		return "mmm-yy"
	case id >= 14 && id <= 16, id >= 27 && id <= 31, id >= 34 && id <= 36, id >= 50 && id <= 58:
		return "yyyy-mm-dd"
	case id >= 18 && id <= 21, id == 32 || id == 33, id >= 45 && id <= 47:
		return "h:mm:ss"
	case id == 22:
		return "yyyy-mm-dd h:mm"
	}
	return ""
}

// decoration matches the texts, colours and languages in a format.
var decoration = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`"[^"]*"|\\.|_.|\[[^\]]{3,}\]|general`) })

func (w *workbook) readFormats() error {
	const mostStyles = 1 << 16 // as in Excel
	own := map[int]string{}
	ofCells := false // the list of cells' styles has begun; that of named styles comes before it
	return w.walk("xl/styles.xml", func(_ *xml.Decoder, e xml.StartElement) error {
		id, _ := strconv.Atoi(attribute(e, "numFmtId"))
		switch e.Name.Local {
		case "numFmt":
			if !ofCells && len(own) < mostStyles {
				code := attribute(e, "formatCode")
				own[id] = decoration().ReplaceAllString(strings.ToLower(code[:min(len(code), 255)]), "")
			}
		case "cellXfs", "cellStyleXfs":
			ofCells = e.Name.Local == "cellXfs"
		case "xf":
			if ofCells && len(w.formats) < mostStyles {
				w.formats = append(w.formats, cmp.Or(own[id], builtIn(id)))
			}
		}
		return nil
	})
}

// formatted writes a number in the one way that does not depend on a language.
func formatted(number float64, format string, from1904 bool) string {
	const lastDay = 2958465 // of the year 9999
	has := func(letters string) bool { return strings.ContainsAny(format, letters) }
	switch {
	case has("ydhs") && number >= 0 && number <= lastDay:
		return dateOrTime(number, format, from1904)
	case has("%"):
		return plain(100*number) + "%"
	case len(format) > 1 && strings.Trim(format, "0") == "": // as catalogue numbers have: 0012
		return fmt.Sprintf("%0*.0f", len(format), number)
	}
	return plain(number)
}

// plain keeps the 15 digits that Excel shows.
func plain(number float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(number, 'g', 15, 64), 64)
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}

// dateOrTime reads a count of days. It gives no more of a date than the format shows.
func dateOrTime(days float64, format string, from1904 bool) string {
	const secondsADay = 24 * 60 * 60
	seconds := int64(math.Round(days * secondsADay))
	if !strings.ContainsAny(format, "yd") {
		return fmt.Sprintf("%d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60)
	}
	start := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	if from1904 {
		start = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	} else if days < 60 { // Excel counts a 29 February 1900
		start = start.AddDate(0, 0, 1)
	}
	layout := time.DateOnly
	switch {
	case strings.Contains(format, "h") && seconds%secondsADay != 0:
		layout = time.DateTime
	case !strings.ContainsAny(format, "dm"):
		layout = "2006"
	case !strings.Contains(format, "d"):
		layout = "2006-01"
	}
	return time.Unix(start.Unix()+seconds, 0).UTC().Format(layout)
}
