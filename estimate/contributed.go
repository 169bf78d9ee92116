package estimate

import (
	"slices"

	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/gtap/sectors"
	"github.com/samgraft/samgraft/ingest"
	"github.com/samgraft/samgraft/ingest/contrib"
	"github.com/samgraft/samgraft/mapping"
)

// CompleteImports gives a contributed table an import matrix, as the paper's
// section 5 prescribes: pro rata from a column, and by RAS from a row. It does
// not balance the table, so that a check still finds its gaps.
func CompleteImports(t *contrib.Table) (*contrib.Table, audit.Notes, error) {
	if t.Imports == contrib.ImportMatrix {
		return t, nil, nil
	}
	source := t.Accounts()
	c := newCleaner(source, nil)
	c.accounts = source
	c.turnNegativeTrade()
	if err := c.toBasicPrices(); err != nil {
		return nil, nil, err
	}
	out := t.Clone()
	out.Imports = contrib.ImportMatrix
	c.fillGoods(out)
	return out, c.notes, nil
}

// fillGoods writes all but the factors into a contributed table with the same sectors.
func (t *Table) fillGoods(out *contrib.Table) {
	for o, purchases := range t.Purchases {
		for p, row := range purchases.Basic {
			for u, v := range row {
				out.UF[o*t.sectors()+p][u], out.UP[o*t.sectors()+p][u] = v, purchases.Paid(p, u)
			}
		}
	}
	copy(out.OP, t.Output)
	copy(out.MF, t.Imports)
}

// Contribute merges a cleaned table into the sectors of a contributed one. Taxes
// on factors are counted with the factors. A guide, which may be nil unless the
// source has one account for all value added, gives labour's share of that.
func Contribute(source string, t *Table, g *mapping.Finest, guide *Table) (*contrib.Table, audit.Notes, error) {
	by := make(regrouping, len(t.Products))
	for p, shares := range g.Shares {
		for sector, share := range shares {
			if share != 0 {
				by[p] = append(by[p], weight{sector, share})
			}
		}
	}
	merged, out := t.regrouped(make([]ingest.Label, len(g.Names)), by), contrib.New(source, g.Names)
	out.Map = g.Map
	merged.fillGoods(out)
	var notes audit.Notes
	var strays []audit.Item
	for f, factor := range t.Factors {
		if factor.Kind == ingest.ValueAdded && guide == nil {
			return nil, nil, audit.Usagef(source, "the table does not split value added into labour and capital").Advise("give --base and --region, to split it as that region does")
		} else if factor.Kind == ingest.ValueAdded {
			notes.Addf(audit.Warning, "factor-split", factor.Code, "split into labour and capital by the base's shares in each sector").Sized(t.FactorUse.Basic.RowSum(f))
		}
		for sector, name := range g.Names {
			paid, row := merged.FactorUse.Paid(f, sector), contrib.Capital
			switch {
			case factor.Kind == ingest.ValueAdded:
				wages := paid * gtap.Ratio(guide.paidTo(ingest.Labour, sector), guide.paidTo(ingest.Factors, sector), 0.5)
				out.UF[out.Row(contrib.Labour)][sector] += wages
				paid -= wages
			case factor.Kind == ingest.Labour:
				row = contrib.Labour
			case factor.Kind == ingest.Land && slices.ContainsFunc(out.Holds(sector), sectors.IsFarming):
				row = contrib.Land
			case factor.Kind == ingest.Land && paid != 0:
				strays = append(strays, audit.Item{Where: name, Amount: paid})
			}
			out.UF[out.Row(row)][sector] += paid
		}
	}
	out.UP[out.Row(0):].Add(1, out.UF[out.Row(0):])
	notes.AddItems(audit.Info, "land-to-capital", "in GTAP only agriculture uses land, so these sectors' land became capital", strays)
	return out, notes, nil
}

// paidTo returns what a sector pays for factors of some kinds.
func (t *Table) paidTo(kinds ingest.Kind, sector int) float64 {
	sum := 0.0
	for f, factor := range t.Factors {
		if factor.Kind.Is(kinds) {
			sum += t.FactorUse.Paid(f, sector)
		}
	}
	return sum
}

// RepairGuide reads what repairs need off a prior in a contributed table's sectors.
func RepairGuide(prior *Table, t *contrib.Table) *contrib.Guide {
	v := gtap.NewMatrix(3, prior.sectors())
	g := &contrib.Guide{LandShare: v[0], DutyRate: v[1], Return: v[2]}
	for i := range prior.Products {
		capital := prior.paidTo(ingest.Capital|ingest.Resources, i)
		if slices.ContainsFunc(t.Holds(i), sectors.IsFarming) {
			g.LandShare[i] = gtap.Ratio(prior.paidTo(ingest.Land, i), prior.paidTo(ingest.Land, i)+capital, 0)
		}
		const least = 1e-6 // below this a rate is the trace of the world
		if rate := gtap.Ratio(prior.Tariff[i], prior.Imports[i], 0); rate > least {
			g.DutyRate[i] = rate
		}
		g.Return[i] = gtap.Ratio(capital, prior.spending(i)+prior.FactorUse.PaidBy(i)-capital, 0)
	}
	return g
}
