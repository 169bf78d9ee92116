package example

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/samgraft/samgraft/globalfit"
	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/gtap/sectors"
)

// Country is the region of every invented world that the invented SAM describes.
const Country = "Verdania"

// Shape is the size of an invented world.
type Shape struct {
	Sectors sectors.Classification
	Regions int
	Seed    uint64
}

// Small is the world of the demo.
func Small() Shape { return Shape{Sectors: sectors.GTAP57, Regions: 8, Seed: 1} }

// Full is a world as large as a GTAP release: 65 sectors, 160 regions, 8 factors, 3 margins.
func Full() Shape { return Shape{Sectors: sectors.GTAP65, Regions: 160, Seed: 1} }

// inventor draws a world: first each region's coefficients, then the flows that they imply.
type inventor struct {
	*gtap.Base
	sectors []sector
	random  *rand.Rand
	gdp     []float64
}

// World invents a balanced base in layout v7, with parameters.
func World(ctx context.Context, shape Shape) (*gtap.Base, error) { return invent(ctx, shape, false) }

// invent makes a world. In the later one, Country has grown and changed its structure.
func invent(ctx context.Context, shape Shape, later bool) (*gtap.Base, error) {
	v := inventor{Base: gtap.NewBase(gtap.V7, shape.sets()), random: rand.New(rand.NewPCG(shape.Seed, 0))}
	v.sectors = sectorsOf(v.Commodities)
	for r := range v.Regions {
		// Sizes fall from USD 15 trillion to a few billion, as real ones do.
		if v.gdp = append(v.gdp, 1.5e7*math.Pow(float64(r), -1.55)*v.noise(0.2)); r == 0 {
			v.gdp[r] = 6e4
		}
	}
	for r := range v.Regions {
		v.drawEconomy(r)
	}
	v.drawRoutes()
	if later {
		v.age(rand.New(rand.NewPCG(shape.Seed, 1)))
	}
	v.scaleUp()
	v.Files.Parameters = v.parameters()
	world, err := globalfit.Graft(ctx, v.WithTaxHeaders(), nil)
	if err != nil {
		return nil, err
	}
	return world.Base, nil
}

func (s Shape) sets() gtap.Sets {
	codes := s.Sectors.Codes()
	sets := gtap.Sets{
		Commodities: codes, Activities: codes, Margins: []int{codes.Index("otp"), codes.Index("wtp"), codes.Index("atp")},
		Factors: gtap.Names{"Land", "UnSkLab", "SkLab", "Capital", "NatRes"},
	}
	if s.Sectors == sectors.GTAP65 {
		sets.Factors = gtap.Names{"Land", "tech_aspros", "clerks", "service_shop", "off_mgr_pros", "ag_othlowsk", "Capital", "NatlRes"}
	}
	names := []string{Country, "Norland", "Eastmark", "Westreach", "Sunhaven", "Highvale", "Lakeland", "RestOfSouth"}
	for r := range s.Regions {
		if r < len(names) {
			sets.Regions = append(sets.Regions, names[r])
		} else {
			sets.Regions = append(sets.Regions, fmt.Sprintf("r%03d", r+1))
		}
	}
	return sets
}

func (v *inventor) noise(spread float64) float64 { return math.Exp(spread * v.random.NormFloat64()) }

// rough is noise under which one cell in eight is next to nothing, as in GTAP's own data.
func (v *inventor) rough(spread float64) float64 {
	if v.random.IntN(8) == 0 {
		return math.Pow(10, -2-7*v.random.Float64())
	}
	return v.noise(spread)
}

// drawEconomy sets each activity's inputs per dollar of costs, and final demand in dollars.
func (v *inventor) drawEconomy(r int) {
	e, n := &v.Economies[r], len(v.sectors)
	openness, taxLevel := make([]float64, n), v.noise(0.3)
	for i, s := range v.sectors {
		openness[i] = s.traded / (1 - s.traded) * v.noise(0.5) * math.Pow(v.gdp[r]/1e6, -0.12)
	}
	for u := range v.Users() {
		total, rate := v.gdp[r]*[]float64{0.22, 0.62, 0.16}[max(u-n, 0)], []float64{0.03, 0.09, 0.005}[max(u-n, 0)]
		if u < n {
			total, rate = 1-v.drawFactors(e, u), 0.02
		}
		weights := v.demand(u)
		for i, w := range weights {
			odds := openness[i] * v.noise(0.5)
			paid, tax := total*w/gtap.Sum(weights), rate*taxLevel*v.noise(0.5)
			for o, share := range []float64{1 / (1 + odds), odds / (1 + odds)} {
				e.Purchases[o].Basic[i][u], e.Purchases[o].Tax[i][u] = share*paid/(1+tax), share*paid*tax/(1+tax)
			}
		}
	}
	for a, s := range v.sectors {
		rate := 0.015 * v.noise(0.6)
		if s.class <= livestock {
			rate = -rate
		}
		e.Make.Basic[a][a], e.Make.Tax[a][a] = 1+rate, rate
	}
	e.Population = v.gdp[r] / (9000 * v.noise(0.5))
}

