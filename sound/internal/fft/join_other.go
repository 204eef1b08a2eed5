//go:build !(amd64 || arm64) || purego

package fft

func join(runs, turns list) { joinPortable(runs, turns) }
