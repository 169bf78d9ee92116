package optimize

import (
	"github.com/samgraft/samgraft/estimate"
	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/optimize/qp"
)

// Refit moves a region's economy as little as will fit it to its border and
// margin supply, with a soft pull to its factor income. The error is the solver's.
func Refit(c *gtap.Country) (*gtap.Country, Work, error) {
	m := refitModel(c)
	solution, err := m.problem.Solve()
	if err != nil {
		return nil, Work{}, err
	}
	return m.Country, m.apply(solution), nil
}

// RefitProblem returns the problem that Refit solves, for comparing solvers.
func RefitProblem(c *gtap.Country) *qp.Problem { return &refitModel(c).problem }

func refitModel(c *gtap.Country) *model {
	m := newModel(c, true)
	m.seedImports()
	earned := m.FactorUse.Basic.Sum()
	income := m.problem.AddRow("factor income", earned)
	m.problem.Soften(income, estimate.Structure.Variance()*earned)
	estimate.EachFlow(m.Country, func(f estimate.Flow) {
		switch {
		case f.Kind > estimate.Production:
		case *f.Basic == 0:
			*f.Tax = 0 // rounding can leave a tax without a flow
		default:
			if m.identityTerms(f); f.Kind == estimate.FactorPayment {
				m.term(income, 1)
			}
			m.addCell(f)
		}
	})
	return m
}

// seedImports finds users for imports that have had none, since a cell of zero
// cannot move: those of the domestic good, or else households.
func (m *model) seedImports() {
	domestic, imported := m.Purchases[gtap.Domestic], m.Purchases[gtap.Imported]
	for i := range m.Commodities {
		if m.Landed(i) <= 0 || imported.Basic.RowSum(i) > 0 {
			continue
		}
		share := gtap.Ratio(m.Landed(i), domestic.Basic.RowSum(i), 0)
		for u := range imported.Basic[i] {
			imported.Basic[i][u], imported.Tax[i][u] = share*domestic.Basic[i][u], share*domestic.Tax[i][u]
		}
		if share == 0 {
			imported.Basic[i][m.Households()] = m.Landed(i)
		}
	}
}
