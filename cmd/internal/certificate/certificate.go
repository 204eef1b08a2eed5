// Package certificate makes and keeps the self-signed certificate with which the
// server speaks https.
//
// A browser asks once whether to trust it, and asks again whenever it changes. So
// it is kept in a file, and made anew only when it is about to run out or lacks a
// name. It is no authority: trusting it lets its holder pass for no other site.
package certificate

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/sha256"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

const (
	day      = 24 * time.Hour
	lifetime = 800 * day // Apple's systems refuse one of more than 825 days
	renewal  = 30 * day  // before its end, so that a server which runs for weeks is covered
	// mostNames keeps the addresses of a laptop's last few networks.
	mostNames = 32
)

// Keep gives the certificate in a file, if it is good at a time for all of some
// host names and addresses. Otherwise it makes one, and stores it there with its key.
func Keep(path string, names []string, now time.Time) (tls.Certificate, error) {
	kept, err := tls.LoadX509KeyPair(path, path)
	switch {
	case err == nil && covers(kept.Leaf, names, now):
		return kept, nil
	case err == nil:
		names = withEarlier(names, kept.Leaf)
	case !errors.Is(err, fs.ErrNotExist):
		return kept, fmt.Errorf("%s cannot be used (%w); remove it, and a new certificate is made", path, err)
	}
	encoded, err := selfSigned(names, now)
	if err != nil {
		return tls.Certificate{}, err
	}
	if err := writeSecret(path, encoded); err != nil {
		return tls.Certificate{}, fmt.Errorf("cannot keep the certificate: %w", err)
	}
	return tls.X509KeyPair(encoded, encoded)
}

// Fingerprint gives a certificate's SHA-256 as browsers show it.
func Fingerprint(c tls.Certificate) string {
	return strings.ReplaceAll(fmt.Sprintf("% X", sha256.Sum256(c.Leaf.Raw)), " ", ":")
}

func covers(c *x509.Certificate, names []string, now time.Time) bool {
	isLacking := func(name string) bool { return c.VerifyHostname(name) != nil }
	return now.After(c.NotBefore) && now.Add(renewal).Before(c.NotAfter) && !slices.ContainsFunc(names, isLacking)
}

// withEarlier adds the names of an earlier certificate, so that going back to a
// network needs no new one.
func withEarlier(names []string, earlier *x509.Certificate) []string {
	all := slices.Clone(names)
	earlierNames := slices.Clone(earlier.DNSNames)
	for _, address := range earlier.IPAddresses {
		earlierNames = append(earlierNames, address.String())
	}
	for _, name := range earlierNames {
		if len(all) < mostNames && !slices.Contains(all, name) {
			all = append(all, name)
		}
	}
	return all
}

// selfSigned gives a new certificate and its key, in PEM.
func selfSigned(names []string, now time.Time) ([]byte, error) {
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	if err != nil {
		return nil, err
	}
	template := &x509.Certificate{
		Subject:               pkix.Name{CommonName: "folkdb"},
		NotBefore:             now.Add(-day), // for a phone whose clock is behind
		NotAfter:              now.Add(lifetime),
		KeyUsage:              x509.KeyUsageDigitalSignature,
		ExtKeyUsage:           []x509.ExtKeyUsage{x509.ExtKeyUsageServerAuth},
		BasicConstraintsValid: true,
	}
	for _, name := range names {
		if address := net.ParseIP(name); address != nil {
			template.IPAddresses = append(template.IPAddresses, address)
		} else {
			template.DNSNames = append(template.DNSNames, name)
		}
	}
	signed, err := x509.CreateCertificate(rand.Reader, template, template, key.Public(), key)
	if err != nil {
		return nil, err
	}
	secret, err := x509.MarshalPKCS8PrivateKey(key)
	return slices.Concat(
		pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: signed}),
		pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: secret})), err
}

// writeSecret replaces a file with one that only its owner could ever read.
func writeSecret(path string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	draft, err := os.CreateTemp(filepath.Dir(path), ".draft-")
	if err != nil {
		return err
	}
	defer os.Remove(draft.Name()) // fails, harmlessly, once it is renamed
	_, err = draft.Write(data)
	if err := errors.Join(err, draft.Close()); err != nil {
		return err
	}
	return os.Rename(draft.Name(), path)
}
