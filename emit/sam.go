package emit

import (
	"slices"

	"github.com/samgraft/samgraft/gtap"
)

// SAM is the global social accounting matrix of a base: one square matrix for
// each region, in which the column pays the row. At full size it has 330 million
// cells, most of them empty, so it is built sparse and a region at a time.
type SAM struct {
	base *gtap.Base
	*accounts
	regions []int
	merged  bool
}

// SAMOptions choose a part or a form of the global SAM.
type SAMOptions struct {
	// Regions are positions in the base; nil for all.
	Regions []int
	// MergePartners gives one account for all partners in place of one for each.
	MergePartners bool
}

// NewSAM returns the SAM of a base. Its accounts balance as well as the base's identities hold.
func NewSAM(b *gtap.Base, o SAMOptions) *SAM {
	b = b.Conformed()
	s := &SAM{b, newAccounts(b, o.MergePartners), o.Regions, o.MergePartners}
	for r := 0; o.Regions == nil && r < len(b.Regions); r++ {
		s.regions = append(s.regions, r)
	}
	return s
}

// cell is one payment.
type cell struct {
	row, column int32
	value       float64
}

// builder makes one region's matrix after another in the same memory.
type builder struct {
	*SAM
	loose, sorted []cell
	receipts      []float64 // by row
	ends          []int     // by column
}

func (s *SAM) newBuilder() *builder {
	return &builder{SAM: s, receipts: make([]float64, len(s.names)), ends: make([]int, len(s.names)+1)}
}

func (b *builder) put(row, column int, value float64) {
	if value != 0 {
		b.loose = append(b.loose, cell{int32(row), int32(column), value})
		b.receipts[row] += value
	}
}

// region returns the cells of region r that are not zero, by column and then by
// row. They are valid until the next call.
func (b *builder) region(r int) []cell {
	b.loose = b.loose[:0]
	clear(b.receipts)
	c := b.base.Country(r)
	b.production(c)
	b.trade(c, r)
	if i := b.base.Institutions; i != nil {
		b.budgets(c, &i.Budgets[r])
	} else {
		b.incomes(c)
	}
	return b.sort()
}

func (b *builder) production(c *gtap.Country) {
	users := []int{b.investment, b.households, b.government}
	purchases := func(first int, m gtap.Matrix) {
		for i, row := range m {
			for u, v := range row {
				if u < len(c.Activities) {
					b.put(first+i, b.activity+u, v)
				} else if u != c.Households() || b.base.Institutions == nil {
					b.put(first+i, users[u-len(c.Activities)], v)
				}
			}
		}
	}
	domestic, imported := c.Purchases[gtap.Domestic], c.Purchases[gtap.Imported]
	purchases(b.imported, imported.Basic)
	purchases(b.domestic, domestic.Basic)
	purchases(b.factor, c.FactorUse.Basic)
	purchases(b.importedTax, imported.Tax)
	purchases(b.domesticTax, domestic.Tax)
	purchases(b.factorTax, c.FactorUse.Tax)
	for i, row := range c.Make.Basic {
		for a, v := range row {
			b.put(b.activity+a, b.domestic+i, v)
			b.put(b.outputTax+b.detail(i), b.activity+a, c.Make.Tax[i][a])
		}
	}
}

// detail returns the place within a block that v7 has and v6.2 merges into one account.
func (b *builder) detail(i int) int {
	if b.base.Layout == gtap.V6 {
		return 0
	}
	return i
}

func (b *builder) trade(c *gtap.Country, r int) {
	routes, partners, at := b.base.Routes, len(c.Regions), func(p int) int { return p }
	if b.merged {
		partners, at = 1, func(int) int { return 0 }
	}
	for p := range routes {
		for i := range c.Commodities {
			b.put(b.tariff+at(p), b.imported+i, routes[p][r].Tariff[i])
			b.put(b.exportTax+at(p), b.domestic+i, routes[r][p].ExportTax[i])
		}
	}
	for m, carrier := range c.Margins {
		for p := range routes {
			for i, v := range routes[p][r].Freight[m] {
				b.put(b.freight+m*partners+at(p), b.imported+i, v)
			}
		}
		for k := b.freight + m*partners; k < b.freight+(m+1)*partners; k++ {
			b.put(b.pool+m, k, b.receipts[k])
		}
		b.put(b.domestic+carrier, b.pool+m, c.MarginSupply[m])
		b.put(b.investment, b.pool+m, b.receipts[b.pool+m]-c.MarginSupply[m])
	}
	for p := range routes {
		deficit := 0.0
		for i := range c.Commodities {
			in, out := routes[p][r].FOB(i), routes[r][p].FOB(i)
			b.put(b.partner+at(p), b.imported+i, in)
			b.put(b.domestic+i, b.partner+at(p), out)
			deficit += in - out
		}
		b.put(b.investment, b.partner+at(p), deficit)
	}
}

func (b *builder) incomes(c *gtap.Country) {
	depreciating := max(c.Capital(), 0)
	for f := range c.Factors {
		for a, tax := range c.IncomeTax[f] {
			b.put(b.incomeTax+b.detail(a), b.factor+f, tax)
		}
		b.put(b.regional, b.factor+f, c.NetIncome(f))
	}
	b.put(b.regional, b.factor+depreciating, -c.Depreciation)
	b.put(b.investment, b.factor+depreciating, c.Depreciation)
	b.collect(c, b.regional)
	b.put(b.households, b.regional, c.Spending(c.Households()))
	b.put(b.government, b.regional, c.Spending(c.Government()))
	b.put(b.investment, b.regional, c.Saving())
}

// collect passes every tax on to one account.
func (b *builder) collect(c *gtap.Country, collector int) {
	for _, taxes := range [][2]int{{b.tariff, b.freight}, {b.outputTax, b.incomeTax + b.detail(len(c.Activities)-1) + 1}} {
		for k := taxes[0]; k < taxes[1]; k++ {
			b.put(collector, k, b.receipts[k])
		}
	}
}

// sort counts the cells into their columns, and adds up those in one place.
func (b *builder) sort() []cell {
	clear(b.ends)
	for _, c := range b.loose {
		b.ends[c.column+1]++
	}
	for k := 1; k < len(b.ends); k++ {
		b.ends[k] += b.ends[k-1]
	}
	b.sorted = slices.Grow(b.sorted[:0], len(b.loose))[:len(b.loose)]
	for _, c := range b.loose {
		b.sorted[b.ends[c.column]] = c
		b.ends[c.column]++
	}
	byRow := func(x, y cell) int { return int(x.row - y.row) }
	out, from := b.sorted[:0], 0
	for _, to := range b.ends[:len(b.names)] {
		column := b.sorted[from:to]
		if !slices.IsSortedFunc(column, byRow) {
			slices.SortStableFunc(column, byRow)
		}
		for _, c := range column {
			if n := len(out) - 1; n >= 0 && out[n].row == c.row && out[n].column == c.column {
				out[n].value += c.value
			} else {
				out = append(out, c)
			}
		}
		from = to
	}
	return out
}
