package qp

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
)

// Miss is a row that does not hold, and by how much it exceeds its target.
type Miss struct {
	Row  Row
	Name string
	By   float64
}

// Conflict says that the exact rows cannot all hold. It lists, largest first,
// the rows that are still missed when all are missed as little as can be.
type Conflict struct{ Misses []Miss }

func (c *Conflict) Error() string {
	return "these conditions cannot all hold: " + describe(c.Misses)
}

// Stall says that the iteration gave up although no conflict was found.
type Stall struct {
	Steps  int
	Misses []Miss
}

func (s *Stall) Error() string {
	return fmt.Sprintf("no balance was found in %d steps; still open: %s", s.Steps, describe(s.Misses))
}

func describe(misses []Miss) string {
	const shown = 8
	var parts []string
	for _, m := range misses[:min(len(misses), shown)] {
		parts = append(parts, fmt.Sprintf("%s (off by %.4g)", m.Name, m.By))
	}
	if len(misses) > shown {
		parts = append(parts, fmt.Sprintf("and %d more", len(misses)-shown))
	}
	return strings.Join(parts, "; ")
}

// diagnose tells a conflict from a stall. With the exact rows softened, a miss
// that the softness caused shrinks with the variance, and a true one stays.
func (p *Problem) diagnose(failed *newton) error {
	gross := p.Gross()
	loose, tight := p.leastMisses(gross, looseVariance), p.leastMisses(gross, tightVariance)
	conflict := p.misses(tight, func(i int) bool {
		return p.variance[i] == 0 && math.Abs(tight[i]) > max(math.Abs(loose[i])/2, Tolerance*gross[i])
	})
	if len(conflict) > 0 {
		return &Conflict{Misses: conflict}
	}
	open := p.misses(failed.dual.residual, func(i int) bool { return !(failed.dual.relative(i) <= Tolerance) })
	return &Stall{Steps: failed.steps, Misses: open}
}

// leastMisses returns each row's miss when the exact rows get a small relative
// variance and the soft ones, which cannot conflict, a large one.
func (p *Problem) leastMisses(gross []float64, variance float64) []float64 {
	relaxed := *p
	relaxed.variance = make([]float64, len(p.variance))
	for i := range gross {
		if relaxed.variance[i] = max(gross[i], math.Abs(p.target[i])); p.variance[i] == 0 {
			relaxed.variance[i] *= variance
		}
	}
	n := newton{dual: newDual(&relaxed)}
	n.minimize()
	misses := n.solution().Rows
	for i := range misses {
		misses[i] -= p.target[i]
	}
	return misses
}

func (p *Problem) misses(by []float64, keep func(i int) bool) []Miss {
	var misses []Miss
	for i := range by {
		if keep(i) {
			misses = append(misses, Miss{Row: Row(i), Name: p.names[i], By: by[i]})
		}
	}
	slices.SortStableFunc(misses, func(a, b Miss) int { return cmp.Compare(math.Abs(b.By), math.Abs(a.By)) })
	return misses
}
