package optimize

import (
	"math"

	"github.com/samgraft/samgraft/gtap"
)

// Loss measures how far a balanced matrix is from the one it started as.
type Loss string

// The losses, for a cell that goes from x0 to x.
const (
	Quadratic Loss = "quadratic" // (x - x0)² / |x0|
	Entropy   Loss = "entropy"   // |x| ln(x / x0) - |x| + |x0|
)

const (
	// squareTolerance is the largest gap in a result, relative to the account's flows.
	squareTolerance = 1e-10
	// squareRounding is the relative size of what is only the rounding of sums.
	squareRounding = 1e-13
)

// Square is a matrix in which each account's row is to equal its column.
type Square struct {
	// Source and Accounts are for messages.
	Source   string
	Accounts []string
	Cells    gtap.Matrix
	// Fixed holds cells at values, by row and column.
	Fixed map[[2]int]float64
	// Totals are what an account's row and its column must both add up to.
	Totals map[int]float64
}

// Balance returns the nearest balanced matrix. Cells that are not fixed keep
// their signs and zeros, but the quadratic loss may drive some to zero. It is
// an error if there is no balance, or none in which every flow survives.
func (s *Square) Balance(loss Loss) (gtap.Matrix, error) {
	n := newNetwork(s)
	// The quadratic solution also shows whether there is one for entropy to find.
	flows, err := n.quadratic()
	if err != nil {
		return nil, err
	}
	if doomed := n.doomed(flows); len(doomed) > 0 {
		return nil, n.doomedError(doomed)
	}
	if loss == Entropy {
		flows = n.entropy(n.starts())
	} else if len(n.open(flows, squareTolerance)) > 0 {
		// The solver leaves rounding in an account that shrank a billionfold. Scaling takes it out.
		flows = n.entropy(flows)
	}
	if err := n.verify(flows); err != nil {
		return nil, err
	}
	cells := s.Cells.Clone()
	for at, v := range s.Fixed {
		cells[at[0]][at[1]] = v
	}
	for k, e := range n.edges {
		if cells[e.row][e.column] = 0; flows[k] != 0 {
			cells[e.row][e.column] = math.Copysign(flows[k], s.Cells[e.row][e.column])
		}
	}
	return cells, nil
}
