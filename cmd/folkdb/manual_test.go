//go:build unix

package main

import (
	"bufio"
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/folkdb/folkdb/internal/reference"
)

const repository = "../.."

var (
	codeBlock = regexp.MustCompile("(?s)```(sh|console)\n(.*?)```")
	pageRow   = regexp.MustCompile(`(?m)^\| \[[^]]+\]\((docs/\w+\.md)\)`)
	link      = regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]+))?\)`)
	heading   = regexp.MustCompile(`(?m)^#+ (.*)`)
	notInName = regexp.MustCompile(`[^\pL\d -]`)
)

func readPage(t *testing.T, page string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(repository, page))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// manualPages gives the README, and then the pages in the order of its table.
func manualPages(t *testing.T) []string {
	pages := []string{"README.md"}
	for _, row := range pageRow.FindAllStringSubmatch(readPage(t, "README.md"), -1) {
		pages = append(pages, row[1])
	}
	return pages
}

// An example is a line for the shell, with what the manual shows of its output.
type example struct {
	line  string
	shown []string
}

func examplesIn(text string) []example {
	var examples []example
	for _, block := range codeBlock.FindAllStringSubmatch(text, -1) {
		for line := range strings.Lines(block[2]) {
			line, prompted := strings.CutPrefix(strings.TrimSpace(line), "$ ")
			if prompted || block[1] == "sh" {
				examples = append(examples, example{line: line})
			} else {
				last := &examples[len(examples)-1]
				last.shown = append(last.shown, line)
			}
		}
	}
	return examples
}

// run does as a reader would, but fetches nothing and starts no tests.
func (e example) run(t *testing.T, dir string) {
	line := strings.Replace(e.line, "go run ./cmd/folkdb", "folkdb", 1)
	program, _, _ := strings.Cut(line, " ")
	switch {
	case line == "go test ./...":
		return
	case strings.HasPrefix(line, "git clone"):
		writeEssen(t, filepath.Join(dir, "essen/data/essen_all_songs"))
		return
	case strings.HasPrefix(line, "folkdb serve"):
		serveBriefly(t, dir, strings.Fields(line)[1:])
		return
	case program == "sox" || program == "sqlite3":
		reference.Tool(t, program)
	}
	var stderr bytes.Buffer
	cmd := exec.Command("bash", "-o", "pipefail", "-c", line)
	cmd.Dir, cmd.Stderr = dir, &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s\n%v: %s", line, err, &stderr)
	}
	if isSearch(line) && !foundSomething.Match(out) {
		t.Errorf("%s\nfinds nothing:\n%s%s", line, out, &stderr)
	}
	if !shownPattern(e.shown).MatchString(strings.Join(strings.Fields(string(out)), " ")) {
		t.Errorf("%s\nthe manual shows:\n%s\nbut it prints:\n%s", line, strings.Join(e.shown, "\n"), out)
	}
}

// serveBriefly starts a server on a free port, and stops it once it gives its address.
func serveBriefly(t *testing.T, dir string, args []string) {
	cmd := exec.Command("folkdb", append(args, "--addr", "127.0.0.1:0")...)
	cmd.Dir = dir
	out, _ := cmd.StdoutPipe()
	cmd.Stderr = cmd.Stdout
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	defer cmd.Wait()
	defer cmd.Process.Signal(os.Interrupt)
	var said string
	for lines := bufio.NewScanner(out); lines.Scan(); {
		said += lines.Text() + "\n"
		if strings.Contains(said, "http://127.0.0.1:") {
			return
		}
	}
	t.Errorf("folkdb %q ends with: %s", args, said)
}

// foundSomething matches a first result, or any row of a list.
var foundSomething = regexp.MustCompile(`(?m)^ *\d+  |"rank":1`)

func isSearch(line string) bool {
	words := strings.Fields(line)
	return words[0] == "folkdb" && slices.Contains([]string{"query", "similar", "list", "contents"}, words[1]) &&
		!slices.Contains(words, ">") && !slices.Contains(words, "--out")
}

