package estimate

import (
	"math"

	"github.com/samgraft/samgraft/gtap"
)

// slight is how much smaller than both the source's flow and the world's the
// region's must be to count as none. GTAP fills empty cells with tiny numbers.
const slight = 1e-3

// portion is one of the cells into which a flow is divided.
type portion struct {
	row, column int
	// The weights to divide by: the region's flow, the world's, and one that is never zero.
	region, world, last float64
	rate                float64
	// The outcome.
	basic, tax float64
}

// guide says whose weights divided a flow.
type guide int

const (
	byRegion guide = iota
	byWorld
	byCount
)

// divide shares a flow among portions by the region's weights, or the world's
// where the region has none, and spreads its tax by their rates.
func divide(basic, tax float64, portions []portion, limits Limits) guide {
	if len(portions) == 1 {
		portions[0].basic, portions[0].tax = basic, tax
		return byRegion
	}
	var sums [3]float64
	for _, p := range portions {
		sums = [3]float64{sums[byRegion] + p.region, sums[byWorld] + p.world, sums[byCount] + p.last}
	}
	by := byRegion
	if sums[byRegion] <= slight*min(math.Abs(basic), sums[byWorld]) {
		if by = byWorld; sums[byWorld] <= 0 {
			by = byCount
		}
	}
	shares, rates := make([]float64, len(portions)), make([]float64, len(portions))
	for k, p := range portions {
		shares[k], rates[k] = gtap.Ratio([3]float64{p.region, p.world, p.last}[by], sums[by], 1/float64(len(portions))), p.rate
		portions[k].basic, portions[k].tax = shares[k]*basic, shares[k]*tax
	}
	if tax != 0 && basic > 0 {
		for k := range shares {
			shares[k] *= basic
		}
		for k, v := range Spread(tax, shares, rates, limits) {
			portions[k].tax = v
		}
	}
	return by
}

// addTo adds the outcomes to their cells.
func addTo(t gtap.Taxed, portions []portion) {
	for _, p := range portions {
		t.Basic[p.row][p.column] += p.basic
		t.Tax[p.row][p.column] += p.tax
	}
}
