package gtap

import (
	"cmp"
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

// The columns of EFLG.
const (
	mobile = iota
	sluggish
	fixed
)

// statedMobility returns the column of EFLG that the parameters give each factor, or nil.
func (b *Base) statedMobility() []int {
	kinds := make([]int, len(b.Factors))
	if flags := b.shaped(b.Files.Parameters, "EFLG", factorAxis, kindAxis); flags != nil {
		eachCell(flags.Dims, func(at int, p place) {
			if flags.cells[at] != 0 {
				kinds[p.i] = min(p.j, fixed)
			}
		})
		return kinds
	}
	h := b.Files.Parameters.Find("SLUG")
	if h == nil || len(h.Ints) != len(kinds) {
		return nil
	}
	for f, v := range h.Ints {
		kinds[f] = min(int(max(v, 0)), sluggish)
	}
	return kinds
}

// mobilities returns the column of EFLG for each new factor, or nil if nothing says.
func (r *reshaper) mobilities() []int {
	old := r.old.statedMobility()
	if old == nil && r.shape.Mobility == nil {
		return nil
	} else if old == nil {
		old = make([]int, len(r.old.Factors))
	}
	world, kinds := r.old.World(), make([]int, len(r.shape.Factors.From))
	for f, from := range r.shape.Factors.From {
		kinds[f] = old[slices.MaxFunc(from, func(a, b int) int {
			return cmp.Compare(world.FactorUse.Basic.RowSum(a), world.FactorUse.Basic.RowSum(b))
		})]
		// A mapping file has no word for fixed: it calls such a factor sluggish, with next to no elasticity.
		const immobile = -0.01
		if m := r.shape.Mobility; m != nil && !m[f].Sluggish {
			kinds[f] = mobile
		} else if m != nil && (kinds[f] != fixed || m[f].Elasticity < immobile) {
			kinds[f] = sluggish
		} else if m == nil && slices.ContainsFunc(from, func(i int) bool { return old[i] != kinds[f] }) {
			r.notes.Addf(audit.Warning, "mobility-mixed", r.shape.Factors.Names[f], "its members are not all equally mobile, so it is as the largest of them").Advise("a .agg file can say otherwise")
		}
	}
	return kinds
}

// withMobility sets the flags, elasticities and subsets that say how factors move.
func (r *reshaper) withMobility(files Files) Files {
	kinds, factors := r.mobilities(), r.out.Factors
	if kinds == nil {
		return files
	}
	if h := files.Parameters.Find("SLUG"); h != nil {
		flags := *h
		flags.Dims, flags.Ints = []har.Dim{{Size: len(kinds)}, {Size: 1}}, nil
		for _, kind := range kinds {
			flags.Ints = append(flags.Ints, int32(min(kind, sluggish)))
		}
		files.Parameters = files.Parameters.With(&flags)
	}
	if s := r.out.shaped(files.Parameters, "EFLG", factorAxis, kindAxis); s != nil {
		files.Parameters = files.Parameters.With(derivation{*s.Header, func(p place) float64 { return 1 - min(math.Abs(float64(kinds[p.i]-p.j)), 1) }}.header())
	}
	if s := cmp.Or(r.out.shaped(files.Parameters, "ETRE", factorAxis), r.out.shaped(files.Parameters, "ETRE", factorAxis, regionAxis)); s != nil {
		files.Parameters = files.Parameters.With(derivation{*s.Header, func(p place) float64 {
			own := float64(s.cells[p.i+len(kinds)*p.j])
			if m := r.shape.Mobility; m != nil && m[p.i].Elasticity != 0 {
				return m[p.i].Elasticity
			} else if kinds[p.i] == sluggish && own >= 0 {
				return -1
			}
			return own
		}}.header())
	}
	for kind, name := range []string{"ENDM", "ENDS", "ENDF"} {
		if h := files.Sets.Find(name); h != nil && r.out.Layout == V7 {
			members := slices.DeleteFunc(slices.Clone(factors), func(f string) bool { return kinds[factors.Index(f)] != kind })
			files.Sets = files.Sets.With(har.NewStrings(h.Name, h.LongName, members))
		}
	}
	return files
}
