//go:build !(amd64 || arm64) || purego

package fft

var deal, join, gather, part = dealPortable, joinPortable, gatherPortable, partPortable
