package ingest

import (
	"cmp"
	"slices"

	"github.com/samgraft/samgraft/ingest/sheet"
)

// How far into a sheet the labels of a table are looked for.
const (
	searchRows    = 120
	searchColumns = 30
	// fewestShared is how many labels a row and a column must share to be a table's.
	fewestShared = 3
)

// pairing is a row and a column that carry the same labels.
type pairing struct {
	row, column int
	shared      int // distinct labels
	length      int // their letters in all
	// The first row and column that carry a shared label.
	firstRow, firstColumn int
}

// pairings finds each row whose labels, for the most part, run down a column to
// its left. The best comes first: that with most labels, then with the shortest.
// key gives the form in which a cell is compared, or "" if it is no label.
func pairings(g *sheet.Grid, key func(r, c int) string) []pairing {
	columns := make([]map[string][]int, min(g.Columns(), searchColumns))
	for c := range columns {
		columns[c] = map[string][]int{}
		for r := range g.Rows() {
			if k := key(r, c); k != "" {
				columns[c][k] = append(columns[c][k], r)
			}
		}
	}
	var found []pairing
	for r := range min(g.Rows(), searchRows) {
		keys := make([]string, len(g.Row(r)))
		for c := range keys {
			keys[c] = key(r, c)
		}
		for c := range min(len(columns), len(keys)) {
			if p, ok := pair(r, c, keys, columns[c]); ok {
				found = append(found, p)
			}
		}
	}
	slices.SortStableFunc(found, func(a, b pairing) int { return cmp.Or(b.shared-a.shared, a.length-b.length) })
	return found
}

func pair(r, c int, across []string, down map[string][]int) (pairing, bool) {
	p := pairing{row: r, column: c}
	if len(down) == 0 {
		return p, false
	}
	seen := map[string]bool{"": true}
	for j := c + 1; j < len(across); j++ {
		if seen[across[j]] {
			continue
		}
		seen[across[j]] = true
		rows := down[across[j]]
		if below, _ := slices.BinarySearch(rows, r+1); below < len(rows) {
			if p.shared == 0 {
				p.firstRow, p.firstColumn = rows[below], j
			}
			p.shared, p.length, p.firstRow = p.shared+1, p.length+len(across[j]), min(p.firstRow, rows[below])
		}
	}
	return p, p.shared > 1 && 2*p.shared >= len(seen)-1
}

// findLabels returns the pairings of a sheet, or nil if none is large enough.
// Numbers count as labels only where no text will do.
func findLabels(g *sheet.Grid) []pairing {
	text := func(r, c int) string {
		if g.IsText(r, c) {
			return sheet.Key(g.Text(r, c))
		}
		return ""
	}
	anything := func(r, c int) string { return sheet.Key(g.Text(r, c)) }
	found := pairings(g, text)
	if len(found) == 0 || 2*found[0].shared < len(g.Row(found[0].row))-found[0].firstColumn {
		// Among numbers, only a pairing that spans its row is more than chance.
		if numbered := pairings(g, anything); len(numbered) > 0 && (len(found) == 0 || numbered[0].shared > found[0].shared) &&
			4*numbered[0].shared >= 3*(len(g.Row(numbered[0].row))-numbered[0].firstColumn) {
			found = numbered
		}
	}
	if len(found) == 0 || found[0].shared < fewestShared {
		return nil
	}
	return found
}
