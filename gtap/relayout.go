package gtap

import (
	"cmp"
	"slices"
	"strings"

	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/gtap/har"
)

// converter carries a base's files over to the other layout.
type converter struct {
	old, out *Base
	notes    audit.Notes
}

// InLayout returns the base in a layout, with its parameters, sets and satellites.
// The notes say what the layout cannot hold. Only a diagonal make matrix has a form in v6.2.
func (b *Base) InLayout(l Layout) (*Base, audit.Notes, error) {
	if l == b.Layout {
		return b, nil, nil
	}
	c := converter{old: b.Standard()}
	if b.Institutions != nil {
		c.notes.Addf(audit.Warning, "households-merged", string(l), "this layout has no households, so they and their own factors were added up, and transfers left out")
	}
	c.out = c.old.Fork()
	c.out.Layout, c.out.Files = l, Files{Paths: b.Files.Paths}
	if l == V6 {
		if err := c.checkV6(); err != nil {
			return nil, nil, err
		}
	}
	files := c.old.carried()
	c.out.Files.Data = c.data(files.Data)
	for _, f := range files.Satellites {
		c.out.Files.Satellites = append(c.out.Files.Satellites, File{f.Name, c.renamed(c.quantities(f.Headers))})
	}
	kinds := c.mobility()
	c.out.Files.Parameters, c.out.Files.Sets = c.renamed(c.parameters(files.Parameters, kinds)), c.sets(files.Sets, kinds)
	c.out.stored = c.out.Fork()
	c.notes.Addf(audit.Info, "layout-converted", string(l), "the base was converted from layout %s", b.Layout)
	return c.out.WithTaxHeaders(), c.notes, nil
}

func (c *converter) checkV6() error {
	b := c.old
	const hint = "keep the base in layout v7, or aggregate it until each activity makes one commodity"
	if !b.Activities.Equal(b.Commodities) {
		return audit.Dataf("needs-v7", "the base", "its activities are not its commodities, which layout v6.2 cannot hold").Advise(hint)
	}
	uneven := 0.0
	for r := range b.Economies {
		e := &b.Economies[r]
		for i, row := range e.Make.Basic {
			for a, v := range row {
				if a != i && v != 0 {
					return audit.Dataf("needs-v7", "MAKB("+b.Commodities[i]+","+b.Activities[a]+","+b.Regions[r]+")", "an activity makes %s of another commodity, which layout v6.2 cannot hold", audit.Number(v)).Advise(hint)
				}
			}
		}
		for f, taxes := range e.IncomeTax {
			rate := Ratio(Sum(taxes), e.FactorUse.Basic.RowSum(f), 0)
			for a, tax := range taxes {
				uneven += max(tax-rate*e.FactorUse.Basic[f][a], 0)
			}
		}
	}
	if uneven > 1e-6*b.World().IncomeTax.Sum()+trifle {
		c.notes.Addf(audit.Warning, "income-tax-evened", "EVOA", "v6.2 has one rate of income tax for each factor, so %s of that tax moved between activities", audit.Number(uneven)).Sized(uneven)
	}
	return nil
}

// data leaves out what is derived anew, and converts the rest.
func (c *converter) data(file har.File) (out har.File) {
	for _, h := range c.quantities(file) {
		name := strings.ToUpper(h.Name)
		switch {
		case c.old.Layout.isFlow(name), Names{"ISEP", "CSEP", "OSEP", "PTAX", "TVOM"}.Index(name) >= 0:
			continue
		case name == "VTSS", name == "VMTS":
			h = named(h, c.out.Layout.choose("VTSS", "VMTS"))
		case name == "FTRV", name == "FBEP":
			if s := c.old.shaped(file, name, factorAxis, activityAxis, regionAxis); s != nil {
				h = c.array(h, []axis{factorAxis, activityAxis, regionAxis}, func(p place) float64 {
					if v := s.at(p); name == "FBEP" && (v > 0) != (c.out.Layout == V6) {
						return -v
					}
					return s.at(p)
				})
			}
		}
		out = append(out, h)
	}
	return c.renamed(out)
}

func named(h *har.Header, name string) *har.Header {
	out := *h
	out.Name, out.Coefficient = name, name
	return &out
}

