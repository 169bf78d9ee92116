package households

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/ingest"
)

// highestRate bounds the share of a household's factor income that is income tax.
const highestRate = 0.6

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

func accountKind(kind gtap.FactorKind) ingest.Kind {
	return map[gtap.FactorKind]ingest.Kind{gtap.Labour: ingest.Labour, gtap.Capital: ingest.Capital, gtap.Land: ingest.Land, gtap.Resources: ingest.Resources}[kind]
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
		factors := d.sourcesOf(accountKind(kind))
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
			name := freeName(a.Code, func(name string) bool {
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

// divideEarnings gives each factor of the base the owners of the source's factors that it came from.
// own maps the country's own factors in the base to the source's.
func (d *divider) divideEarnings(b *gtap.Base, u *gtap.Budgets, own map[int]int) {
	e, kinds := &b.Economies[d.Region], b.FactorKinds()
	owners := d.owners.ofFactors(len(d.Accounts.Factors))
	sources := make([][]int, len(b.Factors))
	var groups [2][]int // of the base's factors: labour, and all that may have come out of each other
	for g := range sources {
		if f, ok := own[g]; ok {
			sources[g] = []int{f}
		} else {
			sources[g] = d.sourcesOf(accountKind(kinds[g]))
		}
		if kinds[g] == gtap.Labour && sources[g] != nil {
			groups[0] = append(groups[0], g)
		} else {
			groups[1] = append(groups[1], g)
		}
	}
	cost := func(g int) float64 { return e.FactorUse.Basic.RowSum(g) + e.FactorUse.Tax.RowSum(g) }
	for k, pool := range [][]int{d.sourcesOf(ingest.Labour), d.sourcesOf(ingest.Factors &^ ingest.Labour)} {
		if pool == nil {
			pool = d.sourcesOf(ingest.Factors)
		}
		left, costs := make([]float64, len(owners)), 0.0
		for _, f := range pool {
			left[f] = d.Accounts.FactorPay.RowSum(f)
		}
		normalise(left)
		for _, g := range groups[k] {
			costs += cost(g)
		}
		origins := gtap.NewMatrix(len(groups[k]), len(left))
		for n, g := range groups[k] {
			draw(origins[n], left, sources[g], gtap.Ratio(cost(g), costs, 0), k == 0)
		}
		normalise(left)
		for n, g := range groups[k] {
			origins[n:n+1].Add(gtap.Ratio(cost(g), costs, 0)-gtap.Sum(origins[n]), gtap.Matrix{left})
			normalise(origins[n])
			for h, share := range product(origins[n:n+1], owners)[0] {
				u.Earnings.Basic[g][d.column[h]] = e.FactorUse.Basic.RowSum(g) * share
			}
		}
	}
}

// draw takes an amount from what is left of some factors, in proportion. Unless
// it must come from those, it takes only what they have, and the rest is for other factors to give.
func draw(taken, left []float64, from []int, amount float64, must bool) {
	available := 0.0
	for _, f := range from {
		available += left[f]
	}
	for _, f := range from {
		if taken[f] = left[f] * gtap.Ratio(amount, available, 0); !must {
			taken[f] = min(taken[f], left[f])
			left[f] -= taken[f]
		}
	}
}

// divideIncomeTax lays each factor's income tax on its owners, as near as it can to what each pays in the source.
// Each rate's odds are a factor's times a household's, which is RAS over the taxed and the untaxed part.
func (d *divider) divideIncomeTax(e *gtap.Economy, u *gtap.Budgets, paid []float64) {
	earned, taxes := u.Earnings.Basic, u.Earnings.Tax
	odds, wanted := slices.Repeat([]float64{1}, len(paid)), slices.Clone(paid)
	if !normalise(wanted) {
		return // conforming gives every owner the factor's rate
	}
	factorOdds := slices.Repeat([]float64{1}, len(earned))
	const passes, least = 300, 1e-9
	for range passes {
		for f := range earned {
			for h, column := range d.column {
				x := factorOdds[f] * odds[h]
				taxes[f][column] = highestRate * earned[f][column] * x / (1 + x)
			}
			step := gtap.Ratio(max(e.IncomeTax.RowSum(f), 0), taxes.RowSum(f), 1)
			factorOdds[f] = min(max(factorOdds[f]*step, least*least), 1/least)
		}
		for h, column := range d.column {
			odds[h] = min(max(odds[h]*gtap.Ratio(wanted[h]*taxes.Sum(), taxes.ColumnSum(column), 1), least), 1/least)
		}
	}
}

func (d *divider) noteFactors(b *gtap.Base, own map[int]int) {
	for g, name := range b.Factors {
		if f, ok := own[g]; ok {
			d.notes.Addf(audit.Info, "own-factor", d.Accounts.Factors[f].Code, "it is the factor %s, with the parameters of %s", name, b.Factors[b.Parent(g)]).
				Sized(b.Economies[d.Region].FactorUse.Basic.RowSum(g))
		}
	}
}
