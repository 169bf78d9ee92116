package qp

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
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
	sums      []float64 // A x
	gross     []float64 // |A| x
	step      []float64 // scratch
}

func newDual(p *Problem) *dual {
	rows := len(p.target)
	d := &dual{
		Problem: p, unclipped: slices.Clone(p.start), least: make([]float64, rows),
		sums: make([]float64, rows), gross: make([]float64, rows),
		at: make([]float64, rows), slack: make([]float64, rows), step: make([]float64, rows),
		residual: make([]float64, rows), size: make([]float64, rows),
	}
	d.move()
	floats.ScaleTo(d.least, vanished, d.gross)
	return d
}

func (d *dual) cell(j int) float64 { return clip(d.unclipped[j], d.floor[j]) }

// clip is max without its care for signed zeros, which is slow in the inner loops.
func clip(x, floor float64) float64 {
	if x < floor {
		return floor
	}
	return x
}

// gradient moves to the multipliers l and writes the gradient there.
func (d *dual) gradient(grad, l []float64) {
	if !slices.Equal(l, d.at) {
		floats.SubTo(d.step, l, d.at)
		copy(d.at, l)
		d.move()
	}
	copy(grad, d.residual)
}

// move adds step to the multipliers' effect on the cells and the rows.
func (d *dual) move() {
	sums, gross, step, terms := d.sums, d.gross, d.step, d.terms
	start, unclipped, floor := d.start[:len(d.ends)], d.unclipped[:len(d.ends)], d.floor[:len(d.ends)]
	clear(sums)
	clear(gross)
	first := int32(0)
	for j, end := range d.ends {
		column := terms[first:end]
		first = end
		unclipped[j] += start[j] * dot(column, step)
		x := clip(unclipped[j], floor[j])
		for _, t := range column {
			sums[t.Row] += t.Coef * x
			gross[t.Row] += math.Abs(t.Coef * x)
		}
	}
	for i, target := range d.target {
		d.slack[i] += d.variance[i] * step[i]
		d.residual[i] = sums[i] - target + d.slack[i]
		d.size[i] = gross[i] + math.Abs(target) + math.Abs(d.slack[i])
	}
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
