package estimate

import (
	"math"

	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/ingest"
	"github.com/samgraft/samgraft/optimize/qp"
)

// reconciler balances accounts whose cells were rounded for publication.
type reconciler struct {
	*ingest.Accounts
	problem qp.Problem
	cells   []*float64
	// Supply less use by product, the same for its imports, and output less costs by industry.
	supply, imports, costs []qp.Row
	// buyer is, by user, the row that its spending enters: its costs, or its kept total.
	buyer []qp.Row
	kept  []qp.Row
}

// reconcile closes the gaps of products and industries, keeping signs and
// zeros. The published totals of final demand, imports and each tax are kept,
// so GDP by expenditure is, and factor incomes take up the discrepancy.
func reconcile(source *ingest.Accounts, notes *audit.Notes) (*ingest.Accounts, error) {
	r := reconciler{Accounts: source.Scaled(1)}
	if r.ImportUse != nil { // the two origins are balanced apart
		r.Use.Add(-1, r.ImportUse)
	}
	r.addRows()
	r.addSupply()
	r.addUses()
	gross := r.problem.Gross()
	r.keepTotals(gross)
	solution, err := r.problem.Solve()
	if err != nil {
		return nil, audit.Dataf("cannot-balance", source.Source, "%v", err).Advise("correct the accounts named")
	}
	moved, total := 0.0, 0.0
	for k, cell := range r.cells {
		moved, total = moved+math.Abs(solution.Cells[k]-*cell), total+math.Abs(*cell)
		*cell = solution.Cells[k]
	}
	if r.ImportUse != nil {
		r.Use.Add(1, r.ImportUse)
	}
	if moved > negligible*total {
		notes.Addf(audit.Info, "rounding-balanced", source.Source, "balancing the table's own gaps moved %s of its flows", audit.Percent(moved/total)).Sized(moved)
	}
	return r.Accounts, nil
}

// negligible is the share of a total below which a change is not worth a note.
const negligible = 1e-9

func (r *reconciler) addRows() {
	for _, p := range r.Products {
		r.supply = append(r.supply, r.problem.AddRow("supply and use of "+p.Code, 0))
	}
	if r.imports = r.supply; r.ImportUse != nil {
		r.imports = nil
		for _, p := range r.Products {
			r.imports = append(r.imports, r.problem.AddRow("supply and use of imported "+p.Code, 0))
		}
	}
	for _, i := range r.Industries {
		r.costs = append(r.costs, r.problem.AddRow("output and costs of "+i.Code, 0))
	}
	r.buyer = append(r.buyer, r.costs...)
	for _, final := range r.Final {
		r.buyer = append(r.buyer, r.keep("spending of "+final.Code))
	}
}

// keep adds a total that is to stay as it is.
func (r *reconciler) keep(name string) qp.Row {
	r.kept = append(r.kept, r.problem.AddRow(name, 0))
	return r.kept[len(r.kept)-1]
}

func (r *reconciler) keepTotals(gross []float64) {
	start := r.problem.Sums()
	for _, row := range r.kept {
		r.problem.SetTarget(row, start[row])
		r.problem.Soften(row, Totals.Variance()*gross[row])
	}
}

func (r *reconciler) add(cell *float64, terms ...qp.Term) {
	if *cell != 0 {
		r.problem.AddCell(*cell, terms...)
		r.cells = append(r.cells, cell)
	}
}

func (r *reconciler) addMatrix(m gtap.Matrix, terms func(i, j int) [3]qp.Term) {
	for i := range m {
		for j := range m[i] {
			if m[i][j] != 0 {
				t := terms(i, j)
				r.add(&m[i][j], t[:]...)
			}
		}
	}
}

func plus(row qp.Row) qp.Term  { return qp.Term{Row: row, Coef: 1} }
func minus(row qp.Row) qp.Term { return qp.Term{Row: row, Coef: -1} }

func (r *reconciler) addSupply() {
	r.addMatrix(r.Make, func(p, i int) [3]qp.Term { return [3]qp.Term{plus(r.supply[p]), plus(r.costs[i])} })
	imports, tariffs, sales, exports := r.keep("imports"), r.keep("tariffs"), r.keep("sales taxes"), r.keep("export taxes")
	for p := range r.Products {
		r.add(&r.Imports[p], plus(r.imports[p]), plus(imports))
		r.add(&r.Inside.Tariff[p], plus(r.imports[p]), plus(tariffs))
		r.add(&r.Inside.SalesTax[p], plus(r.supply[p]), plus(sales))
		r.add(&r.Inside.ExportTax[p], plus(r.supply[p]), plus(exports))
	}
	for u, row := range r.buyer {
		r.add(&r.UnnamedImports[u], minus(row), plus(imports))
		r.add(&r.UserTax[u], minus(row), plus(sales))
	}
	for _, m := range r.CellTax {
		r.addMatrix(m, func(_, u int) [3]qp.Term { return [3]qp.Term{minus(r.buyer[u]), plus(sales)} })
	}
	for _, m := range []gtap.Matrix{r.Inside.Margins, r.Inside.ExportMargins} {
		r.addMatrix(m, func(m, p int) [3]qp.Term { return [3]qp.Term{plus(r.supply[p]), minus(r.supply[m])} })
	}
}

func (r *reconciler) addUses() {
	for _, m := range []gtap.Matrix{r.Use, r.Direct} {
		r.addMatrix(m, func(p, u int) [3]qp.Term { return [3]qp.Term{minus(r.supply[p]), minus(r.buyer[u])} })
	}
	r.addMatrix(r.ImportUse, func(p, u int) [3]qp.Term { return [3]qp.Term{minus(r.imports[p]), minus(r.buyer[u])} })
	r.addMatrix(r.FactorPay, func(_, i int) [3]qp.Term { return [3]qp.Term{minus(r.costs[i])} })
	factors, output := r.keep("factor taxes"), r.keep("output taxes")
	r.addMatrix(r.FactorTax, func(_, i int) [3]qp.Term { return [3]qp.Term{minus(r.costs[i]), plus(factors)} })
	for i, row := range r.costs {
		r.add(&r.OutputTax[i], minus(row), plus(output))
	}
}
