//go:build unix

package db

import "golang.org/x/sys/unix"

// writable asks without opening the file, since closing any descriptor of a
// file drops all the locks that the process holds on it.
func writable(path string) bool { return unix.Access(path, unix.W_OK) == nil }
