// Package contrib holds an input-output table in the form that GTAP asks of its
// contributors (Huff, McDougall and Walmsley, GTAP Technical Paper 1): it reads,
// checks and repairs one, in the unified format or the original.
package contrib

import (
	"slices"

	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/gtap/sectors"
	"github.com/samgraft/samgraft/ingest"
)

// Format is one of GTAP's two sets of arrays.
type Format string

// The formats.
const (
	Unified  Format = "unified"  // UF, UP, OP, MF
	Original Format = "original" // AI01 to AI27
)

// Treatment is how a table shows its imports.
type Treatment int

// The treatments. Only a table with a matrix can be checked, repaired or
// written; estimate.CompleteImports gives the others one.
const (
	// ImportMatrix has imports by product and user.
	ImportMatrix Treatment = iota
	// ImportColumn has both origins in the domestic rows, and imports by product in MF.
	ImportColumn
	// ImportRow has imports by user in Table.ImportRow, and by product in MF.
	ImportRow
)

// Final is a use other than by a sector. Its column is the number of sectors plus its value.
type Final int

// The final uses, in the order of the paper's table A6.
const (
	Investment Final = iota
	Consumption
	Government
	Stocks
	Exports
	finalCount
)

// Factor is a primary factor. Its row is twice the number of sectors plus its value.
type Factor int

// The factors, in the order of the paper's table A6.
const (
	Labour Factor = iota
	Capital
	Land
	factorCount
)

func finalNames() gtap.Names {
	return gtap.Names{"Investment", "Consumption", "Government", "Stocks", "Exports"}
}
func factorNames() gtap.Names { return gtap.Names{"Labor", "Capital", "Land"} }

// Table is a contributed table, held in the unified format whatever it was read from.
type Table struct {
	Source string
	Format Format
	// Sectors is SSET.
	Sectors gtap.Names
	// Map is SMAP: for each standard sector, in GTAP's order, the position of the
	// sector that holds it, or -1. It is nil if the table has no usable map.
	Map []int

	// UF and UP are input × use, without and with commodity taxes. The inputs are
	// domestic goods, imports with their duty, and the factors.
	UF, UP gtap.Matrix
	// OP is output with other indirect taxes, and MF imports without duty.
	OP, MF []float64

	Imports Treatment
	// ImportRow is, for that treatment, each user's imports without and with tax.
	ImportRow gtap.Matrix
	// Duty is, without an import matrix, the duty on each product.
	Duty []float64

	// places says where each array's cells were read from.
	places map[string]func(i, j int) string
}

// New returns a table of zeros. Its map is not set.
func New(source string, names gtap.Names) *Table {
	g := len(names)
	t := &Table{Source: source, Format: Unified, Sectors: names, OP: make([]float64, g), MF: make([]float64, g), Duty: make([]float64, g)}
	t.UF = gtap.NewMatrix(t.Row(factorCount), t.Column(finalCount))
	t.UP = t.UF.Clone()
	return t
}

// Blank returns a table of zeros whose sectors are the standard ones.
func Blank(c sectors.Classification) *Table {
	t := New("template", c.Codes())
	for k := range t.Sectors {
		t.Map = append(t.Map, k)
	}
	return t
}

// Clone returns a copy whose numbers can be changed.
func (t *Table) Clone() *Table {
	out := *t
	out.UF, out.UP, out.OP, out.MF = t.UF.Clone(), t.UP.Clone(), slices.Clone(t.OP), slices.Clone(t.MF)
	return &out
}

// Row returns a factor's row.
func (t *Table) Row(f Factor) int { return 2*len(t.Sectors) + int(f) }

// Column returns a final use's column.
func (t *Table) Column(f Final) int { return len(t.Sectors) + int(f) }

// ImportsOf returns the row of a sector's imports.
func (t *Table) ImportsOf(sector int) int { return len(t.Sectors) + sector }

// Classification returns the classification that Map is from, or 0 without one.
func (t *Table) Classification() sectors.Classification { return sectors.Classification(len(t.Map)) }

// Holds returns the standard sectors that a sector holds.
func (t *Table) Holds(sector int) gtap.Names {
	var held gtap.Names
	if t.Map == nil {
		return nil
	}
	for k, code := range t.Classification().Codes() {
		if t.Map[k] == sector {
			held = append(held, code)
		}
	}
	return held
}

