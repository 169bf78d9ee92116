package gtap

import (
	"math"
	"slices"
	"strings"

	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/gtap/har"
)

// weighing is how GTAPAgg averages a parameter: by a flow of each member of its
// first set, added up over the world or over the regions that are merged.
type weighing struct {
	flow  func(c *Country, i int) float64
	world bool
}

func weighingOf(name string) (weighing, bool) {
	paid := func(t Taxed, i int) float64 { return t.Basic.RowSum(i) + t.Tax.RowSum(i) }
	imports := func(c *Country, i int) float64 { return paid(c.Purchases[Imported], i) }
	purchases := func(c *Country, i int) float64 { return paid(c.Purchases[Domestic], i) + imports(c, i) }
	inputs := func(c *Country, a int) float64 { return c.Spending(a) }
	factors := func(c *Country, a int) float64 {
		if a == c.Investment() {
			return 0
		}
		return c.FactorUse.PaidBy(a)
	}
	consumption := func(c *Country, i int) float64 {
		return c.Purchases[Domestic].Paid(i, c.Households()) + c.Purchases[Imported].Paid(i, c.Households())
	}
	w, ok := map[string]weighing{
		"ESBD": {purchases, true}, "ESBM": {imports, true}, "ESBV": {factors, true}, "ESBT": {inputs, true}, "ESBC": {inputs, true},
		"SBDR": {purchases, false}, "SBMR": {imports, false}, "SBVR": {factors, false}, "SBTR": {inputs, false}, "SBCR": {inputs, false},
		"INCP": {consumption, false}, "SUBP": {consumption, false},
		"ETRQ": {func(c *Country, a int) float64 { return c.Make.Basic.ColumnSum(min(a, len(c.Activities)-1)) }, true},
		"ESBQ": {func(c *Country, i int) float64 { return c.Make.Basic.RowSum(i) }, true},
		"ETRE": {func(c *Country, f int) float64 { return paid(c.FactorUse, f) }, true},
	}[strings.ToUpper(name)]
	return w, ok
}

// parameter averages a parameter. One without a known weight gets a plain mean.
func (r *reshaper) parameter(h *har.Header) *har.Header {
	w, ok := weighingOf(h.Name)
	if !ok || !r.weighable(h) {
		merged := slices.ContainsFunc(h.Dims, func(d har.Dim) bool { m, _ := r.members(d); return len(m.From) < d.Size })
		if merged && (Names{"RFLX", "DPSM", "EFLG", "ESBG", "ESBI", "ESBS"}).Index(h.Name) < 0 {
			r.notes.Addf(audit.Warning, "parameter-averaged", h.Name, "GTAPAgg's weights for this parameter are not known, so merged members get a plain mean")
		}
		return r.summed(h, func(place) float64 { return 1 })
	}
	if r.countries == nil {
		r.countries = r.old.Countries()
	}
	flows := NewMatrix(h.Dims[0].Size, len(r.countries))
	for i := range flows {
		for k, c := range r.countries {
			flows[i][k] = max(w.flow(c, i), math.SmallestNonzeroFloat32)
		}
	}
	group, world := r.shape.Regions.to(len(r.countries)), make([]float64, len(flows))
	for i := range world {
		world[i] = flows.RowSum(i)
	}
	return r.summed(h, func(p place) float64 {
		switch {
		case len(h.Dims) == 1:
			return world[p.i]
		case !w.world:
			return flows[p.i][p.j]
		}
		merged := 0.0
		for _, k := range r.shape.Regions.From[group[p.j][0]] {
			merged += flows[p.i][k]
		}
		return world[p.i] * flows[p.i][p.j] / merged
	})
}

// weighable reports whether a parameter runs over the set that its weights do, and perhaps the regions.
func (r *reshaper) weighable(h *har.Header) bool {
	first := commodityAxis
	if name := strings.ToUpper(h.Name); name == "ETRE" {
		first = factorAxis
	} else if (Names{"ESBV", "ESBT", "ESBC", "SBVR", "SBTR", "SBCR", "ETRQ"}).Index(name) >= 0 {
		first = activityAxis
	}
	return r.old.shaped(har.File{h}, h.Name, first) != nil || r.old.shaped(har.File{h}, h.Name, first, regionAxis) != nil
}
