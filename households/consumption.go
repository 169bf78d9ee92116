package households

import (
	"math"
	"slices"

	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/ingest"
	"github.com/samgraft/samgraft/optimize/ras"
)

// trace is the weight of a pattern that serves only where the SAM has none.
const trace = 1e-9

// buyers returns the groups' shares in each of the source's users, as user × group.
func (d *divider) buyers() gtap.Matrix {
	shares := gtap.NewMatrix(d.Accounts.Users(), len(d.groups.names))
	for u := range shares {
		if user := d.Accounts.User(u); user.Kind == ingest.Household {
			copy(shares[u], d.owners.shares[slices.IndexFunc(d.owners.Accounts, func(a ingest.Account) bool {
				return a.Label == user.Label && a.Kind.Is(ingest.Household|ingest.Enterprise)
			})])
		}
	}
	return shares
}

// baskets returns what each group buys on the market and what it takes from its own production,
// as commodity of the base × group. Margins count as purchases of those services.
func (d *divider) baskets(buyers gtap.Matrix) (market, own gtap.Matrix) {
	a := d.Accounts
	bought, taken := product(a.Use, buyers), product(a.Direct, buyers)
	paid := bought.Clone()
	for m, row := range a.Inside.Margins {
		for p, margin := range row {
			rate := min(max(gtap.Ratio(margin, a.Use.RowSum(p), 0), 0), 1)
			bought[m:m+1].Add(rate, paid[p:p+1])
			bought[p:p+1].Add(-rate, paid[p:p+1])
		}
	}
	if taken == nil {
		taken = gtap.NewMatrix(len(bought), bought.Columns())
	}
	return product(d.links, bought), product(d.links, taken)
}

// product multiplies two matrices; it is nil if the first is.
func product(left, right gtap.Matrix) gtap.Matrix {
	if left == nil {
		return nil
	}
	out := gtap.NewMatrix(len(left), right.Columns())
	for i, row := range left {
		for k, v := range row {
			if v != 0 {
				out[i:i+1].Add(v, right[k:k+1])
			}
		}
	}
	return out
}

// divideConsumption fits the groups' baskets by RAS to the region's purchases of
// each good and origin, and to each group's total in the source.
func (d *divider) divideConsumption(u *gtap.Budgets) error {
	buyers, totals := d.buyers(), make([]float64, len(d.groups.names))
	for user := range buyers {
		gtap.Matrix{totals}.Add(d.Accounts.Spending(user), buyers[user:user+1])
	}
	var idle []string
	for k, h := range d.groups.of {
		if !(totals[h] > 0) {
			idle = append(idle, d.groups.accounts[k].Code)
		}
	}
	if idle != nil {
		return audit.Dataf("unplaced-institution", d.Accounts.Source, "MyGTAP divides by each household's spending, and there is none for %s in the SAM", audit.List(idle)).
			Advise("merge such a household with another by --household-map, or give it another kind, such as world, with --accounts")
	}
	d.spending = slices.Clone(totals)
	normalise(totals)
	c, column := d.country, d.country.Households()
	market, own := d.baskets(buyers)
	var prior gtap.Matrix
	var rows []float64
	for i := range c.Commodities {
		domestic, imported := c.Purchases[gtap.Domestic].Paid(i, column), c.Purchases[gtap.Imported].Paid(i, column)
		home := min(max(gtap.Ratio(own.RowSum(i), domestic, 0), 0), 1)
		normalise(market[i])
		normalise(own[i])
		pair := gtap.NewMatrix(2, len(totals))
		for h := range totals {
			market[i][h] += trace * totals[h]
			pair[0][h], pair[1][h] = domestic*((1-home)*market[i][h]+home*own[i][h]+trace*totals[h]), imported*market[i][h]
			own[i][h] = gtap.Ratio(domestic*home*own[i][h], pair[0][h], 0) // now the untaxed share of the cell
		}
		prior, rows = append(prior, pair...), append(rows, domestic, imported)
	}
	for h := range totals {
		totals[h] *= gtap.Sum(rows)
	}
	fitted, err := ras.Scale(prior, ras.Totals{Values: rows}, ras.Totals{Values: totals, Names: d.groups.names})
	if err != nil {
		return audit.Dataf("cannot-divide", d.Accounts.Source, "consumption cannot be divided among the households: %v", err).Advise("merge the smallest households with --household-map")
	}
	for k, paid := range fitted.Cells {
		i, origin := k/2, gtap.Origin(k%2)
		tax, taxable := c.Purchases[origin].Tax[i][column], slices.Clone(paid)
		for h := 0; origin == gtap.Domestic && h < len(paid); h++ {
			taxable[h] *= 1 - own[i][h]
		}
		if gtap.Sum(taxable) < 2*math.Abs(tax) {
			copy(taxable, paid)
		}
		normalise(taxable)
		for h, v := range paid {
			u.Consumption[origin].Basic[i][d.column[h]], u.Consumption[origin].Tax[i][d.column[h]] = max(v-tax*taxable[h], 0), tax*taxable[h]
		}
	}
	return nil
}
