package optimize

import (
	"math"

	"github.com/samgraft/samgraft/optimize/qp"
)

// network is a Square as flows above zero between nodes. An account is one
// node or, if it has a total, one for its row and one for its column.
type network struct {
	*Square
	nodes []node
	edges []edge
}

type node struct {
	account int
	// target is what must flow in, less what flows out, along the edges.
	target float64
	// given is the size of the total and the fixed cells that make up the target.
	given float64
}

// edge is a cell that may move. A negative cell flows from its row to its column.
type edge struct {
	row, column int
	from, to    int
	start       float64
}

func newNetwork(s *Square) *network {
	n := &network{Square: s}
	receives, pays := make([]int, len(s.Cells)), make([]int, len(s.Cells))
	for i := range s.Cells {
		total, known := s.Totals[i]
		receives[i], n.nodes = len(n.nodes), append(n.nodes, node{i, total, math.Abs(total)})
		if known {
			n.nodes = append(n.nodes, node{i, -total, math.Abs(total)})
		}
		pays[i] = len(n.nodes) - 1
	}
	hasFixed := make([]bool, len(s.Cells))
	for at := range s.Fixed {
		hasFixed[at[0]] = true
	}
	for i, row := range s.Cells {
		for j, v := range row {
			if v == 0 && !hasFixed[i] {
				continue
			}
			from, to := pays[j], receives[i]
			switch held, fixed := s.Fixed[[2]int{i, j}]; {
			case from == to: // what an account pays itself opens no gap
			case fixed:
				n.nodes[to].give(held)
				n.nodes[from].give(-held)
			case v > 0:
				n.edges = append(n.edges, edge{i, j, from, to, v})
			case v < 0:
				n.edges = append(n.edges, edge{i, j, to, from, -v})
			}
		}
	}
	for k, at := range n.nodes {
		// Fixed cells that cancel but for rounding would look like a conflict.
		if math.Abs(at.target) < squareRounding*at.given {
			n.nodes[k].target = 0
		}
	}
	return n
}

func (at *node) give(v float64) { at.target, at.given = at.target-v, at.given+math.Abs(v) }

func (n *network) starts() []float64 {
	flows := make([]float64, len(n.edges))
	for k, e := range n.edges {
		flows[k] = e.start
	}
	return flows
}

// gaps returns by how much each node exceeds its target, and the size of all that passes through it.
func (n *network) gaps(flows []float64) (gaps, sizes []float64) {
	gaps, sizes = make([]float64, len(n.nodes)), make([]float64, len(n.nodes))
	for k, at := range n.nodes {
		gaps[k], sizes[k] = -at.target, at.given
	}
	for k, e := range n.edges {
		gaps[e.to], sizes[e.to] = gaps[e.to]+flows[k], sizes[e.to]+flows[k]
		gaps[e.from], sizes[e.from] = gaps[e.from]-flows[k], sizes[e.from]+flows[k]
	}
	return gaps, sizes
}

// open returns the nodes whose gaps are over a share of their size.
func (n *network) open(flows []float64, share float64) []int {
	var open []int
	gaps, sizes := n.gaps(flows)
	for k, gap := range gaps {
		if !(math.Abs(gap) <= share*sizes[k]) || math.IsInf(sizes[k], 0) {
			open = append(open, k)
		}
	}
	return open
}

// quadratic returns the flows of least quadratic loss.
func (n *network) quadratic() ([]float64, error) {
	var p qp.Problem
	for _, at := range n.nodes {
		p.AddRow("account "+n.Accounts[at.account], at.target)
	}
	p.Grow(len(n.edges), 2*len(n.edges))
	for _, e := range n.edges {
		p.AddCell(e.start, qp.Term{Row: qp.Row(e.to), Coef: 1}, qp.Term{Row: qp.Row(e.from), Coef: -1})
	}
	solution, err := p.Solve()
	if err != nil {
		return nil, n.solverError(err)
	}
	// The solver leaves dust of a flow that ends just at zero. A flow that a
	// small account still needs is no dust, however far it fell.
	flows := solution.Cells
	_, before := n.gaps(n.starts())
	_, after := n.gaps(flows)
	trifling := func(v float64, at int) bool {
		return v <= qp.Tolerance*after[at] || after[at] <= squareRounding*before[at]
	}
	for k, e := range n.edges {
		if v := flows[k]; v <= qp.Tolerance*e.start && trifling(v, e.from) && trifling(v, e.to) {
			flows[k] = 0
		}
	}
	return flows, nil
}
