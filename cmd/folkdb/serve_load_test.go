package main

import (
	"bytes"
	"io"
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/folkdb/folkdb/internal/reference"
)

const loadClients = 50

// BenchmarkServing has many clients on loopback ask a server, and the last release's
// as a baseline. The sung takes are searched for among Essen with their own tunes,
// and among Essen alone, where every matcher is asked in vain.
func BenchmarkServing(b *testing.B) {
	essen, sungTunes := reference.Path(b, "essen"), reference.Path(b, "sound/sung-tunes.zip")
	client := http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: loadClients}}
	defer client.CloseIdleConnections()

	lines := strings.Split(strings.TrimSpace(reference.Text(b, reference.Path(b, "queries/faults.tsv"))), "\n")
	typed := func(path string) asker {
		return func(base string, i int) (*http.Response, error) {
			_, query, _ := strings.Cut(lines[i%len(lines)], "\t")
			return client.Get(base + path + "?q=" + url.QueryEscape(query))
		}
	}
	takes := sungTakes(b)
	sung := func(base string, i int) (*http.Response, error) {
		const stride = 37 // so that a short run has many singers
		return client.Post(base+"api/query", "audio/wav", bytes.NewReader(takes[i*stride%len(takes)]))
	}
	for _, c := range []struct {
		name    string
		sources []string
		ask     asker
	}{
		{"api", []string{essen}, typed("api/query")},
		{"page", []string{essen}, typed("")},
		{"sung", []string{essen, sungTunes}, sung},
		{"absent", []string{essen}, sung},
	} {
		b.Run(c.name, func(b *testing.B) {
			for _, program := range []string{"folkdb", "folkdb-format-4"} {
				database := "--db=" + filepath.Join(b.TempDir(), "folk.db")
				importing := exec.Command(reference.Tool(b, program), append([]string{"import", database}, c.sources...)...)
				if out, err := importing.CombinedOutput(); err != nil {
					b.Fatalf("%v: %s", err, out)
				}
				b.Run(program, func(b *testing.B) { load(b, program, database, c.ask) })
			}
		})
	}
}

// An asker makes the request with some number of a server.
type asker func(base string, i int) (*http.Response, error)

func sungTakes(b *testing.B) (takes [][]byte) {
	paths, _ := filepath.Glob(filepath.Join(reference.Path(b, "sound/sung"), "*.wav"))
	for _, path := range paths {
		take, err := os.ReadFile(path)
		if err != nil {
			b.Fatal(err)
		}
		takes = append(takes, take)
	}
	return takes
}

// load makes b.N requests of a new server, and reports how they fared.
func load(b *testing.B, program, database string, ask asker) {
	base, stop := startServer(b, program, database)
	b.ResetTimer()
	var next, failures atomic.Int64
	var clients sync.WaitGroup
	times := make([]time.Duration, b.N)
	for range loadClients {
		clients.Go(func() {
			for {
				i := int(next.Add(1)) - 1
				if i >= b.N {
					return
				}
				start := time.Now()
				if !succeeds(ask(base, i)) {
					failures.Add(1)
				}
				times[i] = time.Since(start)
			}
		})
	}
	clients.Wait()
	b.StopTimer()
	server := stop()
	b.ReportMetric((server.UserTime()+server.SystemTime()).Seconds()*1000/float64(b.N), "server-cpu-ms")
	slices.Sort(times)
	b.ReportMetric(float64(b.N)/b.Elapsed().Seconds(), "requests/s")
	b.ReportMetric(times[b.N*99/100].Seconds()*1000, "p99-ms")
	b.ReportMetric(float64(failures.Load()), "errors")
}

func succeeds(r *http.Response, err error) bool {
	if err != nil {
		return false
	}
	defer r.Body.Close()
	_, err = io.Copy(io.Discard, r.Body)
	return err == nil && r.StatusCode == http.StatusOK
}