// array returns a header like h over axes of the new layout.
func (c *converter) array(h *har.Header, axes []axis, value func(p place) float64) *har.Header {
	return derivation{har.Header{Name: h.Name, LongName: h.LongName, Coefficient: h.Coefficient, Type: har.Reals, Dims: c.out.dims(axes)}, value}.header()
}

// quantities renames energy and emissions, and moves investment's between the firms' last column and a header of its own.
func (c *converter) quantities(file har.File) (out har.File) {
	for _, h := range file {
		q, parts := c.old.quantity(h), quantityNames.FindStringSubmatch(strings.ToUpper(h.Name))
		if q == nil || parts == nil {
			out = append(out, h)
			continue
		}
		stem, investment := parts[1]+parts[2], c.old.Investment()
		if parts[2] != "D" && parts[1] != "CO" {
			stem = parts[1] + c.out.Layout.choose("I", "M")
		}
		over := func(user string, dims []har.Dim, value func(p place) float64) {
			template := *named(h, stem+user)
			template.Dims = append([]har.Dim{h.Dims[0]}, dims...)
			if user != parts[3] {
				template.LongName = "As " + stem + parts[3] + ", for investment"
			}
			out = append(out, derivation{template, value}.header())
		}
		switch {
		case parts[3] == "F":
			own := c.old.shaped(file, parts[1]+parts[2]+"I", kindAxis, regionAxis)
			over("F", c.out.dims([]axis{activityAxis, regionAxis}), func(p place) float64 {
				if p.j == investment && own != nil && own.Dims[0].Size == h.Dims[0].Size {
					return own.at(place{i: p.i, j: p.k})
				}
				return q.at(p)
			})
			if c.out.Layout == V7 && own == nil {
				over("I", c.out.dims([]axis{regionAxis}), func(p place) float64 { return q.at(place{i: p.i, j: investment, k: p.j}) })
			}
		case parts[3] != "I" || c.out.Layout == V7 || file.Find(parts[1]+parts[2]+"F") == nil:
			out = append(out, named(h, stem+parts[3]))
		}
	}
	return out
}

// renamed gives a file the new layout's names of sets, and its version.
func (c *converter) renamed(file har.File) har.File {
	names := map[string]string{}
	for _, a := range []axis{commodityAxis, factorAxis, marginAxis} {
		names[c.old.dim(a).Set] = c.out.dim(a).Set
	}
	file = slices.Clone(file)
	for k, h := range file {
		out := *h
		out.Dims = slices.Clone(h.Dims)
		for n, d := range out.Dims {
			out.Dims[n].Set = cmp.Or(names[strings.ToUpper(d.Set)], d.Set)
		}
		if file[k] = &out; strings.EqualFold(h.Name, "DVER") {
			file[k] = c.out.versionHeader()
		}
	}
	return file
}

// sets replaces the old layout's lists with the new one's, and keeps all others.
func (c *converter) sets(file har.File, mobility []int) har.File {
	old := c.old.standardSets()
	file = slices.DeleteFunc(slices.Clone(file), func(h *har.Header) bool { return old.Find(h.Name) != nil })
	for k, h := range file {
		for _, kind := range setKinds() {
			if v6, v7, _ := kind.aggregationHeaders(); strings.EqualFold(h.Name, c.old.Layout.choose(v6, v7)) && file.Find(c.out.Layout.choose(v6, v7)) == nil {
				file[k] = named(h, c.out.Layout.choose(v6, v7))
			}
		}
	}
	if file = c.out.standardSets().With(file...).With(c.out.standardSets()...); c.out.Layout == V6 {
		return file
	}
	kinds := c.old.FactorKinds()
	subset := func(name, what string, has func(f int) bool) {
		file = file.With(har.NewStrings(name, "Set ENDW"+name[3:]+" "+what+" endowments", c.out.Factors.where(has)))
	}
	for kind, name := range []string{"ENDM", "ENDS", "ENDF"} {
		subset(name, mobilityNames()[kind], func(f int) bool { return mobility[f] == kind })
	}
	subset("ENDC", "capital", func(f int) bool { return f == c.out.Capital() })
	subset("ENDL", "labour", func(f int) bool { return kinds[f] == Labour })
	return file.With(har.NewStrings("ENDT", "Set ENDWT kinds of mobility", mobilityNames()))
}
