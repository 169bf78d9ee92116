package optimize

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/samgraft/samgraft/optimize/qp/cg"
)

const (
	// entropySteps bounds the Newton steps. A cell a million times too large takes about twenty.
	entropySteps = 200
	// entropyRidge is added to the unit diagonal of the Hessian, since only the ratios of factors count.
	entropyRidge = 1e-12
	// longestStride bounds the change of a flow's logarithm in one step.
	longestStride = 4
	// enoughDescent is the share of the promised fall in the dual that a step
	// must deliver, and maxHalvings bounds the tries.
	enoughDescent = 0.1
	maxHalvings   = 50
	// iterativeSteps is how many steps may use conjugate gradients before factorisations finish the work.
	iterativeSteps = 30
)

// entropy moves flows to the balance of least cross-entropy, or as near as it
// gets. Each is its start times the ratio of the factors of its two nodes.
// Newton's method on the dual finds their logarithms in a few steps, where
// scaling one account at a time takes thousands of sweeps.
func (n *network) entropy(flows []float64) []float64 {
	stride := make([]float64, len(n.edges))
	iterative := cg.Suits(len(n.nodes))
	for steps := range entropySteps {
		if len(n.open(flows, squareRounding)) == 0 {
			break
		}
		gaps, _ := n.gaps(flows)
		iterative = iterative && steps < iterativeSteps
		step, ok := n.newtonStep(flows, gaps, iterative)
		if !ok && iterative {
			iterative = false
			step, ok = n.newtonStep(flows, gaps, iterative)
		}
		if !ok {
			break
		}
		for k, e := range n.edges {
			stride[k] = step[e.to] - step[e.from]
		}
		length := stepLength(flows, stride, floats.Dot(gaps, step))
		for k := range flows {
			flows[k] *= math.Exp(length * stride[k])
		}
	}
	return flows
}

// newtonStep solves for the changes in the factors' logarithms. The Hessian is
// the network's Laplacian, here scaled to a unit diagonal.
func (n *network) newtonStep(flows, gaps []float64, iterative bool) ([]float64, bool) {
	scale, step := make([]float64, len(gaps)), make([]float64, len(gaps))
	for k, e := range n.edges {
		scale[e.from] += flows[k]
		scale[e.to] += flows[k]
	}
	for i, through := range scale {
		if through > 0 {
			scale[i] = 1 / math.Sqrt(through)
		}
		step[i] = -gaps[i] * scale[i]
	}
	links := make([]float64, len(n.edges))
	for k, e := range n.edges {
		links[k] = flows[k] * scale[e.from] * scale[e.to]
	}
	solve := n.solveDense
	if iterative {
		solve = n.solveSparse
	}
	ok := solve(step, links)
	floats.Mul(step, scale)
	return step, ok
}

// solveSparse replaces a right-hand side by the solution, for the Laplacian with these weights on the edges.
func (n *network) solveSparse(b, links []float64) bool {
	return cg.Solve(b, func(product, v []float64) {
		floats.ScaleTo(product, 1+entropyRidge, v)
		for k, e := range n.edges {
			product[e.from] -= links[k] * v[e.to]
			product[e.to] -= links[k] * v[e.from]
		}
	})
}

// solveDense does the same by a factorisation.
func (n *network) solveDense(b, links []float64) bool {
	hessian := mat.NewSymDense(len(b), nil)
	for i := range b {
		hessian.SetSym(i, i, 1+entropyRidge)
	}
	for k, e := range n.edges {
		hessian.SetSym(e.from, e.to, hessian.At(e.from, e.to)-links[k])
	}
	var cholesky mat.Cholesky
	if !cholesky.Factorize(hessian) {
		return false
	}
	v := mat.NewVecDense(len(b), b)
	// The only error is a warning of ill condition, which the free common factor gives.
	_ = cholesky.SolveVecTo(v, v)
	return true
}

// stepLength halves a step until the dual falls enough. It sums the dual's rise
// above its tangent, because the dual's own values lose their digits first.
func stepLength(flows, stride []float64, slope float64) float64 {
	length := min(1, longestStride/floats.Norm(stride, math.Inf(1)))
	for range maxHalvings {
		rise := 0.0
		for k, flow := range flows {
			rise += flow * (math.Expm1(length*stride[k]) - length*stride[k])
		}
		if rise <= (enoughDescent-1)*length*slope {
			break
		}
		length /= 2
	}
	return length
}
