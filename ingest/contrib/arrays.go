package contrib

import (
	"fmt"

	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/gtap/audit"
)

// Axis is what the rows or the columns of an array run over.
type Axis string

// The axes. Their values are the set names in a HAR file.
const (
	BySector Axis = "SSET"
	ByInput  Axis = "INPUT"
	ByUse    Axis = "USE"
	// Single is the one column of a vector.
	Single Axis = ""
)

// Labels returns the labels along an axis.
func (t *Table) Labels(a Axis) gtap.Names {
	var labels gtap.Names
	switch a {
	case ByInput:
		for _, prefix := range []string{"d_", "m_"} {
			for _, name := range t.Sectors {
				labels = append(labels, prefix+name)
			}
		}
		return append(labels, factorNames()...)
	case ByUse:
		return append(append(labels, t.Sectors...), finalNames()...)
	case BySector:
		return t.Sectors
	default:
		return gtap.Names{""}
	}
}

// Array is one numeric array of a format.
type Array struct {
	Name, Description string
	Rows, Columns     Axis
	Values            gtap.Matrix
}

// part is where an array of the original format lies in the unified one.
type part struct {
	name, description string
	// tax is set for the difference of UP and UF.
	tax bool
	// matrix is set for sector × sector. cell gives the row and column of an element.
	matrix bool
	cell   func(i, j int) (row, column int)
}

// parts lists the original arrays that are blocks of UF, or of UP less UF. The
// other two, AI12 and AI27, follow from OP and MF.
func (t *Table) parts() []part {
	var parts []part
	// pair adds a domestic array and, as the next number, the imported one.
	pair := func(number int, use string, tax bool, final Final) {
		for o, origin := range []string{"domestic products", "imports"} {
			p := part{name: fmt.Sprintf("AI%02d", number+o), description: use + " " + origin, tax: tax, matrix: final < 0}
			if tax {
				p.description = "Tax on " + p.description
			}
			p.cell = func(i, j int) (row, column int) {
				if final >= 0 {
					j = t.Column(final)
				}
				return o*len(t.Sectors) + i, j
			}
			if parts = append(parts, p); final == Exports {
				return
			}
		}
	}
	pair(1, "Sectors' use of", false, -1)
	pair(3, "Investment in", false, Investment)
	pair(5, "Households' use of", false, Consumption)
	pair(7, "Government's use of", false, Government)
	pair(9, "Change in stocks of", false, Stocks)
	pair(11, "Exports of", false, Exports)
	for f := range factorCount {
		parts = append(parts, part{name: fmt.Sprintf("AI%02d", 13+f), description: factorNames()[f] + " by sector", cell: func(i, _ int) (int, int) { return t.Row(f), i }})
	}
	pair(16, "sectors' use of", true, -1)
	pair(18, "households' use of", true, Consumption)
	pair(20, "investment in", true, Investment)
	pair(22, "government's use of", true, Government)
	pair(24, "exports of", true, Exports)
	pair(25, "change in stocks of", true, Stocks)
	return parts
}

func (p part) columns() Axis {
	if p.matrix {
		return BySector
	}
	return Single
}

func (t *Table) vector(name, description string, value func(i int) float64) Array {
	a := Array{name, description, BySector, Single, gtap.NewMatrix(len(t.Sectors), 1)}
	for i := range t.Sectors {
		a.Values[i][0] = value(i)
	}
	return a
}

// Arrays returns the table's numbers in a format. It is an error if the table
// has a number for which the format has no place.
func (t *Table) Arrays(f Format) ([]Array, error) {
	if f == Unified {
		return []Array{
			{"UF", "Use of each input, without commodity tax", ByInput, ByUse, t.UF},
			{"UP", "Use of each input, with commodity tax", ByInput, ByUse, t.UP},
			t.vector("OP", "Output, with other indirect taxes", func(i int) float64 { return t.OP[i] }),
			t.vector("MF", "Imports, without duty", func(i int) float64 { return t.MF[i] }),
		}, nil
	}
	var arrays []Array
	rest := [2]gtap.Matrix{t.UF.Clone(), t.UP.Clone()}
	rest[1].Add(-1, t.UF)
	for _, p := range t.parts() {
		if p.name == "AI13" {
			arrays = append(arrays, t.vector("AI12", "Other indirect taxes, net", t.OutputTax))
		}
		a, from := Array{p.name, p.description, BySector, p.columns(), gtap.NewMatrix(len(t.Sectors), len(t.Labels(p.columns())))}, rest[0]
		if p.tax {
			from = rest[1]
		}
		for i, values := range a.Values {
			for j := range values {
				row, column := p.cell(i, j)
				values[j], from[row][column] = from[row][column], 0
			}
		}
		arrays = append(arrays, a)
	}
	var faults audit.Notes
	for k, name := range []string{"UF", "UP"} {
		for i, row := range rest[k] {
			for j, v := range row {
				if v != 0 {
					faults.Addf(audit.Fault, "no-place-in-format", t.where(name, i, j), "the original format has no place for this %s: it has no re-exports, taxes on factors, or final use of factors", audit.Number(v)).
						Sized(v).Advise("correct the cell, or keep the unified format")
				}
			}
		}
	}
	return append(arrays, t.vector("AI27", "Import duty", func(i int) float64 { return t.UF.RowSum(t.ImportsOf(i)) - t.MF[i] })), faults.Err()
}

// where names a cell of UF, UP, OP, MF or SMAP by its labels and, if known, its place in the file.
func (t *Table) where(array string, i, j int) string {
	var name string
	switch array {
	case "UF", "UP":
		name = fmt.Sprintf("%s(%s, %s)", array, t.Labels(ByInput)[i], t.Labels(ByUse)[j])
	case "SMAP":
		name = fmt.Sprintf("SMAP(%s)", t.Classification().Codes()[i])
	default:
		name = fmt.Sprintf("%s(%s)", array, t.Sectors[i])
	}
	if place := t.places[array]; place != nil && place(i, j) != "" {
		return name + " in " + place(i, j)
	}
	return name
}
