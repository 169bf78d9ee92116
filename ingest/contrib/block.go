package contrib

import (
	"math"
	"slices"
	"strings"

	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/gtap/har"
	"github.com/samgraft/samgraft/ingest/sheet"
)

// block is an array as a file has it, before its rows and columns are understood.
type block struct {
	// name is the array's, and where the sheet or file that it is in.
	name, where string
	// cells are the texts of a list, such as SSET.
	cells [][]string
	// numbers reads it as a numeric array.
	numbers func() (*numbers, error)
	// place says where one of cells is.
	place func(i, j int) string
}

// numbers is a numeric array with whatever labels it has.
type numbers struct {
	values gtap.Matrix
	// Each line's labels, as it may have several; nil without labels.
	rows, columns [][]string
	place         func(i, j int) string
	faults        audit.Notes
}

func (n *numbers) transposed() *numbers {
	t := &numbers{gtap.NewMatrix(n.values.Columns(), len(n.values)), n.columns, n.rows, func(i, j int) string { return n.place(j, i) }, n.faults}
	for j := range t.values {
		copy(t.values[j], n.values.Column(j))
	}
	return t
}

// arrayName returns the array that a title, a sheet's name or a file's name stands for, or "".
func arrayName(text string) string {
	if len(text) < 2 || len(text) > 200 {
		return ""
	}
	first, _, _ := strings.Cut(strings.TrimPrefix(strings.TrimPrefix(sheet.Words(text), "array "), "header "), " ")
	first = strings.ToUpper(first)
	if number, ok := strings.CutPrefix(first, "AI"); ok && len(number) == 1 {
		first = "AI0" + number
	}
	if slices.Contains([]string{"UF", "UP", "UT", "UM", "OP", "MF", "SSET", "SMAP"}, first) ||
		len(first) == 4 && first >= "AI01" && first <= "AI27" && first[3] <= '9' {
		return first
	}
	return ""
}

// blocks are the arrays of a table, by name.
type blocks map[string]*block

// isTable reports whether the arrays are those of a contributed table.
func (b blocks) isTable() bool {
	return len(b) > 1 && (b["UF"] != nil || b["UT"] != nil || b["AI01"] != nil)
}

func harBlocks(path string, file har.File) blocks {
	found := blocks{}
	for _, h := range file {
		name := arrayName(h.Name)
		if name == "" {
			continue
		}
		b := &block{name: name, where: path + ", header " + h.Name, place: func(int, int) string { return "" }}
		for _, s := range h.Strings {
			b.cells = append(b.cells, []string{strings.TrimSpace(s)})
		}
		for _, v := range h.Ints {
			b.cells = append(b.cells, []string{audit.Fixed(float64(v), 0)})
		}
		b.numbers = func() (*numbers, error) { return harNumbers(b.where, h) }
		if n, err := harNumbers(b.where, h); name == "SMAP" && err == nil {
			for _, v := range slices.Concat(n.values...) {
				b.cells = append(b.cells, []string{audit.Number(v)})
			}
		}
		found[name] = b
	}
	return found
}

func harNumbers(where string, h *har.Header) (*numbers, error) {
	const mostCells = 1 << 22
	dims := slices.Concat(h.Dims, []har.Dim{{Size: 1}, {Size: 1}})
	if !h.IsReal() || h.Cells() != dims[0].Size*dims[1].Size || h.Cells() > mostCells || h.Cells() == 0 {
		return nil, audit.Dataf("structure", where, "this is not a vector or matrix of real numbers of a table's size")
	}
	cells, err := h.Dense()
	n := &numbers{values: gtap.NewMatrix(dims[0].Size, dims[1].Size), place: func(int, int) string { return "" }}
	for at, v := range cells {
		if n.values[at%dims[0].Size][at/dims[0].Size] = float64(v); math.IsNaN(float64(v)) || math.IsInf(float64(v), 0) {
			return nil, audit.Dataf("not-a-number", where, "row %d, column %d is %v", at%dims[0].Size+1, at/dims[0].Size+1, v).Advise("correct the cell")
		}
	}
	for k, labels := range []*[][]string{&n.rows, &n.columns} {
		for _, label := range dims[k].Labels {
			*labels = append(*labels, []string{label})
		}
	}
	return n, err
}
