package example

import (
	"math"
	"slices"

	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/gtap/har"
)

// scaleUp turns coefficients into flows, at the outputs that final demand calls for.
func (v *inventor) scaleUp() {
	const rounds = 40 // of the Leontief series; the re-fit closes what is left
	regions, n := len(v.Regions), len(v.sectors)
	level, imports := gtap.NewMatrix(regions, n), gtap.NewMatrix(regions, n)
	for range rounds {
		level = v.levels(level, imports)
	}
	for r := range v.Economies {
		e := &v.Economies[r]
		for _, m := range []gtap.Matrix{
			e.Purchases[gtap.Domestic].Basic, e.Purchases[gtap.Domestic].Tax, e.Purchases[gtap.Imported].Basic, e.Purchases[gtap.Imported].Tax,
			e.FactorUse.Basic, e.FactorUse.Tax, e.IncomeTax, e.Make.Basic, e.Make.Tax,
		} {
			for _, row := range m {
				for a, x := range level[r] {
					row[a] *= x
				}
			}
		}
		for s := range v.Regions {
			for c, x := range imports[r] {
				v.Routes[s][r].Scale(c, x)
			}
		}
		e.Depreciation = 0.3 * e.FactorUse.Basic.RowSum(v.Capital())
		e.CapitalStock = 25 * e.Depreciation
	}
}

// levels returns the activity levels that meet the demand which the given ones
// create, and sets the imports and margin supply that go with them.
func (v *inventor) levels(level, imports gtap.Matrix) gtap.Matrix {
	sales, freight := gtap.NewMatrix(len(level), level.Columns()), make([]float64, len(v.Margins))
	for r := range v.Economies {
		users := slices.Concat(level[r], []float64{1, 1, 1})
		for c := range v.sectors {
			imports[r][c] = 0
			for u, x := range users {
				sales[r][c] += x * v.Economies[r].Purchases[gtap.Domestic].Basic[c][u]
				imports[r][c] += x * v.Economies[r].Purchases[gtap.Imported].Basic[c][u]
			}
		}
		for s := range v.Regions {
			route := &v.Routes[s][r]
			for c, x := range imports[r] {
				sales[s][c] += x * route.Basic[c]
				for m := range freight {
					freight[m] += x * route.Freight[m][c]
				}
			}
		}
	}
	for r := range v.Economies {
		e := &v.Economies[r]
		for m, c := range v.Margins {
			e.MarginSupply[m] = freight[m] * v.gdp[r] / gtap.Sum(v.gdp)
			sales[r][c] += e.MarginSupply[m]
		}
		for c := range v.sectors {
			sales[r][c] /= e.Make.Basic[c][c]
		}
	}
	return sales
}

// parameters invents the elasticities that the v7 model reads.
func (v *inventor) parameters() har.File {
	regions, commodities, activities := har.Set("REG", v.Regions), har.Set("COMM", v.Commodities), har.Set("ACTS", v.Activities)
	factors := har.Set("ENDW", v.Factors)
	version := har.NewReals("DVER", "Format of GTAP data")
	version.Values[0] = 6
	file := har.File{version, {Name: "RDLT", LongName: "Rule for allocating investment", Type: har.Integers, Dims: []har.Dim{{Size: 1}, {Size: 1}}, Ints: []int32{1}}}
	add := func(name, coefficient string, value func(i, j int) float64, dims ...har.Dim) {
		h := har.NewReals(name, "Invented values of "+coefficient, dims...)
		h.Coefficient = coefficient
		for at := range h.Values {
			h.Values[at] = float32(value(at%dims[0].Size, at/dims[0].Size))
		}
		file = append(file, h)
	}
	constant := func(x float64) func(int, int) float64 { return func(int, int) float64 { return x } }
	byClass := func(times float64, values [classes]float64) func(int, int) float64 {
		return func(i, _ int) float64 { return times * values[v.sectors[i].class] }
	}
	armington := [classes]float64{2.6, 2, 4.5, 2.4, 3.2, 3.8, 2.2, 1.9}
	add("ESBD", "ESUBD", byClass(1, armington), commodities, regions)
	add("ESBM", "ESUBM", byClass(2, armington), commodities, regions)
	add("ESBV", "ESUBVA", byClass(1, [classes]float64{.25, .25, .2, 1.1, 1.25, 1.25, 1.35, 1.35}), activities, regions)
	add("INCP", "INCPAR", byClass(1, [classes]float64{.4, .7, .8, .7, .9, 1, 1, 1.15}), commodities, regions)
	add("SUBP", "SUBPAR", byClass(1, [classes]float64{.85, .7, .65, .7, .6, .55, .55, .5}), commodities, regions)
	add("ESBT", "ESUBT", constant(0), activities, regions)
	add("ESBC", "ESUBC", constant(0), activities, regions)
	add("ETRQ", "ETRAQ", constant(-5), activities, regions)
	add("ESBQ", "ESUBQ", constant(0), commodities, regions)
	add("ESBG", "ESUBG", constant(1), regions)
	add("ESBI", "ESUBI", constant(0), regions)
	add("ESBS", "ESUBS", constant(1), har.Set("MARG", v.Commodities.Pick(v.Margins)))
	add("RFLX", "RORFLEX", constant(10), regions)
	mobility := slices.Concat([]int{1}, make([]int, len(v.Factors)-2), []int{2}) // land is sluggish, resources are fixed
	add("ETRE", "ETRAE", func(f, _ int) float64 { return []float64{0, -1, -0.001}[mobility[f]] }, factors, regions)
	add("EFLG", "ENDOWFLAG", func(f, kind int) float64 { return math.Max(1-math.Abs(float64(mobility[f]-kind)), 0) },
		factors, har.Set("ENDWT", []string{"mobile", "sluggish", "fixed"}))
	return file
}
