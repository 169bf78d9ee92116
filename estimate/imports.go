package estimate

import (
	"slices"

	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/gtap/audit"
)

// separateImports moves the imported part of each purchase, and its part of the
// tax, out of the domestic purchases.
func (c *cleaner) separateImports() {
	a, domestic, imported := c.accounts, c.Purchases[gtap.Domestic], c.Purchases[gtap.Imported]
	if a.ImportUse != nil {
		imported.Basic.Add(1, a.ImportUse)
	} else if positiveSum(c.Imports) > 0 {
		imported.Basic.Add(1, c.estimateImports())
	}
	domestic.Basic.Add(-1, imported.Basic)
	for p, row := range domestic.Tax {
		for u, tax := range row {
			flows := []float64{domestic.Basic[p][u], imported.Basic[p][u]}
			if tax != 0 && flows[gtap.Imported] > 0 {
				rates := []float64{c.prior.Purchases[gtap.Domestic].Rate(p, u), c.prior.Purchases[gtap.Imported].Rate(p, u)}
				taxes := Spread(tax, flows, rates, limitsOfNet())
				domestic.Tax[p][u], imported.Tax[p][u] = taxes[gtap.Domestic], taxes[gtap.Imported]
			}
		}
	}
	domestic.Tax.Add(1, a.CellTax[gtap.Domestic])
	imported.Tax.Add(1, a.CellTax[gtap.Imported])
}

func (c *cleaner) estimateImports() gtap.Matrix {
	use, landed := c.Purchases[gtap.Domestic].Basic.Clone(), slices.Clone(c.Imports)
	gtap.Matrix{landed}.Add(1, gtap.Matrix{c.Tariff})
	var byUser []float64
	if given := c.accounts.UserImports; given != nil {
		for u, v := range given {
			byUser = append(byUser, min(max(v, 0), positiveSum(use.Column(u))))
		}
		scale := gtap.Ratio(gtap.Sum(landed), gtap.Sum(byUser), 0)
		for u := range byUser {
			byUser[u] *= scale
		}
	} else {
		for p := range use {
			use[p][c.exports()] = 0
		}
	}
	split := SplitImports(use, c.priorImportShares(), landed, byUser)
	how := "pro rata"
	if c.prior.Purchases[gtap.Imported].Basic.Sum() > 0 {
		how = "from the base's import shares by user"
	}
	c.notes.Addf(audit.Info, "imports-split", "imports", "the source has no import matrix, so imports of %s were split among users by RAS, starting %s",
		audit.Number(gtap.Sum(landed)), how).Sized(gtap.Sum(landed))
	const noticeable = 1e-6
	if split.UserMiss > noticeable {
		c.notes.Addf(audit.Warning, "imports-by-user-missed", "imports", "imports by user do not fit imports by product, which were kept; a user is off by up to %s of all imports",
			audit.Percent(split.UserMiss)).Sized(split.UserMiss * gtap.Sum(landed))
	}
	return split.Imported
}

// priorImportShares returns the prior's share for each cell or, where it has no
// such use, for the product.
func (c *cleaner) priorImportShares() gtap.Matrix {
	domestic, imported := c.prior.Purchases[gtap.Domestic].Basic, c.prior.Purchases[gtap.Imported].Basic
	shares := gtap.NewMatrix(c.sectors(), c.sectors()+finalUsers)
	for p := range shares {
		average := gtap.Ratio(imported.RowSum(p), imported.RowSum(p)+gtap.Sum(domestic[p][:c.exports()]), 0.5)
		for u := range shares[p] {
			shares[p][u] = min(max(gtap.Ratio(imported[p][u], imported[p][u]+domestic[p][u], average), 0), 1)
		}
		shares[p][c.exports()] = average
	}
	return shares
}

// nameImports gives products to the imports that the source has by user alone.
// Each user's follow its named imports or, in a table with none, the prior's.
func (c *cleaner) nameImports() {
	a, imported := c.accounts, c.Purchases[gtap.Imported].Basic
	named := gtap.NewMatrix(c.sectors(), len(a.UnnamedImports))
	for u, total := range a.UnnamedImports {
		guides := [][]float64{imported.Column(u), c.prior.Purchases[gtap.Imported].Basic.Column(u), c.Purchases[gtap.Domestic].Basic.Column(u), c.Output}
		guide := guides[max(slices.IndexFunc(guides, func(g []float64) bool { return positiveSum(g) > 0 }), 0)]
		for p, sum := 0, positiveSum(guide); p < len(guide) && total != 0; p++ {
			named[p][u] = total * gtap.Ratio(max(guide[p], 0), sum, 0)
		}
	}
	imported.Add(1, named)
	byProduct := make([]float64, c.sectors())
	for p := range byProduct {
		byProduct[p] = named.RowSum(p)
		c.Imports[p] += byProduct[p]
	}
	c.noteProducts(audit.Warning, "imports-named", byProduct, "the source does not say which products %s of its imports are, so they were estimated")
}

// netReexports takes imported exports out of both exports and imports: GTAP has none.
func (c *cleaner) netReexports() {
	domestic, imported, exports := c.Purchases[gtap.Domestic], c.Purchases[gtap.Imported], c.exports()
	for p := range c.Products {
		c.reexports[p] += imported.Basic[p][exports]
		c.Imports[p] -= imported.Basic[p][exports]
		domestic.Tax[p][exports] += imported.Tax[p][exports]
		imported.Basic[p][exports], imported.Tax[p][exports] = 0, 0
	}
	c.noteProducts(audit.Info, "re-exports", c.reexports, "re-exports of %s were netted out of exports and imports")
}
