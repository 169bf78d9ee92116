package estimate

import (
	"slices"

	"github.com/samgraft/samgraft/ingest"
	"github.com/samgraft/samgraft/ingest/sheet"
)

// linkFactors returns the base's factors among which each of the source's is
// split. Factors go to their namesakes if all of their kind have one, or else
// to all of their kind. What is left of the base's comes out of the source's
// value added or capital, as land and natural resources usually do.
func linkFactors(t *Table, base []ingest.Account) [][]int {
	used := func(f int) bool {
		return slices.ContainsFunc(t.FactorUse.Basic[f], func(v float64) bool { return v != 0 })
	}
	namesake := func(a ingest.Account) int {
		return slices.IndexFunc(base, func(b ingest.Account) bool { return b.Kind == a.Kind && sheet.Key(b.Code) == sheet.Key(a.Code) })
	}
	links, taken := make([][]int, len(t.Factors)), make([]bool, len(base))
	for f, a := range t.Factors {
		byName := !slices.ContainsFunc(t.Factors, func(o ingest.Account) bool { return o.Kind == a.Kind && namesake(o) < 0 })
		for g, b := range base {
			if used(f) && b.Kind == a.Kind && (!byName || g == namesake(a)) {
				links[f], taken[g] = append(links[f], g), true
			}
		}
	}
	for g, b := range base {
		for _, kind := range []ingest.Kind{b.Kind, ingest.ValueAdded, ingest.Capital} {
			if taken[g] {
				break
			}
			for f, a := range t.Factors {
				if a.Kind == kind && used(f) {
					links[f], taken[g] = append(links[f], g), true
				}
			}
		}
	}
	for f := range links {
		slices.Sort(links[f])
	}
	return links
}

// capital returns the position of the base's main capital factor.
func (ref *Reference) capital() int { return max(ref.sets.Capital(), 0) }
