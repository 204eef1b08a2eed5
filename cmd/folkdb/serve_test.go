package main

import (
	"bufio"
	"crypto/tls"
	"crypto/x509"
	"io"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"rsc.io/qr"

	"github.com/folkdb/folkdb/cmd/internal/certificate"
)

// startServer serves on loopback until stop or the end of the test, and gives the address that is printed.
func startServer(t testing.TB, program string, args ...string) (address string, stop func() *os.ProcessState) {
	cmd := exec.Command(program, append([]string{"serve", "--addr", "127.0.0.1:0"}, args...)...)
	cmd.Dir = t.TempDir()
	messages, _ := cmd.StderrPipe()
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	stop = sync.OnceValue(func() *os.ProcessState {
		cmd.Process.Kill()
		cmd.Wait()
		return cmd.ProcessState
	})
	t.Cleanup(func() { stop() })
	for lines := bufio.NewScanner(messages); lines.Scan(); {
		if address, ok := strings.CutPrefix(lines.Text(), "Serving on "); ok {
			return address, stop
		}
	}
	t.Fatal("the server printed no address")
	return "", nil
}

func serving(t *testing.T, args ...string) string {
	address, _ := startServer(t, "folkdb", args...)
	return address
}

func fetch(t *testing.T, client *http.Client, address string) string {
	response, err := client.Get(address)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	body, _ := io.ReadAll(response.Body)
	return string(body)
}

func trusting(t *testing.T, path string) *http.Client {
	encoded, _ := os.ReadFile(path)
	roots := x509.NewCertPool()
	if !roots.AppendCertsFromPEM(encoded) {
		t.Fatalf("%s has no certificate", path)
	}
	return &http.Client{Transport: &http.Transport{TLSClientConfig: &tls.Config{RootCAs: roots}}}
}

func TestServingHTTPS(t *testing.T) {
	for _, variable := range []string{"HOME", "XDG_CONFIG_HOME", "AppData"} {
		t.Setenv(variable, t.TempDir())
	}
	folder, _ := os.UserConfigDir()
	first := serving(t, "--https")
	client := trusting(t, filepath.Join(folder, "folkdb", "https.pem"))

	theirs := filepath.Join(t.TempDir(), "theirs.pem")
	if _, err := certificate.Keep(theirs, []string{"127.0.0.1"}, time.Now()); err != nil {
		t.Fatal(err)
	}
	for address, client := range map[string]*http.Client{
		first:                        client,
		serving(t, "--https"):        client, // the certificate is kept
		serving(t, "--cert", theirs): trusting(t, theirs),
	} {
		if !strings.HasPrefix(address, "https://") || !strings.Contains(fetch(t, client, address+"?q=1155665"), "Twinkle") {
			t.Errorf("%s finds nothing", address)
		}
	}
}

func TestAPhoneIsSentToTheHomeNetwork(t *testing.T) {
	var interfaces []net.Addr
	for _, address := range strings.Fields("127.0.0.1 172.17.0.1 fe80::1 169.254.1.1 192.168.1.20 2001:db8::1") {
		interfaces = append(interfaces, &net.IPNet{IP: net.ParseIP(address)})
	}
	if got := reachedBy(net.IPv6unspecified, interfaces); !slices.Equal(got, []string{"192.168.1.20", "172.17.0.1"}) {
		t.Error(got)
	}
}

func TestTheQRCodeHasEveryModule(t *testing.T) {
	const address = "https://192.168.1.20:8443/"
	picture, _ := qrCode(address, false)
	code, _ := qr.Encode(address, qr.L)
	for row, line := range strings.Split(picture, "\n") {
		for column, sign := range []rune(line) {
			x, y := column-4, 2*row-4
			if strings.ContainsRune("█▀", sign) != code.Black(x, y) || strings.ContainsRune("█▄", sign) != code.Black(x, y+1) {
				t.Fatalf("at %d, %d:\n%s", x, y, picture)
			}
		}
	}
	if lines := strings.Count(picture, "\n"); 2*lines < code.Size+8 {
		t.Errorf("only %d lines", lines)
	}
}
