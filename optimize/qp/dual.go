package qp

import (
	"math"
	"slices"
)

// dual is the dual function at a point. It keeps the unclipped cells and moves
// them by differences, so that large multipliers cost the cells no digits.
type dual struct {
	*Problem
	at        []float64 // the multipliers
	unclipped []float64 // x0 + x0 A'l
	slack     []float64 // variance × l
	residual  []float64 // the gradient: A x + slack - target
	size      []float64 // what each residual is relative to
	least     []float64 // the floor of size
	step      []float64 // scratch
}

func newDual(p *Problem) *dual {
	rows := len(p.target)
	d := &dual{
		Problem: p, unclipped: slices.Clone(p.start), least: p.Gross(),
		at: make([]float64, rows), slack: make([]float64, rows), step: make([]float64, rows),
		residual: make([]float64, rows), size: make([]float64, rows),
	}
	for i := range d.least {
		d.least[i] *= vanished
	}
	return d
}

func (d *dual) cell(j int) float64 { return max(d.unclipped[j], d.floor[j]) }

// gradient moves to the multipliers l and writes the gradient there.
func (d *dual) gradient(grad, l []float64) {
	for i := range l {
		d.step[i] = l[i] - d.at[i]
		d.slack[i] += d.variance[i] * d.step[i]
		d.residual[i] = d.slack[i] - d.target[i]
		d.size[i] = math.Abs(d.slack[i]) + math.Abs(d.target[i])
	}
	copy(d.at, l)
	for j := range d.start {
		column := d.column(j)
		d.unclipped[j] += d.start[j] * dot(column, d.step)
		x := d.cell(j)
		for _, t := range column {
			d.residual[t.Row] += t.Coef * x
			d.size[t.Row] += math.Abs(t.Coef * x)
		}
	}
	copy(grad, d.residual)
}

// relative returns a row's residual as a share of the row's size.
func (d *dual) relative(i int) float64 {
	if d.residual[i] == 0 {
		return 0
	}
	return math.Abs(d.residual[i]) / max(d.size[i], d.least[i])
}

func (d *dual) worst() float64 {
	worst := 0.0
	for i := range d.residual {
		worst = max(worst, d.relative(i))
	}
	return worst
}

func dot(column []Term, byRow []float64) float64 {
	sum := 0.0
	for _, t := range column {
		sum += t.Coef * byRow[t.Row]
	}
	return sum
}
