package estimate

import (
	"slices"

	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/ingest"
)

// incomeTax lays the source's taxes on incomes on factor earnings, in the base's
// proportions. A source without a place for them keeps the base's rates.
func (ref *Reference) incomeTax(c *gtap.Country, source *ingest.Accounts, links [][]int, notes *audit.Notes) {
	activities := len(c.Activities)
	earned, rates := slices.Concat(c.FactorUse.Basic...), slices.Concat(ref.blend.IncomeTax...)
	for k, base := range slices.Concat(ref.blend.FactorUse.Basic...) {
		rates[k] = gtap.Ratio(rates[k], base, 0)
	}
	add := func(taxes []float64) {
		for k, tax := range taxes {
			c.IncomeTax[k/activities][k%activities] += tax
		}
	}
	if !source.Reported.Is(ingest.DirectTax) {
		for k := range rates {
			rates[k] *= earned[k]
		}
		add(rates)
		notes.Addf(audit.Info, "income-tax-from-base", "income tax", "the source does not report it, so the base's rates are kept; GDP is not affected").Sized(gtap.Sum(rates))
		return
	}
	limits := Limits{Low: -0.5, High: 0.45, Factor: 5}
	general := source.DirectTax
	for f, revenue := range source.FactorIncomeTax {
		own := make([]float64, len(earned))
		for _, g := range links[f] {
			copy(own[g*activities:], c.FactorUse.Basic[g])
		}
		if positiveSum(own) > 0 {
			add(Spread(revenue, own, rates, limits))
		} else {
			general += revenue
		}
	}
	add(Spread(general, earned, rates, limits))
	notes.Addf(audit.Info, "income-tax-spread", "income tax", "direct taxes of %s were laid on factor earnings in the base's proportions", audit.Number(c.IncomeTax.Sum())).Sized(c.IncomeTax.Sum())
}
