package contrib

import (
	"slices"
	"strings"

	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/gtap/audit"
)

func (r *reader) unified() {
	g, name := len(r.Sectors), "UF"
	if r.blocks["UF"] == nil {
		name = "UT"
	}
	uf := r.array(name, ByInput, ByUse)
	if uf == nil {
		if !r.broken {
			r.notes.Addf(audit.Fault, "structure", r.blocks[name].where, "%s has no numbers", name).Advise("fill in the table")
		}
		r.broken = true
		return
	}
	up := r.array("UP", ByInput, ByUse)
	if up == nil || up.values.Sum() == 0 {
		up = &aligned{values: uf.values.Clone(), place: uf.place, goods: uf.goods}
		r.missing(audit.Info, "UP", "commodity taxes are zero")
	} else if up.goods != uf.goods {
		r.broken = true
		r.notes.Addf(audit.Fault, "structure", "UP", "it has %d rows of goods and %s has %d", up.goods, name, uf.goods).Advise("give the two the same rows")
	}
	if uf.absent != nil {
		r.missing(audit.Info, strings.Join(uf.absent, ", "), "taken as zero")
	}
	r.UF, r.UP, r.places["UF"], r.places["UP"] = uf.values, up.values, uf.place, up.place
	hasImports := r.vector("MF", r.MF)
	r.vector("AI27", r.Duty)
	switch imports := r.array("UM", BySector, ByUse); {
	case uf.goods == g+1:
		r.Imports, r.ImportRow = ImportRow, gtap.Matrix{r.UF[g], r.UP[g]}.Clone()
		clear(r.UF[g])
		clear(r.UP[g])
	case uf.goods == g && imports != nil:
		r.subtractImports(imports.values)
	case uf.goods == g:
		r.Imports = ImportColumn
	}
	if !hasImports && r.Imports != ImportMatrix {
		r.broken = true
		r.notes.Addf(audit.Fault, "structure", "MF", "the table has no import matrix, so it needs imports by commodity").Advise("add MF")
	} else if !hasImports {
		r.deriveImports()
		r.missing(audit.Info, "MF", "import duties are AI27, or zero")
	}
	if !r.vector("OP", r.OP) {
		r.deriveOutput()
		r.missing(audit.Warning, "OP", "output is taken to be sales, and whatever costs do not explain is indirect tax")
	}
}

// subtractImports takes an import matrix out of total use. Both origins get a cell's tax rate.
func (r *reader) subtractImports(imports gtap.Matrix) {
	for i, row := range imports {
		for j, v := range row {
			paid := v * gtap.Ratio(r.UP[i][j], r.UF[i][j], 1)
			r.UF[r.ImportsOf(i)][j], r.UP[r.ImportsOf(i)][j] = v, paid
			r.UF[i][j], r.UP[i][j] = r.UF[i][j]-v, r.UP[i][j]-paid
		}
	}
	r.notes.Addf(audit.Info, "imports-subtracted", "UM", "the import matrix was subtracted from total use").Sized(imports.Sum())
}

func (r *reader) deriveImports() {
	for i := range r.Sectors {
		r.MF[i] = r.UF.RowSum(r.ImportsOf(i)) - r.Duty[i]
	}
}

func (r *reader) deriveOutput() {
	for i := range r.Sectors {
		if r.OP[i] = r.UF.RowSum(i); r.Imports == ImportColumn {
			r.OP[i] -= r.MF[i] + r.Duty[i]
		}
	}
}

func (r *reader) original() {
	r.Format = Original
	var optional, essential []string
	places := map[bool]map[[2]int]func() string{false: {}, true: {}}
	for _, p := range r.parts() {
		a := r.array(p.name, BySector, p.columns())
		if a == nil {
			if p.tax || slices.Contains([]string{"AI09", "AI10", "AI15"}, p.name) {
				optional = append(optional, p.name)
			} else {
				essential = append(essential, p.name)
			}
			continue
		}
		for i, values := range a.values {
			for j, v := range values {
				row, column := p.cell(i, j)
				if r.UP[row][column] += v; !p.tax {
					r.UF[row][column] = v
				}
				places[p.tax][[2]int{row, column}] = func() string { return first(a.place(i, j), p.name) }
			}
		}
	}
	for name, tax := range map[string]bool{"UF": false, "UP": true} {
		r.places[name] = func(i, j int) string {
			if place := places[tax][[2]int{i, j}]; place != nil {
				return place()
			}
			return ""
		}
	}
	for k, into := range [][]float64{r.OP, r.Duty} {
		if name := []string{"AI12", "AI27"}[k]; !r.vector(name, into) {
			optional = append(optional, name)
		}
	}
	for i := range r.Sectors {
		r.OP[i] += r.UP.ColumnSum(i)
	}
	r.deriveImports()
	if essential != nil {
		r.missing(audit.Warning, strings.Join(essential, ", "), "taken as zero")
	}
	if optional != nil {
		r.missing(audit.Info, strings.Join(optional, ", "), "taken as zero")
	}
}
