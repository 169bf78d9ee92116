package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/samgraft/samgraft/gtap/audit"
)

// Field is one column of a list.
type Field struct {
	// Names are the headings that the column may have; the first is the usual one.
	Names    []string
	Optional bool
}

// Record is one line of a list.
type Record struct {
	grid     *Grid
	row      int
	headings int   // the row
	columns  []int // by field; -1 where the list has no such column
}

// Text returns the record's value of the k-th field.
func (r Record) Text(k int) string { return r.grid.Text(r.row, r.columns[k]) }

// Texts returns every cell of the record's line.
func (r Record) Texts() []string { return r.grid.Row(r.row) }

// Number returns the k-th field as a number.
func (r Record) Number(k int) (float64, error) { return r.grid.Number(r.row, r.columns[k]) }

// Share returns the k-th field as a number of about 1 or less, so that its
// decimal mark is never in doubt. It may be written as a percentage.
func (r Record) Share(k int) (float64, error) {
	text, percent := strings.CutSuffix(r.Text(k), "%")
	v, ok := parsePlain(strings.Replace(strings.TrimFunc(text, isBlank), ",", ".", 1))
	if !ok || v < 0 {
		return 0, audit.Dataf("not-a-share", r.Where(), "%q is not a share", r.Text(k)).Advise("write a share as 0.25 or 25%")
	}
	if percent {
		v /= 100
	}
	return v, nil
}

// Where returns the file and the line.
func (r Record) Where() string { return fmt.Sprintf("%s, line %d", r.grid.Name(), r.row+1) }

// Alone reports whether the line has a single cell, as a title or a footnote does.
func (r Record) Alone() bool {
	return len(slices.DeleteFunc(slices.Clone(r.grid.Row(r.row)), func(s string) bool { return s == "" })) == 1
}

// StrayNumber returns the heading of a column that is no field's and has a number on this line, or "".
func (r Record) StrayNumber() string {
	for c := range r.grid.Row(r.row) {
		if !slices.Contains(r.columns, c) && r.grid.IsNumber(r.row, c) && heading(r.grid.Text(r.headings, c)) != "year" {
			return cmp.Or(r.grid.Text(r.headings, c), "column "+ColumnName(c))
		}
	}
	return ""
}

// ReadList reads a file with one record a line, such as a map. The headings
// find the columns, in any order and under any titles. Without headings the
// columns are the fields in order. Blank lines and those that start with # are skipped.
func ReadList(path string, fields ...Field) ([]Record, error) {
	book, err := Open(path, Detect)
	if err != nil {
		return nil, err
	}
	var first *Grid
	for _, name := range book.Sheets {
		g, err := book.Grid(name)
		if err != nil {
			return nil, err
		}
		if records, ok := g.List(fields...); ok {
			return withinLimit(path, records)
		} else if first == nil {
			first = g
		}
	}
	columns, width := make([]int, len(fields)), 0
	for k, f := range fields {
		if columns[k] = first.firstColumn() + k; !f.Optional {
			width = columns[k] + 1
		}
	}
	if first.Columns() < width {
		var names []string
		for _, f := range fields {
			names = append(names, f.Names[0])
		}
		return nil, audit.Usagef(path, "the file is empty or has too few columns").Advise("it should have the columns " + strings.Join(names, ", "))
	}
	return withinLimit(path, first.records(0, columns, fields))
}

func withinLimit(path string, records []Record) ([]Record, error) {
	if len(records) > MaxListLines {
		return nil, tooMany(path, MaxListLines, "lines")
	}
	return records, nil
}

// First returns the first sheet of a file.
func First(path string, decimal Decimal) (*Grid, error) {
	book, err := Open(path, decimal)
	if err != nil {
		return nil, err
	}
	return book.Grid(book.Sheets[0])
}

// List returns the records under the row that has the fields' headings, if there is one.
func (g *Grid) List(fields ...Field) ([]Record, bool) {
	const titleRows = 50
	for r := range min(g.Rows(), titleRows) {
		if columns := g.headings(r, fields); columns != nil {
			return g.records(r+1, columns, fields), true
		}
	}
	return nil, false
}

func (g *Grid) headings(r int, fields []Field) []int {
	columns := make([]int, 0, len(fields))
	for _, f := range fields {
		at := -1
		for _, name := range f.Names {
			for c, text := range g.Row(r) {
				if at < 0 && !slices.Contains(columns, c) && heading(text) == name {
					at = c
				}
			}
		}
		if at < 0 && !f.Optional {
			return nil
		}
		columns = append(columns, at)
	}
	return columns
}

// heading drops what a heading has in brackets, such as a unit.
func heading(text string) string {
	text, _, _ = strings.Cut(text, "(")
	return Key(strings.TrimPrefix(text, "#"))
}

func (g *Grid) firstColumn() int {
	first := g.Columns()
	for _, row := range g.cells {
		if at := slices.IndexFunc(row, func(s string) bool { return s != "" }); at >= 0 {
			first = min(first, at)
		}
	}
	return first
}

func (g *Grid) records(from int, columns []int, fields []Field) []Record {
	var records []Record
	for r := from; r < g.Rows(); r++ {
		blank := !slices.ContainsFunc(columns, func(c int) bool { return g.Text(r, c) != "" })
		repeated := len(fields) > 1 && slices.Contains(fields[0].Names, heading(g.Text(r, columns[0]))) && g.headings(r, fields) != nil
		if !blank && !repeated && !strings.HasPrefix(g.Text(r, 0), "#") {
			records = append(records, Record{g, r, from - 1, columns})
		}
	}
	return records
}
