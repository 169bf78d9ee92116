package estimate

import (
	"math"

	"github.com/samgraft/samgraft/gtap"
)

// Limits keep a spread of taxes plausible. A rate that starts beyond them may stay there.
type Limits struct {
	Low, High float64
	// Factor is the most that the starting rates are multiplied by. Rates that
	// need more say too little about the tax to be a guide.
	Factor float64
}

// The limits for a tax measured against the value with it, and without it.
func limitsOfGross() Limits { return Limits{Low: -1, High: 0.75, Factor: 5} }
func limitsOfNet() Limits   { return Limits{Low: -0.5, High: 3, Factor: 5} }

// Spread lays a revenue on some flows, and returns the tax on each. It scales
// the starting rates, which keeps exemptions; what that cannot raise within the
// limits is laid on all flows alike. Flows that are not positive bear nothing,
// so the taxes add up to the revenue only if one is.
func Spread(revenue float64, flows, rates []float64, l Limits) []float64 {
	taxes, capped := make([]float64, len(flows)), make([]bool, len(flows))
	// fit sets the rates that are not capped to base + k × slope, with k such
	// that the revenue is met, and repeats while that caps any more.
	fit := func(base, slope func(i int) float64, lowK, highK float64, limited bool) {
		for again := true; again; {
			again = false
			rest, response := revenue, 0.0
			for i, flow := range flows {
				if flow > 0 && capped[i] {
					rest -= taxes[i]
				} else if flow > 0 {
					rest, response = rest-base(i)*flow, response+slope(i)*flow
				}
			}
			k := min(max(gtap.Ratio(rest, response, 0), lowK), highK)
			for i, flow := range flows {
				if flow <= 0 || capped[i] {
					continue
				}
				rate := base(i) + k*slope(i)
				if bounded := min(max(rate, min(l.Low, rates[i])), max(l.High, rates[i])); limited && bounded != rate {
					rate, capped[i], again = bounded, true, true
				}
				taxes[i] = rate * flow
			}
		}
	}
	fit(func(int) float64 { return 0 }, func(i int) float64 { return rates[i] }, 0, l.Factor, true)
	for _, limited := range []bool{true, false} {
		const rounding = 1e-13
		if math.Abs(gtap.Sum(taxes)-revenue) <= rounding*math.Abs(revenue) {
			break
		}
		clear(capped)
		before := append([]float64(nil), taxes...)
		fit(func(i int) float64 { return before[i] / flows[i] }, func(int) float64 { return 1 }, math.Inf(-1), math.Inf(1), limited)
	}
	return taxes
}

// positiveSum adds the values above zero.
func positiveSum(values []float64) float64 {
	sum := 0.0
	for _, v := range values {
		sum += max(v, 0)
	}
	return sum
}
