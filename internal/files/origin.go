package files

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// WithoutPlace takes from a tune's origin the "#" and number that tell the tunes
// of one file apart.
func WithoutPlace(origin string) string {
	if at := strings.LastIndexByte(origin, '#'); at >= 0 && !strings.ContainsAny(origin[at:], `/\.`) {
		return origin[:at]
	}
	return origin
}

// Holders finds the files that tunes came from, and remembers them. Start with Holders{}.
type Holders map[string]fs.FileInfo

// Of gives the plain file that an origin names, or the archive that it leads
// through, or nil if there is none.
func (h Holders) Of(origin string) fs.FileInfo {
	if origin == "" {
		return nil
	}
	if info := h.at(WithoutPlace(origin)); info != nil {
		return info
	}
	return h.at(origin) // the # may be part of its name
}

func (h Holders) at(path string) fs.FileInfo {
	if info, known := h[path]; known {
		return info
	}
	info, err := os.Stat(path)
	if err != nil && path != filepath.Dir(path) {
		info = h.at(filepath.Dir(path))
	} else if err != nil || !info.Mode().IsRegular() {
		info = nil
	}
	h[path] = info
	return info
}
