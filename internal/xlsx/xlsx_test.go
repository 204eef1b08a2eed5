package xlsx

import (
	"archive/zip"
	"bytes"
	"fmt"
	"strings"
	"testing"
)

// withRows makes a workbook. Its styles 1 to 4 are a date, a month, a time and four digits.
func withRows(rows string) []byte {
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for name, text := range map[string]string{
		"workbook.xml":            `<workbook><sheets><sheet name="Old" state="hidden" r:id="a"/><sheet name="Tapes" r:id="a"/></sheets></workbook>`,
		"_rels/workbook.xml.rels": `<Relationships><Relationship Id="a" Target="worksheets/s.xml"/></Relationships>`,
		"sharedStrings.xml":       `<sst><si><r><t>Ro</t></r><r><t>sa_x000D_&#10;M.</t></r><rPh><t>ro</t></rPh></si></sst>`,
		"styles.xml": `<s><numFmt numFmtId="164" formatCode="[$-407]mmmm\ yyyy"/><numFmt numFmtId="165" formatCode="0000"/><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>
			<cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="45"/><xf numFmtId="165"/></cellXfs></s>`,
		"worksheets/s.xml": "<worksheet>" + rows + "</worksheet>",
	} {
		f, _ := archive.Create("xl/" + name)
		f.Write([]byte(text))
	}
	archive.Close()
	return data.Bytes()
}

func TestCells(t *testing.T) {
	for rows, want := range map[string]string{
		`<row r="3"><c r="B3" t="s"><v>0</v></c><c t="inlineStr"><is><t>x</t></is></c></row>`:                           "3:|Rosa\r\nM.|x",
		`<row><c s="1"><v>19454</v></c><c s="2"><v>19454</v></c><c s="3"><v>0.0025</v></c><c s="4"><v>12</v></c></row>`: "1:1953-04-05|1953-04|0:03:36|0012",
		`<row><c s="0"><v>1953</v></c><c><v>0.30000000000000004</v></c><c t="b"><v>1</v></c><c r="XFD1"/></row>`:        "1:1953|0.3|TRUE",
		`<row><c t="e"><f>Rosa</f><v>#NAME?</v></c><c><f>Rosa</f><v/></c><c><f>1+1</f><v>2</v></c></row>`:               "1:=Rosa|=Rosa|2",
		`<row><c><v>1</v></c><c><v>7</v></c></row><row><c><v>2</v></c></row><mergeCell ref="B1:B9"/>`:                   "1:1|7 2:2|7",
		`<row><c r="A1" t="s"><v>5</v></c></row>`:                                                                       `worksheet "Tapes": the workbook is damaged: cell A1 has no text`,
		`<row><c r="XFD1"><v>5</v></c></row>`:                                                                           `worksheet "Tapes": row 1 passes the limit of 1,000 columns`,
	} {
		sheets, err := Read(withRows(rows))
		var read []string
		for _, s := range sheets {
			for _, r := range s.Rows {
				read = append(read, fmt.Sprintf("%d:%s", r.Line, strings.Join(r.Cells, "|")))
			}
		}
		if err != nil {
			read = append(read, err.Error())
		}
		if got := strings.Join(read, " "); got != want {
			t.Errorf("%s: got %q, want %q", rows, got, want)
		}
	}
}

func TestAWorkbookThatUnzipsTooFarIsRefused(t *testing.T) {
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	archive.CreateRaw(&zip.FileHeader{Name: "xl/workbook.xml", UncompressedSize64: mostUnzipped + 1})
	archive.Close()
	if _, err := Read(data.Bytes()); err == nil || err.Error() != errTooLarge.Error() {
		t.Error(err)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(`<row r="2"><c r="B2" s="1"><v>19454.5</v></c><c t="s"><v>0</v></c></row><mergeCell ref="B2:B3"/>`)
	f.Fuzz(func(t *testing.T, rows string) {
		sheets, err := Read(withRows(rows))
		if err == nil && len(sheets) != 1 {
			t.Fatal(sheets)
		}
	})
}
