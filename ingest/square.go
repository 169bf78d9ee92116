package ingest

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/ingest/sheet"
)

// side is the rows or the columns of a sheet, so that both are read by one code.
type side struct {
	name   string // "row" or "column"
	length int
	grid   *sheet.Grid
	// at gives the cell of a line of this side and a line of the other.
	at func(line, other int) (r, c int)
}

func rowsOf(g *sheet.Grid) side {
	return side{"row", g.Rows(), g, func(line, other int) (r, c int) { return line, other }}
}

func columnsOf(g *sheet.Grid) side {
	return side{"column", g.Columns(), g, func(line, other int) (r, c int) { return other, line }}
}

func (s side) text(line, other int) string { return s.grid.Text(s.at(line, other)) }

// value returns a cell's number, or 0 if it has none.
func (s side) value(line, other int) float64 {
	v, _ := s.grid.Number(s.at(line, other))
	return v
}

// filled returns a label or, where it is blank as in a merged cell, the last before it.
func (s side) filled(line, other, first int) string {
	for line > first && s.text(line, other) == "" {
		line--
	}
	return s.text(line, other)
}

// edge is one side of a square table, with the labels along it.
type edge struct {
	side
	level int      // the line of the other side that has the codes
	first int      // the first line of the matrix
	keys  []string // by line; "" for none
	lines []int    // by account
}

// edges are the two sides of a square matrix, with their accounts paired.
type edges struct {
	rows, columns *edge
	codes         []string // by row
}

func newEdges(g *sheet.Grid, found []pairing) *edges {
	best := found[0]
	rows := &edge{side: rowsOf(g), level: best.column, first: best.firstRow}
	columns := &edge{side: columnsOf(g), level: best.row, first: best.firstColumn}
	codes := rows.label(-1)
	columns.label(-1)
	if rows.repeats() {
		for _, p := range found[1:] {
			if p.row != best.row && p.column != best.column && p.row < rows.first && p.column < columns.first {
				codes = rows.label(p.column)
				columns.label(p.row)
				break
			}
		}
	}
	rows.number(codes)
	columns.number(nil)
	match(rows, columns)
	return &edges{rows, columns, codes}
}

// open reports whether both sides have several more labelled lines of numbers, as
// an input-output table has in its value added and final demand.
func (e *edges) open() bool {
	return len(e.rows.lines) < fewestShared || len(e.rows.strays(e.columns)) > 0 && len(e.columns.strays(e.rows)) > 1 && !e.strangersInPlace()
}

// sparse reports whether the square is more likely a chance likeness of labels than a SAM.
func (e *edges) sparse() bool {
	used := 0
	for _, r := range e.rows.lines {
		if e.rows.filledAt(r, e.columns.lines) {
			used++
		}
	}
	labelled := func(x *edge) int {
		return len(slices.DeleteFunc(slices.Clone(x.keys), func(k string) bool { return k == "" }))
	}
	return 3*used < 2*max(labelled(e.rows), labelled(e.columns))
}

func (e *edges) read() (*SAM, audit.Notes, error) {
	rows, columns, g, codes := e.rows, e.columns, e.rows.grid, e.codes
	if len(rows.lines) < fewestShared || len(rows.lines) > maxAccounts {
		return nil, nil, audit.Usagef(g.Name(), "the matrix has %d accounts, and a SAM is read with %d to %d", len(rows.lines), fewestShared, maxAccounts)
	}
	var notes audit.Notes
	if e.strangersInPlace() {
		strayRows, strayColumns := rows.strays(columns), columns.strays(rows)
		for k, r := range strayRows {
			codes[r] = cmp.Or(codes[r], rows.text(r, rows.level), columns.text(strayColumns[k], columns.level))
			notes.Addf(audit.Warning, "matched-by-position", g.Where(r, rows.level), "the row %q and the column %q have the same place and total, and were taken to be one account",
				rows.text(r, rows.level), columns.text(strayColumns[k], columns.level))
		}
		rows.lines, columns.lines = slices.Concat(rows.lines, strayRows), slices.Concat(columns.lines, strayColumns)
		if strayRows != nil {
			slices.Sort(rows.lines)
			slices.Sort(columns.lines)
		}
	}
	for _, e := range [][2]*edge{{rows, columns}, {columns, rows}} {
		if err := e[0].checkStrays(e[1]); err != nil {
			return nil, nil, err
		}
	}
	s := &SAM{Source: g.Name(), Cells: gtap.NewMatrix(len(rows.lines), len(rows.lines))}
	s.address = func(i, j int) string { return g.Cell(rows.lines[i], columns.lines[j]) }
	kept := slices.Index(g.Row(columns.level), HeadingsColumn)
	for i, r := range rows.lines {
		name, m := describe(rows, columns, i)
		if list := strings.Split(g.Text(r, kept), HeadingsSeparator); list[0] != "" {
			m = marks{list[0], list[1:]}
		}
		s.Accounts, s.marks = append(s.Accounts, Account{Label{codes[r], name}, unknown}), append(s.marks, m)
	}
	return s, notes, fillCells(s.Cells, g, rows.lines, columns.lines)
}

