package households

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/ingest"
	"github.com/samgraft/samgraft/mapping"
)

var (
	highlySkilled = regexp.MustCompile(`(?i)tertiary|universit|profession|high[- ]?(skill|edu)|(^|[^-\w])skilled|^sk|_pros`)
	partlySkilled = regexp.MustCompile(`(?i)(semi|low|medium|un)[- ]?skill`)
)

func skilled(name string) bool {
	return highlySkilled.MatchString(name) && !partlySkilled.MatchString(name)
}

// sourcesOf returns the source's factors of a kind that earn something.
func (d *divider) sourcesOf(kinds ingest.Kind) (factors []int) {
	for f, a := range d.Accounts.Factors {
		if a.Kind.Is(kinds) && d.Accounts.FactorPay.RowSum(f) > 0 {
			factors = append(factors, f)
		}
	}
	return factors
}

// sectorPay returns the source's factor payments by sector of the base.
func (d *divider) sectorPay() gtap.Matrix {
	a := d.Accounts
	mix := gtap.NewMatrix(len(a.Industries), len(d.links))
	for t, row := range product(d.links, a.Make) {
		for i, v := range row {
			mix[i][t] = v
		}
	}
	for _, row := range mix {
		normalise(row)
	}
	return product(a.FactorPay, mix)
}

// ownFactors returns the source's factors of each kind that it has several of, and their places in the source.
// The only factor of a kind is the base's factors of that kind.
func (d *divider) ownFactors(b *gtap.Base) (own []gtap.OwnFactor, sources []int) {
	pay, kinds := d.sectorPay(), b.FactorKinds()
	for _, kind := range []gtap.FactorKind{gtap.Labour, gtap.Capital, gtap.Land, gtap.Resources} {
		var usual []int
		inBase := make([]float64, len(b.Activities))
		for g := range kinds {
			if kinds[g] == kind && b.Parent(g) == g {
				usual = append(usual, g)
				gtap.Matrix{inBase}.Add(1, d.country.FactorUse.Basic[g:g+1])
				gtap.Matrix{inBase}.Add(1, d.country.FactorUse.Tax[g:g+1])
			}
		}
		factors := d.sourcesOf(ingest.FactorOfKind(kind))
		if len(factors) < 2 || gtap.Sum(inBase) <= 0 {
			continue
		}
		for k, weights := range d.fitPay(pay, factors, inBase, kind) {
			a := d.Accounts.Factors[factors[k]]
			fits := func(g int) float64 {
				if kind == gtap.Labour && skilled(b.Factors[g]) != skilled(a.Code+" "+a.Name) || kind == gtap.Capital && g != b.Capital() {
					return -1
				}
				return d.country.FactorUse.Basic.RowSum(g)
			}
			name := mapping.FreeName(a.Code, func(name string) bool {
				at := b.Factors.Index(name)
				return b.Commodities.Index(name) < 0 && (at < 0 || b.Parent(at) != at && kinds[at] == kind) &&
					!slices.ContainsFunc(own, func(o gtap.OwnFactor) bool { return strings.EqualFold(o.Name, name) })
			})
			parent := slices.MaxFunc(usual, func(x, y int) int { return cmp.Compare(fits(x), fits(y)) })
			own, sources = append(own, gtap.OwnFactor{Name: name, Parent: parent, Weights: weights}), append(sources, factors[k])
		}
	}
	return own, sources
}

// fitPay returns the weights of some factors in each sector. Types of labour are fitted to their totals in the source.
// Other kinds are not, since the base has moved a part of them to other factors.
func (d *divider) fitPay(pay gtap.Matrix, factors []int, inBase []float64, kind gtap.FactorKind) gtap.Matrix {
	weights, totals := gtap.NewMatrix(len(factors), len(inBase)), make([]float64, len(factors))
	for k, f := range factors {
		totals[k] = d.Accounts.FactorPay.RowSum(f)
		for a := range inBase {
			weights[k][a] = max(pay[f][a], 0) + trace*trace*totals[k]
		}
	}
	normalise(totals)
	const passes = 100
	for pass := 0; kind == gtap.Labour && pass < passes; pass++ {
		sums := gtap.NewMatrix(1, len(inBase))
		for k := range weights {
			sums.Add(1, weights[k:k+1])
		}
		for k, row := range weights {
			got := 0.0
			for a, v := range row {
				got += inBase[a] * v / sums[0][a]
			}
			for a := range row {
				row[a] *= min(totals[k]*gtap.Sum(inBase)/got, 2) / sums[0][a]
			}
		}
	}
	return weights
}

func (d *divider) noteFactors(b *gtap.Base, own map[int]int) {
	for g, name := range b.Factors {
		if f, ok := own[g]; ok {
			d.notes.Addf(audit.Info, "own-factor", d.Accounts.Factors[f].Code, "it is the factor %s, with the parameters of %s", name, b.Factors[b.Parent(g)]).
				Sized(b.Economies[d.Region].FactorUse.Basic.RowSum(g))
		}
	}
}