// holder returns the sector that holds a standard one, or -1.
func (t *Table) holder(code string) int {
	if at := t.Classification().Codes().Index(code); t.Map != nil && at >= 0 {
		return t.Map[at]
	}
	return -1
}

// OutputTax returns a sector's other indirect taxes: what OP has beyond its inputs.
func (t *Table) OutputTax(sector int) float64 { return t.OP[sector] - t.UP.ColumnSum(sector) }

// DutyOn returns the duty on a sector's imports.
func (t *Table) DutyOn(sector int) float64 {
	if t.Imports != ImportMatrix {
		return t.Duty[sector]
	}
	// A difference within single precision is none.
	const rounding = 2e-7
	landed := t.UF.RowSum(t.ImportsOf(sector))
	if duty := landed - t.MF[sector]; duty > rounding*landed || duty < -rounding*landed {
		return duty
	}
	return 0
}

// Accounts returns the table as national accounts.
func (t *Table) Accounts() *ingest.Accounts {
	g := len(t.Sectors)
	a := &ingest.Accounts{
		Source: t.Source, Family: "contributed table in the " + string(t.Format) + " format", Classification: t.Classification(),
		Reported: ingest.SalesTax | ingest.ExportTax | ingest.ActivityTax,
	}
	for i, name := range t.Sectors {
		if a.Products = append(a.Products, ingest.Label{Code: name}); t.Map != nil {
			a.Holds = append(a.Holds, t.Holds(i))
		}
	}
	for f, kind := range []ingest.Kind{ingest.Investment, ingest.Household, ingest.Government, ingest.Stocks, ingest.World} {
		a.Final = append(a.Final, ingest.Account{Label: ingest.Label{Code: finalNames()[f]}, Kind: kind})
	}
	for f, kind := range []ingest.Kind{ingest.Labour, ingest.Capital, ingest.Land} {
		a.Factors = append(a.Factors, ingest.Account{Label: ingest.Label{Code: factorNames()[f]}, Kind: kind})
	}
	a.Industries = a.Products
	a.Allocate()
	taxes := t.UP.Clone()
	taxes.Add(-1, t.UF)
	a.Use.Add(1, t.UF[:g])
	a.Use.Add(1, t.UF[g:2*g])
	a.CellTax[gtap.Domestic], a.FactorTax = taxes[:g], gtap.NewMatrix(int(factorCount), g)
	for f := range a.FactorPay {
		copy(a.FactorPay[f], t.UF[2*g+f])
		if copy(a.FactorTax[f], taxes[2*g+f]); a.FactorTax.RowSum(f) != 0 {
			a.Reported |= ingest.FactorTax
		}
	}
	for i := range g {
		a.Make[i][i], a.OutputTax[i], a.Imports[i] = t.OP[i], t.OutputTax(i), t.MF[i]
		if a.Inside.Tariff[i] = t.DutyOn(i); t.DutyOn(i) != 0 {
			a.Reported |= ingest.Tariff
		}
	}
	t.addImports(a, taxes[g:2*g])
	return a
}

func (t *Table) addImports(a *ingest.Accounts, importTaxes gtap.Matrix) {
	g := len(t.Sectors)
	switch t.Imports {
	case ImportMatrix:
		a.ImportUse, a.CellTax[gtap.Imported] = t.UF[g:2*g].Clone(), importTaxes
	case ImportColumn:
	case ImportRow:
		// The row is with duty, which comes out of it as a tax that its users pay.
		duty := gtap.Ratio(gtap.Sum(t.Duty), gtap.Sum(t.Duty)+gtap.Sum(t.MF), 0)
		for u, landed := range t.ImportRow[0] {
			a.UnnamedImports[u], a.UserTax[u] = landed*(1-duty), t.ImportRow[1][u]-landed*(1-duty)
			if u < g {
				a.OutputTax[u] -= t.ImportRow[1][u]
			}
		}
		a.ImportPattern, a.PatternDuty = slices.Clone(t.MF), slices.Clone(t.Duty)
		clear(a.Imports)
		clear(a.Inside.Tariff)
	}
}
