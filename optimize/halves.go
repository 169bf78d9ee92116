package optimize

import (
	"math"

	"github.com/samgraft/samgraft/estimate"
	"github.com/samgraft/samgraft/optimize/qp"
)

// halved is a flow whose tax rate may move: the country holds one half of it, and other is the second.
type halved struct {
	flow, other estimate.Flow
	cell        qp.Cell
}

// join is apply for a model in which some flows are in two halves, which it first puts together.
func (m *balancer) join(s *qp.Solution) Work {
	taxes := make([]float64, len(m.halves))
	for k, second := range s.Cells[len(s.Cells)-len(m.halves):] {
		h := m.halves[k]
		taxes[k] = (s.Cells[h.cell]**h.flow.Tax + second**h.other.Tax) / *h.other.Basic
		s.Cells[h.cell] += second
		*h.flow.Basic += *h.other.Basic
	}
	work := m.apply(s)
	for k, h := range m.halves {
		*h.flow.Tax = taxes[k]
	}
	return work
}

// halve leaves a flow half of itself at a lower tax rate, and returns the other half
// at a higher one. By mixing the two the solver chooses a rate, and the problem
// stays linear. No rate changes its sign, and no price falls by more than half.
func halve(f estimate.Flow, leeway float64) estimate.Flow {
	basic, tax := *f.Basic/2, *f.Tax/2
	price := basic + tax
	if f.Kind == estimate.Production { // its tax is inside its value
		price = basic - tax
	}
	shift := min(leeway*math.Abs(tax), price/2)
	*f.Basic, *f.Tax = basic, tax-shift
	tax += shift
	f.Basic, f.Tax = &basic, &tax
	return f
}
