package qp

import (
	"math"

	"gonum.org/v1/gonum/mat"
)

// hessian factorises A D A' + variance, where D holds the weights of the cells
// that are above their floors, scaled to a unit diagonal.
type hessian struct {
	matrix   *mat.SymDense
	cholesky mat.Cholesky
	scale    []float64
	ridge    float64
	free     []bool // the cells above their floors at the last factorisation
}

func newHessian(d *dual) *hessian {
	return &hessian{matrix: mat.NewSymDense(len(d.target), nil), scale: make([]float64, len(d.target))}
}

// current reports whether the same cells are free as at the last factorisation.
func (h *hessian) current(d *dual) bool {
	for j, free := range h.free {
		if free != (d.unclipped[j] >= d.floor[j]) {
			return false
		}
	}
	return h.free != nil
}

func (h *hessian) factorize(d *dual) bool {
	h.matrix.Zero()
	n, upper := len(h.scale), h.matrix.RawSymmetric().Data
	if h.free == nil {
		h.free = make([]bool, len(d.start))
	}
	for j, weight := range d.start {
		if h.free[j] = d.unclipped[j] >= d.floor[j]; !h.free[j] {
			// The further a cell is held below its floor, the less it counts.
			weight *= heldWeight * weight / (weight + d.floor[j] - d.unclipped[j])
		}
		column := d.column(j)
		for a, s := range column {
			for _, t := range column[a:] {
				upper[int(min(s.Row, t.Row))*n+int(max(s.Row, t.Row))] += weight * s.Coef * t.Coef
			}
		}
	}
	for i := range n {
		h.scale[i] = 0
		if diagonal := upper[i*n+i] + d.variance[i]; diagonal > 0 {
			h.scale[i] = 1 / math.Sqrt(diagonal)
		}
	}
	for i := range n {
		for k := i + 1; k < n; k++ {
			upper[i*n+k] = upper[i*n+k] * h.scale[i] * h.scale[k]
		}
	}
	for h.ridge = ridge; h.ridge < 1; h.ridge *= ridgeGrowth {
		for i := range n {
			upper[i*n+i] = 1 + h.ridge
		}
		if h.cholesky.Factorize(h.matrix) {
			return true
		}
	}
	return false
}

// direction writes the Newton step for a gradient, and returns the curvature
// that the ridge adds along it.
func (h *hessian) direction(step, grad []float64) (damping float64) {
	for i := range step {
		step[i] = -grad[i] * h.scale[i]
	}
	v := mat.NewVecDense(len(step), step)
	// The only error is a warning of ill condition, which redundant rows always give.
	_ = h.cholesky.SolveVecTo(v, v)
	for i := range step {
		damping += h.ridge * step[i] * step[i]
		step[i] *= h.scale[i]
	}
	return damping
}
