package ingest

import (
	"strconv"

	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/ingest/sheet"
)

// Options say where a table is and what its accounts are. All may be left out.
type Options struct {
	Sheet   string
	Decimal sheet.Decimal
	// Kinds is the path of a CSV file (account,kind) that overrides what is recognised.
	Kinds string
}

// Read reads a national table. The notes say what was assumed.
func Read(path string, o Options) (*Accounts, audit.Notes, error) {
	book, err := sheet.Open(path, o.Decimal)
	if err != nil {
		return nil, nil, err
	}
	return FromBook(book, o)
}

// FromBook is Read for a file that is already open.
func FromBook(book *sheet.Book, o Options) (*Accounts, audit.Notes, error) {
	g, found, err := findSheet(book, o.Sheet)
	if err != nil {
		return nil, nil, err
	}
	s, err := readSquare(g, found)
	if err != nil {
		return nil, nil, err
	}
	given, err := s.readKinds(o.Kinds)
	if err != nil {
		return nil, nil, err
	}
	notes, err := s.recognise(given)
	if err != nil {
		return nil, nil, err
	}
	a, more, err := s.accounts()
	s.dropIgnored()
	return a, append(append(g.Notes, notes...), more...), err
}

// findSheet returns the named sheet or, without a name, the only one with a table.
func findSheet(book *sheet.Book, name string) (*sheet.Grid, []pairing, error) {
	names := book.Sheets
	if name != "" {
		names = []string{name}
	}
	var (
		grid       *sheet.Grid
		labels     []pairing
		candidates []string
	)
	for _, name := range names {
		g, err := book.Grid(name)
		if err != nil {
			return nil, nil, err
		}
		found := findLabels(g)
		if found == nil && len(names) == 1 {
			g = g.Mirrored()
			found = findLabels(g)
		}
		if found != nil {
			grid, labels, candidates = g, found, append(candidates, strconv.Quote(g.Sheet))
		}
	}
	switch len(candidates) {
	case 0:
		return nil, nil, noSAM(book.Path)
	case 1:
		return grid, labels, nil
	}
	return nil, nil, audit.Usagef(book.Path, "several sheets hold a table: %s", audit.List(candidates)).Advise("choose one with --sheet")
}
