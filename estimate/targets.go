package estimate

import (
	"slices"
	"strings"

	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/ingest"
	"github.com/samgraft/samgraft/mapping"
)

// Rank says how firmly a target is held. In a conflict the later ranks give way.
type Rank string

// The ranks, firmest first.
const (
	Totals    Rank = "totals"
	Trade     Rank = "trade"
	Structure Rank = "structure"
)

// Variance returns the variance of a target's miss, as a share of its size.
func (r Rank) Variance() float64 {
	return map[Rank]float64{Totals: 1e-10, Trade: 1e-8, Structure: 1e-3}[r]
}

// Tolerance returns the relative miss up to which a target counts as met.
func (r Rank) Tolerance() float64 {
	return map[Rank]float64{Totals: 1e-8, Trade: 1e-6, Structure: 5e-3}[r]
}

// Target is a total of the source that the balanced country should have.
type Target struct {
	Name    string
	Rank    Rank
	Measure Measure
	// Members are the commodities, factors or activities that count; nil for all.
	Members []int
	Value   float64
}

// Targets is a list of targets that finds those of a flow quickly.
type Targets struct {
	List  []Target
	index map[[2]int][]int // by measure and member, -1 for all
}

// Add appends a target.
func (ts *Targets) Add(t Target) {
	if ts.index == nil {
		ts.index = map[[2]int][]int{}
	}
	members := t.Members
	if members == nil {
		members = []int{-1}
	}
	for _, member := range members {
		key := [2]int{int(t.Measure), member}
		ts.index[key] = append(ts.index[key], len(ts.List))
	}
	ts.List = append(ts.List, t)
}

// Of visits the targets that a flow counts in, with its amount in each.
func (ts *Targets) Of(s *gtap.Sets, f Flow, visit func(target int, amount float64)) {
	f.counts(s, func(m Measure, member int, amount float64) {
		for _, key := range [][2]int{{int(m), -1}, {int(m), member}} {
			for _, k := range ts.index[key] {
				visit(k, amount)
			}
		}
	})
}

// Values returns what each target's measure is in a country.
func (ts *Targets) Values(c *gtap.Country) []float64 {
	values := make([]float64, len(ts.List))
	EachFlow(c, func(f Flow) { ts.Of(c.Sets, f, func(k int, amount float64) { values[k] += amount }) })
	return values
}

// newTargets reads the targets off a country that has just been split: splitting
// keeps the source's totals, and those of each group of linked sectors.
func newTargets(c *gtap.Country, concordance *mapping.Concordance, factors [][]int, reported ingest.Kind) *Targets {
	ts := &Targets{}
	total := func(name string, m Measure, members []int) {
		ts.Add(Target{Name: name, Rank: Totals, Measure: m, Members: members})
	}
	for m, name := range []string{"household spending", "government spending", "investment", "intermediate inputs", "exports", "imports"} {
		total(name, Measure(m), nil)
	}
	for _, members := range factorGroups(factors, len(c.Factors), c.Capital()) {
		total("payments to "+groupName(c.Factors, members), FactorCosts, members)
	}
	for k, name := range []string{"sales taxes", "factor taxes", "output taxes", "export taxes", "tariffs"} {
		if m := SalesTaxes + Measure(k); m != FactorTaxes || reported.Is(ingest.FactorTax) {
			total(name, m, nil)
		}
	}
	for _, g := range concordance.Groups() {
		name := groupName(c.Commodities, g.Targets)
		ts.Add(Target{Name: "exports of " + name, Rank: Trade, Measure: Exports, Members: g.Targets})
		ts.Add(Target{Name: "imports of " + name, Rank: Trade, Measure: Imports, Members: g.Targets})
		ts.Add(Target{Name: "output of " + name, Rank: Structure, Measure: Output, Members: g.Targets})
		ts.Add(Target{Name: "household spending on " + name, Rank: Structure, Measure: HouseholdSpending, Members: g.Targets})
		if makers := mainMakers(c, g.Targets); makers != nil {
			ts.Add(Target{Name: "value added in " + name, Rank: Structure, Measure: ValueAdded, Members: makers})
		}
	}
	for k, v := range ts.Values(c) {
		ts.List[k].Value = v
	}
	return ts
}

// factorGroups merges the base's factors that share a factor of the source.
func factorGroups(links [][]int, count, capital int) [][]int {
	c := mapping.Concordance{Sources: make(gtap.Names, len(links)+1), Targets: make(gtap.Names, count)}
	for _, targets := range append(slices.Clone(links), []int{max(capital, 0)}) {
		var part mapping.Part
		for _, t := range targets {
			part.Claims = append(part.Claims, mapping.Claim{Target: t})
		}
		c.Parts = append(c.Parts, []mapping.Part{part})
	}
	var groups [][]int
	for _, g := range c.Groups() {
		groups = append(groups, g.Targets)
	}
	return groups
}

// mainMakers returns the activities whose main product is among the commodities.
func mainMakers(c *gtap.Country, commodities []int) []int {
	var makers []int
	for a := range c.Activities {
		made := c.Make.Basic.Column(a)
		if most := slices.Max(made); most > 0 && slices.Contains(commodities, slices.Index(made, most)) {
			makers = append(makers, a)
		}
	}
	return makers
}

func groupName(names gtap.Names, members []int) string {
	return strings.Join(names.Pick(members), " + ")
}
