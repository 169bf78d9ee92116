package qp

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/samgraft/samgraft/optimize/qp/cg"
)

// hessian is A D A' + variance, where D holds the weights of the cells that
// are above their floors, scaled to a unit diagonal.
type hessian struct {
	*dual
	// cholesky is nil where conjugate gradients take its place.
	cholesky *cholesky
	weights  []float64 // D, which is the cells' starts at the first point
	scratch  *scratch
	scale    []float64
	ridge    float64
	free     []bool // the cells above their floors at the last update
}

func newHessian(d *dual, iterative bool, s *scratch) *hessian {
	h := &hessian{dual: d, scratch: s, weights: d.start, scale: make([]float64, len(d.target))}
	if !iterative {
		h.cholesky = newCholesky(d.Problem, s)
	}
	return h
}

// current reports whether the same cells are free as at the last update.
func (h *hessian) current() bool {
	for j, free := range h.free {
		if free != (h.unclipped[j] >= h.floor[j]) {
			return false
		}
	}
	return h.free != nil
}

// weigh notes which cells are free. At the first point all are.
func (h *hessian) weigh() {
	if h.free == nil {
		h.free = make([]bool, len(h.start))
		for j := range h.free {
			h.free[j] = true
		}
		return
	}
	h.weights = resize(&h.scratch.weights, len(h.start))
	copy(h.weights, h.start)
	for j, weight := range h.start {
		if h.free[j] = h.unclipped[j] >= h.floor[j]; !h.free[j] {
			// The further a cell is held below its floor, the less it counts.
			h.weights[j] *= heldWeight * weight / (weight + h.floor[j] - h.unclipped[j])
		}
	}
}

// update moves the Hessian to the dual's point, and reports false if it has no factor.
func (h *hessian) update() bool {
	h.weigh()
	for h.ridge = ridge; h.ridge < 1; h.ridge *= ridgeGrowth {
		diagonal := h.scale
		copy(diagonal, h.variance)
		if h.cholesky != nil {
			h.cholesky.assemble(h.Problem, h.weights, diagonal)
		} else {
			for j, weight := range h.weights {
				for _, t := range h.column(j) {
					diagonal[t.Row] += weight * t.Coef * t.Coef
				}
			}
		}
		for i, v := range diagonal {
			if v > 0 {
				h.scale[i] = 1 / math.Sqrt(v)
			}
		}
		if h.cholesky == nil || h.cholesky.factorize(h.scale, h.ridge) {
			return true
		}
	}
	return false
}

// multiply writes the scaled Hessian times a vector.
func (h *hessian) multiply(product, v []float64) {
	scaled := floats.MulTo(h.step, v, h.scale)
	floats.MulTo(product, scaled, h.variance)
	for j, weight := range h.weights {
		column := h.column(j)
		pull := weight * dot(column, scaled)
		for _, t := range column {
			product[t.Row] += t.Coef * pull
		}
	}
	floats.Mul(product, h.scale)
	floats.AddScaled(product, h.ridge, v)
}

// direction writes the Newton step for a gradient, and returns the curvature
// that the ridge adds along it. It reports false if it finds no step.
func (h *hessian) direction(step, grad []float64) (damping float64, ok bool) {
	for i := range step {
		step[i] = -grad[i] * h.scale[i]
	}
	if h.cholesky != nil {
		h.cholesky.solve(step)
	} else if !cg.Solve(step, h.multiply) {
		return 0, false
	}
	for i := range step {
		damping += h.ridge * step[i] * step[i]
		step[i] *= h.scale[i]
	}
	return damping, true
}
