package gtap

import (
	"cmp"
	"math"
	"slices"

	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/gtap/har"
)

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
		files.Parameters = files.Parameters.With(withSluggish(*h, kinds))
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
			members := factors.where(func(f int) bool { return kinds[f] == kind })
			files.Sets = files.Sets.With(har.NewStrings(h.Name, h.LongName, members))
		}
	}
	return files
}

// withSluggish fills the header SLUG, which has a 1 for each factor that is not mobile.
func withSluggish(h har.Header, kinds []int) *har.Header {
	h.Dims, h.Ints = []har.Dim{{Size: len(kinds)}, {Size: 1}}, nil
	for _, kind := range kinds {
		h.Ints = append(h.Ints, int32(min(kind, sluggish)))
	}
	return &h
}
