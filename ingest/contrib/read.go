package contrib

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/gtap/har"
	"github.com/samgraft/samgraft/gtap/sectors"
	"github.com/samgraft/samgraft/ingest/sheet"
)

// The readers return a nil table, and no error, for what is not a contributed
// table. Faults that do not stop the reading, such as text in a cell, are among the notes.

// FromHAR reads a table from a header-array file.
func FromHAR(path string, file har.File) (*Table, audit.Notes, error) {
	return harBlocks(path, file).table(path)
}

// FromBook reads a table from a workbook, or from the one sheet of it that is named.
func FromBook(book *sheet.Book, only string) (*Table, audit.Notes, error) {
	found, sizes, names := blocks{}, map[string]int{}, book.Sheets
	if only != "" && arrayName(only) == "" {
		names = []string{only}
	}
	for _, name := range names {
		g, err := book.Grid(name)
		if err != nil {
			return nil, nil, err
		}
		found.addGrid(g, name, sizes)
	}
	return found.table(book.Path)
}

// FromFolder reads a table from CSV files that are named after its arrays. It
// also returns the files that it read.
func FromFolder(folder string, decimal sheet.Decimal) (t *Table, files []string, notes audit.Notes, err error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, nil, nil, audit.FileError(folder, err)
	}
	found, sizes := blocks{}, map[string]int{}
	for _, e := range entries {
		name, path := arrayName(e.Name()), filepath.Join(folder, e.Name())
		if name == "" || !slices.Contains([]string{".csv", ".tsv", ".txt"}, strings.ToLower(filepath.Ext(path))) {
			continue
		}
		if found[name] != nil {
			return nil, nil, nil, audit.Usagef(path, "this file and %s are both named after %s", found[name].where, name).Advise("move one out of the folder")
		}
		book, err := sheet.Open(path, decimal)
		if err != nil {
			return nil, nil, nil, err
		}
		g, err := book.Grid(book.Sheets[0])
		if err != nil {
			return nil, nil, nil, err
		}
		found.addGrid(g, name, sizes)
		files = append(files, path)
	}
	t, notes, err = found.table(folder)
	return t, files, notes, err
}

// reader fills a table from its blocks.
type reader struct {
	aligner
	blocks blocks
	notes  audit.Notes
	// broken is set once an array cannot be read, after which the numbers mean nothing.
	broken bool
	// failure is an error that is not in the data.
	failure error
}

func (found blocks) table(source string) (*Table, audit.Notes, error) {
	if !found.isTable() {
		return nil, nil, nil
	}
	r := reader{blocks: found}
	names, err := r.names(source)
	if err != nil {
		return nil, nil, err
	}
	r.aligner = newAligner(New(source, names))
	r.places = map[string]func(i, j int) string{}
	if found["SMAP"] != nil {
		r.readMap(found["SMAP"])
	} else {
		r.impliedMap()
	}
	if found["UF"] != nil || found["UT"] != nil {
		r.unified()
	} else {
		r.original()
	}
	if r.failure != nil {
		return nil, nil, r.failure
	} else if r.broken {
		return nil, nil, r.notes.Err()
	}
	return r.Table, r.notes, nil
}

// names reads SSET or, without it, the labels of the columns of the main array.
func (r *reader) names(source string) (gtap.Names, error) {
	const mostSectors = 1000
	if b := r.blocks["SSET"]; b != nil {
		names, err := b.sectorNames()
		if len(names) > mostSectors {
			return nil, audit.Dataf("structure", b.where, "SSET has %d sectors, and GTAP has 65 at most", len(names))
		}
		return names, err
	}
	for k, name := range []string{"UF", "UT", "AI01"} {
		if r.blocks[name] == nil {
			continue
		}
		n, err := r.blocks[name].numbers()
		if err != nil {
			return nil, err
		}
		g := n.values.Columns() - []int{5, 5, 0}[k]
		var names gtap.Names
		for j := 0; j < min(g, len(n.columns)) && len(n.columns[j]) > 0; j++ {
			names = append(names, n.columns[j][len(n.columns[j])-1])
		}
		if c := sectors.Classification(g); names == nil && (c == sectors.GTAP57 || c == sectors.GTAP65) {
			names = c.Codes()
		}
		if g > 0 && g <= mostSectors && len(names) == g {
			r.notes.Addf(audit.Info, "array-missing", "SSET", "there is none; the sectors are taken to be %s", audit.List(names))
			return names, nil
		}
	}
	return nil, audit.Dataf("structure", source, "SSET, the list of sectors, is missing").Advise("add it")
}

// array reads one array, or returns nil if it is missing, empty or broken.
func (r *reader) array(name string, rows, columns Axis) *aligned {
	b := r.blocks[name]
	if b == nil {
		return nil
	}
	var a *aligned
	n, err := b.numbers()
	if err == nil && n.values != nil {
		r.notes.Extend(n.faults)
		a, err = r.aligner.array(b, n, rows, columns)
	}
	if err != nil {
		if r.broken = true; !r.notes.AddError(err) {
			r.failure = err
		}
	}
	return a
}

// vector reads a vector into its place, and reports whether it was there.
func (r *reader) vector(name string, into []float64) bool {
	a := r.array(name, BySector, Single)
	if a != nil {
		copy(into, a.values.Column(0))
		r.places[name] = a.place
	}
	return a != nil
}

func (r *reader) missing(s audit.Severity, where, consequence string) {
	if !r.broken {
		r.notes.Addf(s, "array-missing", where, "not in the table, so %s", consequence)
	}
}
