package qp

import (
	"math"
	"slices"
)

// forcing is an exact row with a target of zero whose terms all have one sign, such as the
// sales of a commodity without output. Its cells must be zero. The iteration would
// only creep towards that, and leave rounding beside which no small row can be judged.
type forcing struct {
	row   Row
	cells []int
}

// presolve returns the problem with the forced cells at zero, and the rows that
// forced them. Emptying one row can leave another with one sign.
func presolve(d *dual) (*Problem, []forcing) {
	p, suspect := d.Problem, false
	for i, gross := range d.gross {
		suspect = suspect || p.wantsZero(Row(i)) && gross > 0 && math.Abs(d.sums[i]) == gross
	}
	if !suspect {
		return p, nil
	}
	reduced := *p
	reduced.start = slices.Clone(p.start)
	var all []forcing
	for found := reduced.force(); found != nil; found = reduced.force() {
		all = append(all, found...)
	}
	return &reduced, all
}

func (p *Problem) wantsZero(r Row) bool { return p.target[r] == 0 && p.variance[r] == 0 }

// force empties the rows that are forcing now. One with a cell that has a floor is left to show as a conflict.
func (p *Problem) force() []forcing {
	const positive, negative = 1, 2
	signs := make([]uint8, len(p.target))
	for j, start := range p.start {
		for _, t := range p.column(j) {
			if start > 0 && (t.Coef > 0 || p.floor[j] > 0) {
				signs[t.Row] |= positive
			}
			if start > 0 && (t.Coef < 0 || p.floor[j] > 0) {
				signs[t.Row] |= negative
			}
		}
	}
	cells := make([][]int, len(p.target))
	for j, start := range p.start {
		for _, t := range p.column(j) {
			if start > 0 && t.Coef != 0 && p.wantsZero(t.Row) && signs[t.Row] != positive|negative {
				cells[t.Row], p.start[j] = append(cells[t.Row], j), 0
				break
			}
		}
	}
	var found []forcing
	for i := range cells {
		if cells[i] != nil {
			found = append(found, forcing{Row(i), cells[i]})
		}
	}
	return found
}

// postsolve adds the loss of the forced cells to a solution, and gives each
// forcing row a multiplier that holds its cells at zero.
func (p *Problem) postsolve(s *Solution, forced []forcing) {
	for _, f := range slices.Backward(forced) {
		for _, j := range f.cells {
			s.Loss += p.start[j]
			column := p.column(j)
			if above := 1 + dot(column, s.Multipliers); above > 0 {
				s.Multipliers[f.row] -= above / column[slices.IndexFunc(column, func(t Term) bool { return t.Row == f.row })].Coef
			}
		}
	}
}
