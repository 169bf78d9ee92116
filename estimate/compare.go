package estimate

import (
	"cmp"
	"math"
	"slices"

	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/ingest"
	"github.com/samgraft/samgraft/mapping"
)

// Difference is a cost share that differs between a table and a reference.
type Difference struct {
	Input     string  `json:"input"`
	User      string  `json:"user"`
	Share     float64 `json:"share"`
	Reference float64 `json:"reference"`
	// Entropy is the mean of the user's weights in the two tables, times
	// (share - reference) × ln(share / reference).
	Entropy float64 `json:"entropy"`
}

// leastShare is added to both shares, so that a zero does not make the entropy infinite.
const leastShare = 1e-4

// CompareCosts ranks the cost shares of a table that differ most from those of
// the reference's world, which is the representative table in which each region
// weighs as its GDP, and from those of its region. Sectors are compared in the
// groups that both classifications have, with both origins together.
func (ref *Reference) CompareCosts(t *Table, c *mapping.Concordance, count int) (world, region []Difference) {
	own, base := make(regrouping, len(c.Sources)), make(regrouping, len(c.Targets))
	var groups []ingest.Label
	for k, g := range c.Groups() {
		for _, p := range g.Sources {
			own[p] = []weight{{k, 1}}
		}
		for _, i := range g.Targets {
			base[i] = []weight{{k, 1}}
		}
		name := groupName(c.Sources, g.Sources)
		if len(g.Targets) < len(g.Sources) {
			name = groupName(c.Targets, g.Targets)
		}
		groups = append(groups, ingest.Label{Code: name})
	}
	table := t.regrouped(groups, own)
	return differences(table, ref.worldView.regrouped(groups, base), count), differences(table, ref.regionView.regrouped(groups, base), count)
}

// costs returns input × user: goods, labour and other factors, by the sectors
// and three final users. If whole, value added is one row.
func (t *Table) costs(whole bool) gtap.Matrix {
	m := gtap.NewMatrix(t.sectors()+2, t.stocks())
	for u := range t.stocks() {
		for p := range t.Products {
			m[p][u] = max(t.Purchases[gtap.Domestic].Paid(p, u)+t.Purchases[gtap.Imported].Paid(p, u), 0)
		}
		if u < t.sectors() && whole {
			m[t.sectors()+1][u] = max(t.paidTo(ingest.Factors, u), 0)
		} else if u < t.sectors() {
			m[t.sectors()][u], m[t.sectors()+1][u] = max(t.paidTo(ingest.Labour, u), 0), max(t.paidTo(ingest.Factors&^ingest.Labour, u), 0)
		}
	}
	return m
}

func differences(t, reference *Table, count int) []Difference {
	var names []string
	for _, p := range t.Products {
		names = append(names, p.Code)
	}
	inputs, users := slices.Concat(names, []string{"labour", "capital and land"}), slices.Concat(names, []string{"investment", "households", "government"})
	whole := slices.ContainsFunc(t.Factors, func(f ingest.Account) bool { return f.Kind == ingest.ValueAdded })
	if whole {
		inputs[len(inputs)-1] = "value added"
	}
	own, other := t.costs(whole), reference.costs(whole)
	ownTotal, otherTotal := own.Sum(), other.Sum()
	var all []Difference
	for u, user := range users {
		a, b := own.ColumnSum(u), other.ColumnSum(u)
		for i := 0; i < len(inputs) && a > 0 && b > 0; i++ {
			d := Difference{Input: inputs[i], User: user, Share: own[i][u] / a, Reference: other[i][u] / b}
			d.Entropy = (a/ownTotal + b/otherTotal) / 2 * (d.Share - d.Reference) * math.Log((d.Share+leastShare)/(d.Reference+leastShare))
			if d.Entropy > negligible {
				all = append(all, d)
			}
		}
	}
	slices.SortStableFunc(all, func(x, y Difference) int { return cmp.Compare(y.Entropy, x.Entropy) })
	return append([]Difference{}, all[:min(count, len(all))]...)
}
