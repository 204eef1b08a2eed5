package web

import (
	"bytes"
	"io"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/folkdb/folkdb/internal/reference"
	"github.com/folkdb/folkdb/melody"
)

const loadClients = 50

// BenchmarkLoad has many clients on loopback ask Essen the queries of a suite.
func BenchmarkLoad(b *testing.B) {
	base := listen(b, newServer(b, func(yield func(melody.Record) bool) {
		for _, t := range reference.Essen(b) {
			if !yield(melody.Record{Tune: t}) {
				return
			}
		}
	}))
	client := http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: loadClients}}
	defer client.CloseIdleConnections()

	lines := strings.Split(strings.TrimSpace(reference.Text(b, reference.Path(b, "queries/faults.tsv"))), "\n")
	typed := func(path string) func(int) (*http.Response, error) {
		return func(i int) (*http.Response, error) {
			_, query, _ := strings.Cut(lines[i%len(lines)], "\t")
			return client.Get(base + path + "?q=" + url.QueryEscape(query))
		}
	}
	takes := sungTakes(b)
	sung := func(i int) (*http.Response, error) {
		return client.Post(base+"/api/query", "audio/wav", bytes.NewReader(takes[i%len(takes)]))
	}
	b.Run("api", func(b *testing.B) { load(b, typed("/api/query")) })
	b.Run("page", func(b *testing.B) { load(b, typed("/")) })
	b.Run("sung", func(b *testing.B) { load(b, sung) })
	b.Run("baseline-static-file", func(b *testing.B) { load(b, typed("/static/icon.svg")) })
}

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

// load makes b.N requests, and reports how they fared.
func load(b *testing.B, request func(i int) (*http.Response, error)) {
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
				if !succeeds(request(i)) {
					failures.Add(1)
				}
				times[i] = time.Since(start)
			}
		})
	}
	clients.Wait()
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
