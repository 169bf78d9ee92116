package optimize

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"

	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/optimize/qp"
)

// doomed returns the edges that are zero in every balance, given one. Any other
// balance differs by flows round cycles, which may run along any edge, and
// against one that has flow to give up.
func (n *network) doomed(flows []float64) []edge {
	if !slices.Contains(flows, 0) {
		return nil
	}
	g := simple.NewDirectedGraph()
	for k, e := range n.edges {
		g.SetEdge(simple.Edge{F: simple.Node(e.from), T: simple.Node(e.to)})
		if flows[k] > 0 {
			g.SetEdge(simple.Edge{F: simple.Node(e.to), T: simple.Node(e.from)})
		}
	}
	component := make([]int, len(n.nodes))
	for k, members := range topo.TarjanSCC(g) {
		for _, member := range members {
			component[member.ID()] = k
		}
	}
	return slices.DeleteFunc(slices.Clone(n.edges), func(e edge) bool { return component[e.from] == component[e.to] })
}

func (n *network) doomedError(doomed []edge) error {
	slices.SortStableFunc(doomed, func(a, b edge) int { return cmp.Compare(b.start, a.start) })
	var cells []string
	for _, e := range doomed {
		cells = append(cells, fmt.Sprintf("row %s column %s (%s)", n.Accounts[e.row], n.Accounts[e.column], audit.Number(n.Cells[e.row][e.column])))
	}
	why := "nothing flows back between their accounts"
	if len(n.Fixed)+len(n.Totals) > 0 {
		why += ", or the fixed cells and totals leave them no room"
	}
	return audit.Dataf("cannot-balance", n.Source, "no balance can keep these cells, because %s: %s", why, audit.List(cells)).
		Advise("look for an account whose row or column is missing; if the cells should go, set them to 0 with --fix")
}

func (n *network) solverError(err error) error {
	conflict, ok := errors.AsType[*qp.Conflict](err)
	if !ok {
		return audit.Dataf("cannot-balance", n.Source, "%v", err).Advise("check the largest cells of these accounts")
	}
	// What the accounts at fault cannot take is spread thinly over all the others.
	const thin = 0.1
	_, sizes := n.gaps(n.starts())
	share := func(m qp.Miss) float64 { return math.Abs(m.By) / sizes[m.Row] }
	slices.SortStableFunc(conflict.Misses, func(a, b qp.Miss) int { return cmp.Compare(share(b), share(a)) })
	var nodes []int
	for _, m := range conflict.Misses {
		if share(m) >= thin*share(conflict.Misses[0]) {
			nodes = append(nodes, int(m.Row))
		}
	}
	return audit.Dataf("cannot-balance", n.Source, "no balance keeps the signs, zeros, fixed cells and totals; the accounts in conflict, worst first: %s", n.names(nodes)).
		Advise("correct or leave out a fixed cell or a total of these accounts")
}

// verify judges flows by their gaps, whatever the solver thought of them.
func (n *network) verify(flows []float64) error {
	if open := n.open(flows, squareTolerance); len(open) > 0 {
		return audit.Dataf("cannot-balance", n.Source, "no balance was found; these accounts are still off: %s", n.names(open)).
			Advise("check their largest cells, or try the other --method")
	}
	return nil
}

func (n *network) names(nodes []int) string {
	var names []string
	for _, k := range nodes {
		if name := n.Accounts[n.nodes[k].account]; !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return audit.List(names)
}