// label sets the keys from the codes and, unless group is -1, from that level
// too. It returns the codes as they are written.
func (e *edge) label(group int) []string {
	codes := make([]string, e.length)
	e.keys = make([]string, e.length)
	for line := e.first; line < e.length; line++ {
		code := e.text(line, e.level)
		if code == "" || sheet.IsTotal(code) {
			continue
		}
		if group >= 0 {
			code = e.filled(line, group, e.first) + "." + code
		}
		codes[line], e.keys[line] = code, sheet.Key(code)
	}
	return codes
}

func (e *edge) repeats() bool {
	keys := slices.DeleteFunc(slices.Sorted(slices.Values(e.keys)), func(k string) bool { return k == "" })
	return len(slices.Compact(slices.Clone(keys))) < len(keys)
}

// number tells repeated labels apart by their order, as where activities and
// commodities have the same names.
func (e *edge) number(codes []string) {
	seen := map[string]int{}
	for line, key := range e.keys {
		if seen[key]++; key != "" && seen[key] > 1 {
			suffix := fmt.Sprintf("#%d", seen[key])
			if e.keys[line] += suffix; codes != nil {
				codes[line] += suffix
			}
		}
	}
}

// match pairs rows with columns by key, in the order of the rows. A last pair
// that adds up the others is a total, whatever its name.
func match(rows, columns *edge) {
	at := map[string]int{}
	for c, key := range columns.keys {
		at[key] = c
	}
	for r, key := range rows.keys {
		if c, ok := at[key]; ok && key != "" {
			rows.lines, columns.lines = append(rows.lines, r), append(columns.lines, c)
		}
	}
	if n := len(rows.lines) - 1; n > 0 && rows.addsUp(rows.lines[n], rows.lines[:n], columns.lines[:n]) {
		rows.lines, columns.lines = rows.lines[:n], columns.lines[:n]
	}
}

// describe gathers the texts beside the i-th account's row and above its column.
func describe(rows, columns *edge, i int) (name string, m marks) {
	m.stem = rows.text(rows.lines[i], rows.level)
	var groups []string
	for _, e := range [][2]*edge{{rows, columns}, {columns, rows}} {
		const levels = 4 // above these lie titles
		line := e[0].lines[i]
		for level := e[1].first - 1; level >= max(e[0].level-levels, 0); level-- {
			text := e[0].text(line, level)
			switch {
			case level == e[0].level:
			case text == "" && e[0] == rows:
				groups = append(groups, e[0].filled(line, level, e[0].first))
			case e[0].grid.IsText(e[0].at(line, level)) && !slices.Contains(m.tags, text):
				if m.tags = append(m.tags, text); e[0] == rows && len(text) > max(len(name), len(m.stem)) {
					name = text
				}
			}
		}
	}
	m.tags = append(m.tags, groups...)
	return name, m
}

// fillCells reads the numbers at some rows and columns, and names every cell that has none.
func fillCells(cells gtap.Matrix, g *sheet.Grid, rows, columns []int) error {
	var faults audit.Notes
	for i, r := range rows {
		for j, c := range columns {
			v, err := g.Number(r, c)
			if cells[i][j] = v; err != nil && !faults.AddError(err) {
				return err
			}
		}
	}
	return faults.Err()
}