// demand returns a user's weights on the commodities.
func (v *inventor) demand(u int) []float64 {
	weights := make([]float64, len(v.sectors))
	for i, s := range v.sectors {
		code, w := v.Commodities[i], s.size*v.noise(0.25)
		public := code == "osg" || code == "edu" || code == "hht"
		switch {
		case u < len(v.sectors) && s.buyer == v.Commodities[u] && code != "nmm" && code != "tex":
			w *= 900 / v.sectors[u].size * math.Sqrt(v.sectors[u].size/s.size) / 4
		case u < len(v.sectors):
			if w *= affinity[s.class][v.sectors[u].class] * v.rough(0.7); public || code == "dwe" || code == "cns" || s.buyer != "" && s.class < food {
				w *= 0.08
			}
		case u == v.Investment() && code == "cns":
			w *= 2
		case u == v.Investment():
			w *= invested[s.class]
		case u == v.Households():
			if w *= consumed[s.class]; code == "cns" || code == "obs" || public || s.buyer != "" || code == "nfm" || code == "i_s" {
				w *= 0.15
			}
		case !public:
			w *= 0.01 * v.rough(0.5)
		}
		weights[i] = w
	}
	return weights
}

// drawFactors sets an activity's factor payments per dollar of costs, and returns their sum.
func (v *inventor) drawFactors(e *gtap.Economy, a int) float64 {
	class, capital := v.sectors[a].class, v.Capital()
	added := min(valueAdded[class]*v.noise(0.1), 0.85)
	weights := make([]float64, len(v.Factors))
	for f := 1; f < capital; f++ {
		weights[f] = wageShare[class] * v.noise(0.3) / float64(capital-1)
	}
	switch weights[capital] = 1 - wageShare[class]; {
	case class <= livestock:
		weights[0], weights[capital] = 0.3*v.noise(0.2), 0.25
	case class == extraction:
		weights[capital+1], weights[capital] = 0.28*v.noise(0.2), 0.5
	}
	for f, w := range weights {
		paid, tax, income := added*w/gtap.Sum(weights), 0.015*v.noise(0.2), 0.07
		if f > 0 && f < capital {
			tax, income = 0.1*v.noise(0.1), 0.13
		}
		e.FactorUse.Basic[f][a], e.FactorUse.Tax[f][a] = paid/(1+tax), paid*tax/(1+tax)
		e.IncomeTax[f][a] = income * e.FactorUse.Basic[f][a]
	}
	return added
}

// drawRoutes sets each route per dollar of its destination's imports, by gravity.
func (v *inventor) drawRoutes() {
	regions := len(v.Regions)
	nearness, advantage := gtap.NewMatrix(regions, regions), gtap.NewMatrix(regions, len(v.sectors))
	for s := range regions {
		for c, sector := range v.sectors {
			advantage[s][c] = math.Pow(v.gdp[s], 0.96) * v.noise(0.8-0.06*float64(sector.class))
		}
		for d := range s {
			nearness[s][d] = v.noise(0.5)
			nearness[d][s] = nearness[s][d]
		}
	}
	for d := range regions {
		for c, sector := range v.sectors {
			weights, tariff := make([]float64, regions), 0.05*v.noise(0.6)
			for s := range weights {
				weights[s] = advantage[s][c] * nearness[s][d] * v.rough(0.4)
			}
			total := gtap.Sum(weights)
			for s, w := range weights {
				route := &v.Routes[s][d]
				route.Basic[c] = 1
				if sector.class < utilities {
					route.ExportTax[c] = 0.004 * v.noise(0.5)
					for m := range route.Freight {
						route.Freight[m][c] = 0.015 * v.noise(0.4)
					}
					if nearness[s][d] < 1.3 { // near neighbours trade free of duty
						route.Tariff[c] = tariff * route.CIF(c)
					}
				}
				route.Scale(c, w/total/(route.CIF(c)+route.Tariff[c]))
			}
		}
	}
}

// age has Country grow by about half, with other tastes and techniques.
func (v *inventor) age(random *rand.Rand) {
	e := &v.Economies[0]
	for u := range v.Users() {
		before := e.Spending(u)
		for i := range v.sectors {
			change := math.Exp(0.3 * random.NormFloat64())
			for _, p := range e.Purchases {
				p.Basic[i][u], p.Tax[i][u] = change*p.Basic[i][u], 1.2*change*p.Tax[i][u]
			}
		}
		scale := before / e.Spending(u)
		if u >= len(v.sectors) {
			scale *= []float64{1.7, 1.45, 1.55}[u-len(v.sectors)]
		}
		for _, p := range e.Purchases {
			for i := range v.sectors {
				p.Basic[i][u], p.Tax[i][u] = scale*p.Basic[i][u], scale*p.Tax[i][u]
			}
		}
	}
	for c := range v.sectors {
		growth := 1.35 * math.Exp(0.3*random.NormFloat64())
		for d := range v.Regions {
			v.Routes[0][d].Scale(c, growth)
		}
	}
}