// shownPattern matches an output that has the lines in order. "…" stands for any text.
func shownPattern(lines []string) *regexp.Regexp {
	var parts []string
	for _, line := range lines {
		parts = append(parts, regexp.QuoteMeta(strings.Join(strings.Fields(line), " ")))
	}
	return regexp.MustCompile(strings.ReplaceAll(strings.Join(parts, "…"), "…", ".*"))
}

// writeEssen stands in for the README's clone, in its shape: a record to a file, and
// some written twice. One tune in ten keeps the test quick.
func writeEssen(t *testing.T, folder string) {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		t.Fatal(err)
	}
	books, _ := filepath.Glob(filepath.Join(reference.Path(t, "essen"), "*.sm"))
	var records []string
	for _, book := range books {
		records = append(records, strings.Split(strings.TrimSpace(reference.Text(t, book)), "\n\n")...)
	}
	for i, record := range records {
		if i%10 != 0 && !strings.Contains(record, "KEY[K0001 ") {
			continue
		}
		text := record + "\n"
		if i%100 == 0 {
			text += text
		}
		if err := os.WriteFile(filepath.Join(folder, fmt.Sprint(i, ".txt")), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func runPage(t *testing.T, page, dir string) {
	for _, e := range examplesIn(readPage(t, page)) {
		e.run(t, dir)
	}
	if _, err := os.Stat(filepath.Join(dir, "folk.db")); err == nil {
		t.Errorf("%s makes folk.db, which hides the starter tunes from later examples", page)
	}
}

func TestTheManualsExamplesRunInOrder(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	for _, page := range manualPages(t) {
		runPage(t, page, dir)
	}
}

// A reader may also turn straight to one page. Those that use Essen say so.
func TestEachPagesExamplesRunAlone(t *testing.T) {
	t.Parallel()
	for _, page := range manualPages(t)[1:] {
		t.Run(filepath.Base(page), func(t *testing.T) {
			dir := t.TempDir()
			if strings.Contains(readPage(t, page), "README.md#a-real-collection") {
				runPage(t, "README.md", dir)
			}
			runPage(t, page, dir)
		})
	}
}

func TestTheManualsNotationsAreRead(t *testing.T) {
	_, tables, _ := strings.Cut(readPage(t, "docs/search.md"), "### Other notations")
	rows := regexp.MustCompile("(?m)^\\| `(\\w+)` \\| `(.*?)` \\|").FindAllStringSubmatch(tables, -1)
	if len(rows) == 0 {
		t.Fatal("the tables of notations are gone")
	}
	for _, row := range rows {
		for melody := range strings.SplitSeq(strings.ReplaceAll(row[2], `\|`, "|"), "`, `") {
			folkdb(t, "query", "--notation", row[1], "--", melody)
		}
	}
}

func TestTheReadmeListsEveryPage(t *testing.T) {
	listed := manualPages(t)
	pages, _ := filepath.Glob(filepath.Join(repository, "docs/*.md"))
	for _, page := range pages {
		if !slices.Contains(listed, "docs/"+filepath.Base(page)) {
			t.Errorf("the README's table lacks %s", page)
		}
	}
}

func TestTheManualsLinksLeadSomewhere(t *testing.T) {
	for _, page := range manualPages(t) {
		for _, l := range link.FindAllStringSubmatch(readPage(t, page), -1) {
			target, anchor := page, l[2]
			if l[1] != "" {
				target = filepath.Join(filepath.Dir(page), l[1])
			}
			if !slices.Contains(anchorsIn(readPage(t, target)), anchor) && anchor != "" {
				t.Errorf("%s links to #%s, which %s lacks", page, anchor, target)
			}
		}
	}
}

// anchorsIn names a page's headings as GitHub does.
func anchorsIn(text string) []string {
	var anchors []string
	for _, h := range heading.FindAllStringSubmatch(text, -1) {
		anchors = append(anchors, strings.ReplaceAll(notInName.ReplaceAllString(strings.ToLower(h[1]), ""), " ", "-"))
	}
	return anchors
}
