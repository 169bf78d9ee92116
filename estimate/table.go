package estimate

import (
	"slices"

	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/ingest"
)

// finalUsers is how many columns follow the sectors in a Table.
const finalUsers = 5

// Table is a product-by-product table at basic prices, with imports apart and
// each tax on its own flow: the form of a table contributed to GTAP.
type Table struct {
	Products []ingest.Label
	Factors  []ingest.Account
	// Purchases are product × user, by origin. The users are the sectors, then
	// investment, households, government, stocks and exports.
	Purchases [2]gtap.Taxed
	FactorUse gtap.Taxed // factor × sector
	// By product. Output includes OutputTax, and Imports are cif.
	Output, OutputTax, Imports, Tariff []float64
}

func newTable(products []ingest.Label, factors []ingest.Account) *Table {
	n := len(products)
	v := gtap.NewMatrix(4, n)
	return &Table{
		products, factors, [2]gtap.Taxed{gtap.NewTaxed(n, n+finalUsers), gtap.NewTaxed(n, n+finalUsers)},
		gtap.NewTaxed(len(factors), n), v[0], v[1], v[2], v[3],
	}
}

func (t *Table) sectors() int    { return len(t.Products) }
func (t *Table) investment() int { return len(t.Products) }
func (t *Table) households() int { return len(t.Products) + 1 }
func (t *Table) government() int { return len(t.Products) + 2 }
func (t *Table) stocks() int     { return len(t.Products) + 3 }
func (t *Table) exports() int    { return len(t.Products) + 4 }

func (t *Table) vectors() gtap.Matrix { return gtap.Matrix{t.Output, t.OutputTax, t.Imports, t.Tariff} }

func (t *Table) spending(user int) float64 {
	return t.Purchases[gtap.Domestic].PaidBy(user) + t.Purchases[gtap.Imported].PaidBy(user)
}

// Totals returns the national accounts by expenditure.
func (t *Table) Totals() gtap.Totals {
	return gtap.NewTotals(t.spending(t.households()), t.spending(t.government()),
		t.spending(t.investment())+t.spending(t.stocks()), t.spending(t.exports()), gtap.Sum(t.Imports))
}

// weight sends a share of a row or column to a position in another table.
type weight struct {
	to    int
	share float64
}

// regrouping has the weights of each row or column. It is a sparse matrix.
type regrouping [][]weight

// identity keeps n lines as they are, from position first on.
func identity(n, first int) regrouping {
	r := make(regrouping, n)
	for i := range r {
		r[i] = []weight{{first + i, 1}}
	}
	return r
}

// addRegrouped adds to out the matrix m with its rows and columns regrouped.
func addRegrouped(out, m gtap.Matrix, rows, columns regrouping) {
	for i, row := range m {
		for j, v := range row {
			if v == 0 {
				continue
			}
			for _, r := range rows[i] {
				for _, c := range columns[j] {
					out[r.to][c.to] += v * r.share * c.share
				}
			}
		}
	}
}

func addRegroupedTaxed(out, t gtap.Taxed, rows, columns regrouping) {
	addRegrouped(out.Basic, t.Basic, rows, columns)
	addRegrouped(out.Tax, t.Tax, rows, columns)
}

// regrouped returns the table with other products, each a weighted sum of its own.
func (t *Table) regrouped(products []ingest.Label, by regrouping) *Table {
	out := newTable(products, t.Factors)
	users := slices.Concat(by, identity(finalUsers, len(products)))
	for o, purchases := range t.Purchases {
		addRegroupedTaxed(out.Purchases[o], purchases, by, users)
	}
	addRegroupedTaxed(out.FactorUse, t.FactorUse, identity(len(t.Factors), 0), by)
	addRegrouped(out.vectors(), t.vectors(), identity(len(t.vectors()), 0), by)
	return out
}
