package estimate

import (
	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/gtap/audit"
)

// country turns a table in the base's commodities into a region of the base: it
// undoes the industry technology of view, and sets margin supply apart from exports.
func (ref *Reference) country(t *Table) (*gtap.Country, error) {
	c := ref.sets.NewCountry()
	for i, name := range c.Commodities {
		makers := ref.makers(i)
		if len(makers) == 0 && t.Output[i] > 0 {
			return nil, audit.Dataf("no-activity", name, "the source makes this commodity, but no activity of the base does").Advise("map its sectors to another commodity")
		}
		if len(makers) > 0 {
			ref.addMakers(c, t, i, makers)
		}
		for o, purchases := range t.Purchases {
			for k, u := range []int{t.investment(), t.households(), t.government(), t.stocks()} {
				to := c.Investment() + k%gtap.FinalUsers
				c.Purchases[o].Basic[i][to] += purchases.Basic[i][u]
				c.Purchases[o].Tax[i][to] += purchases.Tax[i][u]
			}
		}
		domestic := t.Purchases[gtap.Domestic]
		c.Exports[i], c.ExportTax[i] = domestic.Basic[i][t.exports()], domestic.Tax[i][t.exports()]
		c.Imports[i], c.Tariff[i] = t.Imports[i], t.Tariff[i]
	}
	for a := range c.Activities { // an activity's output tax goes to its products by the base's rates
		rates := make([]float64, len(c.Commodities))
		for i := range rates {
			rates[i] = ref.blend.Make.Rate(i, a)
		}
		if output := c.Make.Basic.Column(a); positiveSum(output) > 0 {
			for i, tax := range Spread(c.Make.Tax.ColumnSum(a), output, rates, limitsOfGross()) {
				c.Make.Tax[i][a] = tax
			}
		}
	}
	for m, i := range c.Margins {
		c.MarginSupply[m] = max(c.Exports[i], 0) * gtap.Ratio(ref.blend.MarginSupply[m], ref.blend.MarginSupply[m]+ref.blend.Exports[i], 0)
		c.Exports[i] -= c.MarginSupply[m]
	}
	return c, nil
}

// makers returns the activities that make a commodity: the region's, or else the world's.
func (ref *Reference) makers(i int) []int {
	for _, c := range []*gtap.Country{ref.region, ref.world} {
		var makers []int
		for a, v := range c.Make.Basic[i] {
			if v > 0 {
				makers = append(makers, a)
			}
		}
		if makers != nil {
			return makers
		}
	}
	if a := ref.sets.Activities.Index(ref.sets.Commodities[i]); a >= 0 {
		return []int{a}
	}
	return nil
}

// addMakers divides a commodity's column among its makers, each cell as the base does.
func (ref *Reference) addMakers(c *gtap.Country, t *Table, i int, makers []int) {
	blend := ref.blend
	mix, portions := make([]float64, len(makers)), make([]portion, len(makers))
	for k, a := range makers {
		mix[k] = gtap.Ratio(blend.Make.Basic[i][a], blend.Make.Basic.ColumnSum(a), 1)
	}
	column := func(out, from, guide gtap.Taxed) {
		for row := range from.Basic {
			for k, a := range makers {
				portions[k] = portion{row: row, column: a, region: mix[k] * guide.Basic[row][a], last: blend.Make.Basic[i][a], rate: guide.Rate(row, a)}
			}
			divide(from.Basic[row][i], from.Tax[row][i], portions, limitsOfNet())
			addTo(out, portions)
		}
	}
	for o := range t.Purchases {
		column(c.Purchases[o], t.Purchases[o], blend.Purchases[o])
	}
	column(c.FactorUse, t.FactorUse, blend.FactorUse)
	for k, a := range makers {
		portions[k] = portion{row: i, column: a, region: blend.Make.Basic[i][a], rate: gtap.Ratio(blend.Make.Tax.ColumnSum(a), blend.Make.Basic.ColumnSum(a), 0)}
	}
	divide(t.Output[i], t.OutputTax[i], portions, limitsOfGross())
	addTo(c.Make, portions)
}
