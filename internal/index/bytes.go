package index

// NewByteTable describes an index that holds some bytes for each tune, and is read
// whole. bytesOf must give at least one.
func NewByteTable(name string, version int, number int64, bytesOf func(Sketch) []byte) (Table, Kind) {
	t := Table{number: number, columns: 1, itemBits: 8}
	newEntry := func(s Source) Entry {
		bytes := bytesOf(s.Notes.Sketch())
		e, column := t.newEntry(len(bytes))
		copy(column, bytes)
		return e
	}
	return t, Kind{Name: name, Version: version, Number: number, NewEntry: newEntry, NewWriter: t.newWriter}
}
