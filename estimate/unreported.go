package estimate

import (
	"slices"

	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/ingest"
)

// A source that has no place for tariffs counts them among its taxes on
// products. They are taken from there at the prior's rates, as far as those
// taxes go, which leaves GDP and every user's spending as they are.

const dutyNote = "the source has no separate tariffs, so %s of its taxes on products became tariffs at the base's rates"

func (c *cleaner) priorTariffRate(p int) float64 {
	if c.accounts.Reported.Is(ingest.Tariff) {
		return 0
	}
	return max(gtap.Ratio(c.prior.Tariff[p], c.prior.Imports[p], 0), 0)
}

func (c *cleaner) dutyFromProductTaxes() {
	if c.accounts.ImportUse != nil {
		return
	}
	duty, taxes := make([]float64, c.sectors()), c.accounts.Inside.SalesTax
	for p := range duty {
		duty[p] = max(min(c.priorTariffRate(p)*c.Imports[p], taxes[p]), 0)
		taxes[p], c.Tariff[p] = taxes[p]-duty[p], c.Tariff[p]+duty[p]
	}
	c.noteProducts(audit.Info, "tariffs-from-base", duty, dutyNote)
}

func (c *cleaner) dutyFromUserTaxes() {
	imported, duty := c.Purchases[gtap.Imported].Basic, make([]float64, c.sectors())
	rates := make([]float64, c.sectors())
	for p := range rates {
		if c.Tariff[p] == 0 {
			rates[p] = c.priorTariffRate(p)
		}
	}
	for u, taxes := range c.accounts.UserTax {
		due := imported.Column(u)
		for p := range due {
			due[p] = max(due[p], 0) * rates[p]
		}
		share := min(gtap.Ratio(max(taxes, 0), gtap.Sum(due), 0), 1)
		for p, v := range due {
			imported[p][u] += share * v
			duty[p] += share * v
			c.accounts.UserTax[u] -= share * v
		}
	}
	gtap.Matrix{c.Tariff}.Add(1, gtap.Matrix{duty})
	c.noteProducts(audit.Info, "tariffs-from-base", duty, dutyNote)
}

// outputTaxFromValueAdded takes other taxes on production, at the prior's rates,
// out of a value added that includes them. No more than half of it is taken.
func (c *cleaner) outputTaxFromValueAdded() {
	f := slices.IndexFunc(c.Factors, func(a ingest.Account) bool { return a.Kind == ingest.ValueAdded })
	if f < 0 || c.accounts.Reported.Is(ingest.ActivityTax) {
		return
	}
	taxes := make([]float64, c.sectors())
	for p, added := range c.FactorUse.Basic[f] {
		taxes[p] = min(gtap.Ratio(c.prior.OutputTax[p], c.prior.Output[p], 0)*c.Output[p], max(added/2, 0))
		c.FactorUse.Basic[f][p], c.OutputTax[p] = added-taxes[p], c.OutputTax[p]+taxes[p]
	}
	c.noteProducts(audit.Info, "output-tax-from-base", taxes, "the source counts other taxes on production in value added, so %s of it became output tax at the base's rates")
}
