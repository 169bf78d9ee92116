package households

import (
	"slices"

	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/ingest"
)

// highestRate bounds the share of a household's factor income that is income tax.
const highestRate = 0.6

// divideEarnings gives each factor of the base the owners of the source's factors that it came from.
// own maps the country's own factors in the base to the source's.
func (d *divider) divideEarnings(b *gtap.Base, u *gtap.Budgets, own map[int]int) {
	e, kinds := &b.Economies[d.Region], b.FactorKinds()
	owners := d.owners.ofFactors(len(d.Accounts.Factors))
	sources := make([][]int, len(b.Factors))
	var groups [2][]int // of the base's factors: labour, and all that may have come out of each other
	for g := range sources {
		if f, ok := own[g]; ok {
			sources[g] = []int{f}
		} else {
			sources[g] = d.sourcesOf(ingest.FactorOfKind(kinds[g]))
		}
		if kinds[g] == gtap.Labour && sources[g] != nil {
			groups[0] = append(groups[0], g)
		} else {
			groups[1] = append(groups[1], g)
		}
	}
	cost := func(g int) float64 { return e.FactorUse.Basic.RowSum(g) + e.FactorUse.Tax.RowSum(g) }
	for k, pool := range [][]int{d.sourcesOf(ingest.Labour), d.sourcesOf(ingest.Factors &^ ingest.Labour)} {
		if pool == nil {
			pool = d.sourcesOf(ingest.Factors)
		}
		left, costs := make([]float64, len(owners)), 0.0
		for _, f := range pool {
			left[f] = d.Accounts.FactorPay.RowSum(f)
		}
		normalise(left)
		for _, g := range groups[k] {
			costs += cost(g)
		}
		origins := gtap.NewMatrix(len(groups[k]), len(left))
		for n, g := range groups[k] {
			draw(origins[n], left, sources[g], gtap.Ratio(cost(g), costs, 0), k == 0)
		}
		normalise(left)
		for n, g := range groups[k] {
			origins[n:n+1].Add(gtap.Ratio(cost(g), costs, 0)-gtap.Sum(origins[n]), gtap.Matrix{left})
			normalise(origins[n])
			for h, share := range product(origins[n:n+1], owners)[0] {
				u.Earnings.Basic[g][d.column[h]] = e.FactorUse.Basic.RowSum(g) * share
			}
		}
	}
}

// draw takes an amount from what is left of some factors, in proportion. Unless
// it must come from those, it takes only what they have, and the rest is for other factors to give.
func draw(taken, left []float64, from []int, amount float64, must bool) {
	available := 0.0
	for _, f := range from {
		available += left[f]
	}
	for _, f := range from {
		if taken[f] = left[f] * gtap.Ratio(amount, available, 0); !must {
			taken[f] = min(taken[f], left[f])
			left[f] -= taken[f]
		}
	}
}

// divideIncomeTax lays each factor's income tax on its owners, as near as it can to what each pays in the source.
// Each rate's odds are a factor's times a household's, which is RAS over the taxed and the untaxed part.
func (d *divider) divideIncomeTax(e *gtap.Economy, u *gtap.Budgets, paid []float64) {
	earned, taxes := u.Earnings.Basic, u.Earnings.Tax
	odds, wanted := slices.Repeat([]float64{1}, len(paid)), slices.Clone(paid)
	if !normalise(wanted) {
		return // conforming gives every owner the factor's rate
	}
	factorOdds := slices.Repeat([]float64{1}, len(earned))
	const passes, least = 300, 1e-9
	for range passes {
		for f := range earned {
			for h, column := range d.column {
				x := factorOdds[f] * odds[h]
				taxes[f][column] = highestRate * earned[f][column] * x / (1 + x)
			}
			step := gtap.Ratio(max(e.IncomeTax.RowSum(f), 0), taxes.RowSum(f), 1)
			factorOdds[f] = min(max(factorOdds[f]*step, least*least), 1/least)
		}
		for h, column := range d.column {
			odds[h] = min(max(odds[h]*gtap.Ratio(wanted[h]*taxes.Sum(), taxes.ColumnSum(column), 1), least), 1/least)
		}
	}
}
