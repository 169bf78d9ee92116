package estimate

import (
	"slices"

	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/optimize/ras"
)

// nameImports gives products to the imports that the source has by user alone.
func (c *cleaner) nameImports() (err error) {
	a := c.accounts
	if !slices.ContainsFunc(a.UnnamedImports, func(v float64) bool { return v != 0 }) {
		return nil
	}
	named, severity, how := c.importsByGuide(), audit.Warning, "the source does not say which products %s of its imports are, so they were estimated"
	if a.ImportPattern != nil {
		severity, how = audit.Info, "the import row of %s was split among products by RAS"
		if named, err = c.importsByRAS(); err != nil {
			return audit.Dataf("imports-impossible", a.Source, "imports by user and by commodity cannot both be met: %v", err).Advise("check the row of imports and the imports by commodity")
		}
	}
	imported, byProduct := c.Purchases[gtap.Imported].Basic, make([]float64, c.sectors())
	imported.Add(1, named)
	for p, row := range named {
		byProduct[p] = gtap.Sum(row)
		c.Imports[p] += byProduct[p]
		for u := 0; u < len(row) && a.PatternDuty != nil; u++ {
			duty := row[u] * gtap.Ratio(a.PatternDuty[p], a.ImportPattern[p], 0)
			imported[p][u], c.Tariff[p], a.UserTax[u] = imported[p][u]+duty, c.Tariff[p]+duty, a.UserTax[u]-duty
		}
	}
	c.noteProducts(severity, "imports-named", byProduct, how)
	return nil
}

// importsByGuide has each user's imports follow its named ones or, in a table with none, the prior's.
func (c *cleaner) importsByGuide() gtap.Matrix {
	named := gtap.NewMatrix(c.sectors(), c.sectors()+finalUsers)
	for u, total := range c.accounts.UnnamedImports {
		if total == 0 {
			continue
		}
		guides := [][]float64{c.Purchases[gtap.Imported].Basic.Column(u), c.priorImports(u), c.Purchases[gtap.Domestic].Basic.Column(u), c.Output}
		guide := guides[max(slices.IndexFunc(guides, func(g []float64) bool { return positiveSum(g) > 0 }), 0)]
		for p, sum := 0, positiveSum(guide); p < len(guide); p++ {
			named[p][u] = total * gtap.Ratio(max(guide[p], 0), sum, 0)
		}
	}
	return named
}

// priorImports returns what a user imports in the prior. For stocks and
// re-exports, which the prior lacks, it is all users' imports.
func (c *cleaner) priorImports(u int) []float64 {
	if u >= c.stocks() {
		return c.prior.Imports
	}
	return c.prior.Purchases[gtap.Imported].Basic.Column(u)
}

// importsByRAS follows section 5 of the contributors' paper: imports by
// commodity are rescaled to the row's total, laid on each use in proportion to
// the domestic good's, and brought to both totals by RAS.
func (c *cleaner) importsByRAS() (gtap.Matrix, error) {
	a, domestic := c.accounts, c.Purchases[gtap.Domestic].Basic
	total := gtap.Sum(a.UnnamedImports)
	scale := gtap.Ratio(total, gtap.Sum(a.ImportPattern), 0)
	if scale < 1-negligible || scale > 1+negligible {
		c.notes.Addf(audit.Info, "imports-rescaled", "imports", "imports by commodity were multiplied by %.6g to agree with the import row", scale).Sized(total - gtap.Sum(a.ImportPattern))
	}
	rows, columns := ras.Totals{}, ras.Totals{Values: a.UnnamedImports}
	seed := gtap.NewMatrix(c.sectors(), len(columns.Values))
	for p, product := range c.Products {
		want, used := scale*a.ImportPattern[p], positiveSum(domestic[p][:c.exports()])
		rows.Values, rows.Names = append(rows.Values, want), append(rows.Names, product.Code)
		for u, imports := range columns.Values {
			// Where the domestic good is no guide, the two totals are.
			seed[p][u] = want * gtap.Ratio(imports, total, 0)
			if used > 0 && u < c.stocks() && imports > 0 && positiveSum(domestic.Column(u)) > 0 {
				seed[p][u] = want * max(domestic[p][u], 0) / used
			}
		}
	}
	for u := range columns.Values {
		columns.Names = append(columns.Names, a.User(u).Code)
	}
	result, err := ras.Scale(seed, rows, columns)
	if err != nil {
		return nil, err
	}
	return result.Cells, nil
}
