package web

import "sync/atomic"

// A budget bounds the bytes that requests hold together while they have no turn.
type budget struct {
	limit int64
	used  atomic.Int64
}

// take reports whether there was room for so many bytes. If so, giveBack must follow.
func (b *budget) take(bytes int64) bool {
	if b.used.Add(bytes) > b.limit {
		b.giveBack(bytes)
		return false
	}
	return true
}

func (b *budget) giveBack(bytes int64) { b.used.Add(-bytes) }
