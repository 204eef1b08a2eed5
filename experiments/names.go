package experiments

import (
	"path"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// tuneNames finds the tunes that a user's table names, as places in the collection.
type tuneNames struct {
	*collection
	bySignature, byFile map[string][]int // by folded name
}

// folded makes names equal that differ only in case or in how their letters are encoded.
func folded(name string) string { return strings.ToUpper(norm.NFKC.String(name)) }

func (c *collection) tuneNames() tuneNames {
	n := tuneNames{c, map[string][]int{}, map[string][]int{}}
	add := func(to map[string][]int, name string, place int) { to[name] = append(to[name], place) }
	for place := range c.ids {
		add(n.bySignature, folded(c.signatures[place]), place)
		file := folded(c.files[place])
		add(n.byFile, file, place)
		if ending := path.Ext(file); ending != "" {
			add(n.byFile, strings.TrimSuffix(file, ending), place)
		}
	}
	return n
}

// find gives the tunes with a signature or, failing that, those from a file,
// which may be named with a folder or without its ending. Case counts only where
// it tells tunes apart, as it does Q0155a and Q0155A.
func (n tuneNames) find(name string) []int {
	if name == "" {
		return nil
	}
	file := path.Base(strings.ReplaceAll(name, `\`, "/"))
	alike := or(n.bySignature[folded(name)], n.byFile[folded(file)]...)
	exact := slices.DeleteFunc(slices.Clone(alike), func(i int) bool { return n.signatures[i] != name && n.files[i] != file })
	return or(exact, alike...)
}

// findAny is find for a name that may also be several, parted by commas.
func (n tuneNames) findAny(names string) []int {
	places := slices.Clone(n.find(names))
	if strings.Contains(names, ",") {
		for name := range strings.SplitSeq(names, ",") {
			places = append(places, n.find(strings.TrimSpace(name))...)
		}
	}
	return places
}
