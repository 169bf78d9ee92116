package estimate

import (
	"math"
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
	cellTax := a.CellTax
	if a.ImportUse == nil { // the tax is on both origins together
		domestic.Tax.Add(1, cellTax[gtap.Domestic])
		cellTax[gtap.Domestic] = nil
	}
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
	domestic.Tax.Add(1, cellTax[gtap.Domestic])
	imported.Tax.Add(1, cellTax[gtap.Imported])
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
	split := splitImports(use, c.priorImportShares(), landed, byUser)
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
			own := gtap.Ratio(imported[p][u], imported[p][u]+domestic[p][u], average)
			shares[p][u] = min(max((1-c.proRata)*own+c.proRata*average, 0), 1)
		}
		shares[p][c.exports()] = average
	}
	return shares
}

// netReexports takes imported exports out of both exports and imports: GTAP has none.
func (c *cleaner) netReexports() {
	domestic, imported, exports := c.Purchases[gtap.Domestic], c.Purchases[gtap.Imported], c.exports()
	for p := range c.Products {
		domestic.Tax[p][exports] += imported.Tax[p][exports] + c.netImports(p, imported.Basic[p][exports])
		imported.Basic[p][exports], imported.Tax[p][exports] = 0, 0
	}
	c.noteProducts(audit.Info, "re-exports", c.reexports, "re-exports of %s were netted out of exports and imports")
	c.noteProducts(audit.Warning, "duty-on-re-exports", c.reexportDuty, "%s of duty is more than the imports left after re-exports can bear, and became a tax on exports")
}

// netImports takes re-exports, valued with duty, out of a product's imports. The
// duty stays on the rest up to a rate of 100%, or its own if higher; the excess is returned.
func (c *cleaner) netImports(p int, reexports float64) (duty float64) {
	if reexports == 0 {
		return 0
	}
	landed := c.Imports[p] + c.Tariff[p]
	most := max(landed-reexports, 0) * max(0.5, math.Abs(gtap.Ratio(c.Tariff[p], landed, 0)))
	duty = c.Tariff[p] - min(max(c.Tariff[p], -most), most)
	c.Imports[p], c.Tariff[p] = c.Imports[p]-reexports+duty, c.Tariff[p]-duty
	c.reexports[p], c.reexportDuty[p] = c.reexports[p]+reexports-duty, c.reexportDuty[p]+duty
	return duty
}
