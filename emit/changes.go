package emit

import (
	"cmp"
	"math"
	"slices"

	"github.com/samgraft/samgraft/estimate"
	"github.com/samgraft/samgraft/gtap"
)

// leastMove is the smallest move worth showing, in USD million.
const leastMove = 1e-3

// Changes say how a country differs from the old base's, and what balancing did to it.
type Changes struct {
	Sectors []SectorChange `json:"sectors"`
	Taxes   []TaxChange    `json:"taxes"`
	// Moves are the flows that balancing moved most.
	Moves []Move `json:"moves"`

	// moved is all that balancing moved among inputs × users.
	moved         gtap.Matrix
	inputs, users gtap.Names
}

// SectorChange is a sector in the old base and in the result.
type SectorChange struct {
	Sector string `json:"sector"`
	Before Sector `json:"before"`
	After  Sector `json:"after"`
}

// Sector is the size of a commodity and of the activity of its name, and its tax rates.
type Sector struct {
	Output     float64 `json:"output"`
	ValueAdded float64 `json:"valueAdded"`
	Exports    float64 `json:"exports"`
	Imports    float64 `json:"imports"`

	TariffRate       float64 `json:"tariffRate"`
	HouseholdTaxRate float64 `json:"householdTaxRate"`
	OutputTaxRate    float64 `json:"outputTaxRate"`
}

// TaxChange is one kind of tax in the old base and in the result.
type TaxChange struct {
	Tax    string  `json:"tax"`
	Before Revenue `json:"before"`
	After  Revenue `json:"after"`
}

// Revenue is a tax, and its share of the flow that bears it.
type Revenue struct {
	Revenue float64 `json:"revenue"`
	Rate    float64 `json:"rate"`
}

// Move is a flow before and after balancing.
type Move struct {
	Flow     string  `json:"flow"`
	Estimate float64 `json:"estimate"`
	Result   float64 `json:"result"`
}

// NewChanges compares a balanced country with the old base's and with its first estimate, all on the same sets.
func NewChanges(old, first, result *gtap.Country) Changes {
	var c Changes
	names := slices.Clone(result.Commodities)
	for _, name := range result.Activities {
		if names.Index(name) < 0 {
			names = append(names, name)
		}
	}
	for _, name := range names {
		c.Sectors = append(c.Sectors, SectorChange{name, sectorOf(old, name), sectorOf(result, name)})
	}
	before, after := revenues(old), revenues(result)
	for k, name := range []string{"Imports", "Exports", "Household purchases", "Other purchases", "Output", "Employers", "Income"} {
		c.Taxes = append(c.Taxes, TaxChange{name, before[k], after[k]})
	}
	c.findMoves(first, result)
	return c
}

func sectorOf(c *gtap.Country, name string) (s Sector) {
	if a := c.Activities.Index(name); a >= 0 {
		s.ValueAdded = c.FactorUse.PaidBy(a)
	}
	if i, h := c.Commodities.Index(name), c.Households(); i >= 0 {
		domestic, imported := c.Purchases[gtap.Domestic], c.Purchases[gtap.Imported]
		s.Output, s.Exports, s.Imports = c.Make.Basic.RowSum(i), c.FOB(i)+c.Freight(i), c.Imports[i]
		s.TariffRate, s.OutputTaxRate = gtap.Ratio(c.Tariff[i], s.Imports, 0), gtap.Ratio(c.Make.Tax.RowSum(i), s.Output, 0)
		s.HouseholdTaxRate = gtap.Ratio(domestic.Tax[i][h]+imported.Tax[i][h], domestic.Basic[i][h]+imported.Basic[i][h], 0)
	}
	return s
}

func revenues(c *gtap.Country) []Revenue {
	of := func(tax, flow float64) Revenue { return Revenue{tax, gtap.Ratio(tax, flow, 0)} }
	all, h := c.Purchases[gtap.Domestic].Clone(), c.Households()
	all.Add(1, c.Purchases[gtap.Imported])
	return []Revenue{
		of(gtap.Sum(c.Tariff), gtap.Sum(c.Imports)), of(gtap.Sum(c.ExportTax), gtap.Sum(c.Exports)),
		of(all.Tax.ColumnSum(h), all.Basic.ColumnSum(h)), of(all.Tax.Sum()-all.Tax.ColumnSum(h), all.Basic.Sum()-all.Basic.ColumnSum(h)),
		of(c.Make.Tax.Sum(), c.Make.Basic.Sum()), of(c.FactorUse.Tax.Sum(), c.FactorUse.Basic.Sum()), of(c.IncomeTax.Sum(), c.FactorUse.Basic.Sum()),
	}
}

func (c *Changes) findMoves(first, result *gtap.Country) {
	const kept = 50
	type moved struct {
		estimate.Flow
		from float64
	}
	var flows []moved
	estimate.EachFlow(result, func(f estimate.Flow) { flows = append(flows, moved{Flow: f}) })
	c.inputs, c.users = slices.Concat(result.Commodities, result.Factors), append(result.UserNames(), "exports")
	c.moved = gtap.NewMatrix(len(c.inputs), len(c.users))
	k := 0
	estimate.EachFlow(first, func(f estimate.Flow) {
		change := *flows[k].Basic - *f.Basic
		flows[k].from, k = *f.Basic, k+1
		switch f.Kind {
		case estimate.DomesticPurchase, estimate.ImportedPurchase:
			c.moved[f.Item][f.User] += change
		case estimate.FactorPayment:
			c.moved[len(result.Commodities)+f.Item][f.User] += change
		case estimate.Export, estimate.FreightSale:
			c.moved[f.Item][len(c.users)-1] += change
		}
	})
	flows = slices.DeleteFunc(flows, func(m moved) bool { return math.Abs(*m.Basic-m.from) < leastMove })
	slices.SortStableFunc(flows, func(x, y moved) int { return cmp.Compare(math.Abs(*y.Basic-y.from), math.Abs(*x.Basic-x.from)) })
	c.Moves = []Move{}
	for _, f := range flows[:min(len(flows), kept)] {
		c.Moves = append(c.Moves, Move{f.Name(result.Sets), f.from, *f.Basic})
	}
}
