package qp

import "github.com/samgraft/samgraft/optimize/qp/cg"

// Solution is the nearest table, with the work that it took.
type Solution struct {
	Cells []float64 // by Cell
	Rows  []float64 // by Row: what its terms add up to
	// Multipliers are such that a cell above its floor is x0 + |x0| × A'l.
	Multipliers []float64
	Loss        float64
	Steps       int
	// Residual is the largest residual of a row, relative to the row's size.
	Residual float64
}

// Solve returns the solution, a *Conflict where the exact rows cannot all
// hold, or a *Stall where the iteration gives up on rows that can.
func (p *Problem) Solve() (*Solution, error) {
	d := newDual(p)
	if err := p.validate(d.gross); err != nil {
		return nil, err
	}
	reduced, forced := presolve(d)
	if forced != nil {
		d = newDual(reduced)
	}
	n := newton{dual: d, iterative: cg.Suits(len(p.target))}
	solved := len(p.target) == 0 || n.minimize()
	if !solved && n.iterative {
		n = newton{dual: newDual(reduced)}
		solved = n.minimize()
	}
	if !solved {
		return nil, p.diagnose(&n)
	}
	s := n.solution()
	p.postsolve(s, forced)
	return s, nil
}

// solution takes over the memory of the dual, which is then spent.
func (n *newton) solution() *Solution {
	d := n.dual
	s := &Solution{
		Cells: d.unclipped, Rows: d.sums,
		Multipliers: n.multipliers, Steps: n.steps, Residual: d.worst(),
	}
	for j, start := range d.start {
		x := d.cell(j)
		if start > 0 {
			s.Loss += (x - start) * (x - start) / start
		}
		if s.Cells[j] = x; d.negative[j] && x != 0 {
			s.Cells[j] = -x
		}
	}
	for i, v := range d.variance {
		if v > 0 {
			s.Loss += d.slack[i] * d.slack[i] / v
		}
	}
	return s
}
