package diff

import (
	"math"

	"github.com/samgraft/samgraft/gtap"
)

// sectorSide says which side of an array names the sector that its cells belong to.
type sectorSide int

const (
	noSector sectorSide = iota
	byRow
	byColumn
)

// array is one kind of flow in one region.
type array struct {
	kind          string
	sector        sectorSide
	rows, columns gtap.Names
	// basis is the flow that a tax was stored with, and so has the rounding of.
	cells, basis gtap.Matrix
}

// at returns a cell and its size, or zeros for a member that the base lacks.
func (a *array) at(i, j int) (value, size float64) {
	if i < 0 || j < 0 {
		return 0, 0
	}
	if value = a.cells[i][j]; a.basis != nil {
		size = math.Abs(a.basis[i][j])
	}
	return value, size + math.Abs(value)
}

// arraysOf returns a region's flows in a fixed order. Trade belongs to the exporter.
func arraysOf(b *gtap.Base, r int) []array {
	e, users, all := &b.Economies[r], b.UserNames(), []array{}
	taxed := func(kind, tax string, side sectorSide, rows, columns gtap.Names, t gtap.Taxed) {
		all = append(all, array{kind, side, rows, columns, t.Basic, nil}, array{tax, side, rows, columns, t.Tax, t.Basic})
	}
	taxed("domestic purchases", "taxes on domestic purchases", byRow, b.Commodities, users, e.Purchases[gtap.Domestic])
	taxed("imported purchases", "taxes on imported purchases", byRow, b.Commodities, users, e.Purchases[gtap.Imported])
	taxed("factor pay", "taxes on employers", byColumn, b.Factors, b.Activities, e.FactorUse)
	taxed("output", "taxes on output", byRow, b.Commodities, b.Activities, e.Make)
	var exports gtap.Taxed
	var tariffs gtap.Matrix
	freight, income := gtap.NewMatrix(len(b.Regions), len(b.Commodities)), gtap.NewTaxed(len(b.Factors), 1)
	for d, route := range b.Routes[r] {
		exports.Basic, exports.Tax, tariffs = append(exports.Basic, route.Basic), append(exports.Tax, route.ExportTax), append(tariffs, route.Tariff)
		for m := range route.Freight {
			freight[d:d+1].Add(1, route.Freight[m:m+1])
		}
	}
	for f := range b.Factors { // v6.2 has income tax only by factor
		income.Basic[f][0], income.Tax[f][0] = e.FactorUse.Basic.RowSum(f), e.IncomeTax.RowSum(f)
	}
	taxed("exports", "taxes on exports", byColumn, b.Regions, b.Commodities, exports)
	total := gtap.Names{"total"}
	all = append(all,
		array{"partners' tariffs on exports", byColumn, b.Regions, b.Commodities, tariffs, exports.Basic},
		array{"freight on exports", byColumn, b.Regions, b.Commodities, freight, nil},
		array{"sales to world transport", byColumn, total, b.Commodities.Pick(b.Margins), gtap.Matrix{e.MarginSupply}, nil},
		array{"income tax", noSector, b.Factors, total, income.Tax, income.Basic},
		array{"depreciation", noSector, total, total, gtap.Matrix{{e.Depreciation}}, nil})
	if b.Institutions == nil {
		return all
	}
	u, households := &b.Institutions.Budgets[r], b.Institutions.Households
	taxed("each household's domestic purchases", "each household's taxes on domestic purchases", noSector, b.Commodities, households, u.Consumption[gtap.Domestic])
	taxed("each household's imported purchases", "each household's taxes on imported purchases", noSector, b.Commodities, households, u.Consumption[gtap.Imported])
	taxed("each household's factor income", "each household's income tax", noSector, b.Factors, households, u.Earnings)
	private := gtap.Names{gtap.Remittances.String(), gtap.ForeignIncome.String()}
	return append(all,
		array{"transfers between households", noSector, households, households, u.Transfers, nil},
		array{"transfers from government", noSector, total, households, gtap.Matrix{u.Lines[gtap.FromGovernmentLine]}, nil},
		array{"transfers from abroad", noSector, private, households, u.Inflows, nil},
		array{"transfers to abroad", noSector, private, households, u.Outflows, nil},
		array{"aid", noSector, total, gtap.Names{"in", "out"}, gtap.Matrix{{u.Inflows.RowSum(int(gtap.Aid)), u.Outflows.RowSum(int(gtap.Aid))}}, nil})
}
