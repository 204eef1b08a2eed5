//go:build !(amd64 || arm64) || purego

package fft

var deal, join, gather, part, sizes = dealPortable, joinPortable, gatherPortable, partPortable, sizesPortable
