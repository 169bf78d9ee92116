package optimize

import (
	"math"

	"github.com/samgraft/samgraft/estimate"
	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/optimize/qp"
)

// model is a region's identities as a problem for the solver. The unknowns are
// basic values, and each tax stays in proportion to its flow.
type model struct {
	*gtap.Country
	problem qp.Problem
	// Output less sales, and supply less use of imports, by commodity. Costs less receipts by activity.
	sales, imports, costs []qp.Row
	fixedTrade            bool
	terms                 []qp.Term // scratch
}

// newModel starts a model of a copy of the country. With fixedTrade its border
// and margin supply are given; otherwise they are unknowns too.
func newModel(c *gtap.Country, fixedTrade bool) *model {
	m := &model{Country: c.Clone(), fixedTrade: fixedTrade}
	for i, name := range c.Commodities {
		exports, imports := 0.0, 0.0
		if fixedTrade {
			exports, imports = c.Exports[i]+c.Freight(i), c.Landed(i)
		}
		m.sales = append(m.sales, m.problem.AddRow("output = sales of "+name, exports))
		m.imports = append(m.imports, m.problem.AddRow("supply = use of imported "+name, -imports))
	}
	for _, name := range c.Activities {
		m.costs = append(m.costs, m.problem.AddRow("costs = output of "+name, 0))
	}
	cells := (2*len(c.Commodities)+len(c.Factors)+1)*c.Users() + 3*len(c.Commodities)
	// Most flows are in two identities, and when trade is unknown in two targets too.
	terms := 4 * cells
	if fixedTrade {
		terms = 2*cells + (len(c.Factors)+2*gtap.FinalUsers)*c.Users()
	}
	m.problem.Grow(cells, terms)
	return m
}

// identityTerms starts the list of a flow's terms with those of the identities.
func (m *model) identityTerms(f estimate.Flow) {
	m.terms = m.terms[:0]
	rate := 0.0
	if f.Tax != nil {
		rate = *f.Tax / *f.Basic
	}
	switch f.Kind {
	case estimate.DomesticPurchase, estimate.Export, estimate.FreightSale:
		m.term(m.sales[f.Item], -1)
	case estimate.ImportedPurchase:
		m.term(m.imports[f.Item], -1)
	case estimate.Import:
		m.term(m.imports[f.Item], 1+rate)
	case estimate.Production:
		m.term(m.sales[f.Item], 1)
		m.term(m.costs[f.User], rate-1)
	case estimate.FactorPayment:
	}
	if f.Kind <= estimate.FactorPayment && f.User < len(m.costs) {
		m.term(m.costs[f.User], 1+rate)
	}
}

func (m *model) term(row qp.Row, coef float64) {
	m.terms = append(m.terms, qp.Term{Row: row, Coef: coef})
}

// addCell makes a flow an unknown. It must be called, in the order of EachFlow,
// for just those flows of which unknown is true.
func (m *model) addCell(f estimate.Flow) qp.Cell { return m.problem.AddCell(*f.Basic, m.terms...) }

func (m *model) unknown(f estimate.Flow) bool {
	return *f.Basic != 0 && (f.Kind <= estimate.Production || !m.fixedTrade)
}

// Work says how far a balance moved a region, and what it took.
type Work struct {
	// Moved is the sum of the changes, as a share of the sum of the flows.
	Moved float64 `json:"moved"`
	// Zeroed counts the flows of over USD 1,000 that were driven to zero.
	Zeroed int     `json:"zeroed"`
	Loss   float64 `json:"loss"`
	Steps  int     `json:"steps"`
}

// apply writes a solution into the model's country.
func (m *model) apply(s *qp.Solution) Work {
	const trifle = 1e-3
	w, total := Work{Loss: s.Loss, Steps: s.Steps}, 0.0
	cells := s.Cells
	estimate.EachFlow(m.Country, func(f estimate.Flow) {
		if !m.unknown(f) {
			return
		}
		x, growth := cells[0], cells[0] / *f.Basic
		cells = cells[1:]
		w.Moved, total = w.Moved+math.Abs(x-*f.Basic), total+*f.Basic
		if x == 0 && *f.Basic > trifle {
			w.Zeroed++
		}
		if *f.Basic = x; f.Tax != nil {
			*f.Tax *= growth
		}
		if f.Kind == estimate.FactorPayment {
			m.IncomeTax[f.Item][f.User] *= growth
		}
	})
	w.Moved = gtap.Ratio(w.Moved, total, 0)
	return w
}
