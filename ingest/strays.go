package ingest

import (
	"fmt"
	"math"
	"slices"

	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/ingest/sheet"
)

// strays returns the labelled lines with numbers that are neither accounts nor totals.
func (e *edge) strays(other *edge) []int {
	var strays []int
	for line := other.level + 1; line < e.length; line++ {
		if label := e.text(line, e.level); (label != "" || e.text(line, e.level+1) != "" && e.level+1 < other.first) && !sheet.IsTotal(label) &&
			line >= e.first-1 && !slices.Contains(e.lines, line) && e.filledAt(line, other.lines) && !e.addsUp(line, e.lines, other.lines) {
			strays = append(strays, line)
		}
	}
	return strays
}

func (s side) filledAt(line int, across []int) bool {
	return slices.ContainsFunc(across, func(k int) bool { return s.value(line, k) != 0 })
}

// strangersInPlace reports whether the stray rows and columns are accounts whose
// two labels differ: they are few, in the same places, and each row adds up to its column.
func (e *edges) strangersInPlace() bool {
	rows, columns, offset := e.rows.strays(e.columns), e.columns.strays(e.rows), e.columns.lines[0]-e.rows.lines[0]
	allRows, allColumns := slices.Concat(e.rows.lines, rows), slices.Concat(e.columns.lines, columns)
	if len(rows) != len(columns) || len(rows) > len(e.rows.lines)/4 {
		return false
	}
	for k, r := range allRows {
		if allColumns[k]-r != offset {
			return false
		}
		in, out := 0.0, 0.0
		for m := 0; k >= len(e.rows.lines) && m < len(allRows); m++ {
			in, out = in+e.rows.value(r, allColumns[m]), out+e.columns.value(allColumns[k], allRows[m])
		}
		if math.Abs(in-out) > 0.01*math.Abs(in) {
			return false
		}
	}
	return true
}

// addsUp reports whether a line is the sum of other lines, give or take rounding and errors.
func (s side) addsUp(line int, parts, across []int) bool {
	const share = 0.05
	gap, size := 0.0, 0.0
	for _, other := range across {
		size += math.Abs(s.value(line, other))
	}
	for _, other := range across {
		sum := 0.0
		for _, part := range parts {
			sum += s.value(part, other)
		}
		if gap += math.Abs(sum - s.value(line, other)); gap > share*size {
			return false
		}
	}
	return size > 0
}

// checkStrays refuses a line with numbers that has no partner on the other
// side, if it lies within the matrix or touches it.
func (e *edge) checkStrays(other *edge) error {
	from, to := slices.Min(e.lines), slices.Max(e.lines)+1
	if from-1 > other.level && e.text(from-1, e.level) != "" {
		from--
	}
	for line := from; line <= to; line++ {
		label := e.text(line, e.level)
		if slices.Contains(e.lines, line) || !e.filledAt(line, other.lines) || label == "" && line == to ||
			sheet.IsTotal(label) || e.addsUp(line, e.lines, other.lines) {
			continue
		}
		where := e.grid.Where(e.at(line, e.level))
		if label == "" {
			return audit.Dataf("unlabelled-account", where, "this %s has numbers but no label", e.name).Advise("label it, or delete it")
		}
		hint := "give every account one row and one column with the same label"
		if near := audit.Nearest(label, other.unmatched()); near != "" {
			hint = fmt.Sprintf("is it the %s %q? Then spell the two alike", other.name, near)
		}
		return audit.Dataf("unmatched-account", where, "the %s %q has no %s of its own", e.name, label, other.name).Advise(hint)
	}
	return nil
}

func (e *edge) unmatched() []string {
	var labels []string
	for line := range e.length {
		if label := e.text(line, e.level); label != "" && !slices.Contains(e.lines, line) {
			labels = append(labels, label)
		}
	}
	return labels
}
