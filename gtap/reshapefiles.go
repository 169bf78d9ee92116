package gtap

import (
	"slices"
	"strings"

	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/gtap/har"
)

// reshaper carries a base's files over to new sets.
type reshaper struct {
	old, out *Base
	shape    Shape
	notes    audit.Notes
	// countries are the old regions, for weighing parameters.
	countries []*Country
}

func (r *reshaper) files() Files {
	files := r.old.carried()
	known := r.old.KnownHeaders()
	files.Data = r.file(DataFile, files.Data, func(h *har.Header) *har.Header {
		switch {
		case strings.EqualFold(h.Name, "DPSM"):
			return r.parameter(h)
		case known.Index(h.Name) >= 0 && r.old.Layout.fromFlowsAlone(h.Name): // it needs only its shape
			return r.emptied(h)
		case known.Index(h.Name) >= 0 || r.old.quantity(h) != nil:
			return r.summed(h, nil)
		}
		return nil
	})
	files.Parameters = r.file(ParametersFile, files.Parameters, r.parameter)
	files.Satellites = slices.Clone(files.Satellites)
	for k, f := range files.Satellites {
		files.Satellites[k].Headers = r.file(f.Name, f.Headers, func(h *har.Header) *har.Header {
			if r.old.quantity(h) == nil {
				return nil
			}
			return r.summed(h, nil)
		})
	}
	if files.Sets == nil {
		files.Sets = r.old.standardSets()
	}
	files.Sets = r.file(SetsFile, files.Sets, func(*har.Header) *har.Header { return nil })
	return r.withMobility(r.withAggregation(files))
}

func (l Layout) isFlow(name string) bool {
	return slices.ContainsFunc(l.flows(), func(f flow) bool { return strings.EqualFold(f.name, name) })
}

// file reshapes each header that runs over a set that changes, and leaves out
// with a warning those for which reshape returns nil.
func (r *reshaper) file(name string, file har.File, reshape func(*har.Header) *har.Header) har.File {
	var out har.File
	var lost []string
	for _, h := range file {
		reshaped := h
		switch {
		case h.Type == har.Strings:
			reshaped = r.list(h)
		case strings.EqualFold(h.Name, "SLUG"):
		case slices.ContainsFunc(h.Dims, func(d har.Dim) bool { _, changed := r.members(d); return changed }):
			if reshaped = reshape(h); reshaped == nil && h.IsReal() && allZero(h) {
				reshaped = r.emptied(h)
			}
		}
		if reshaped == nil {
			lost = append(lost, h.Name)
		} else {
			out = append(out, reshaped)
		}
	}
	if lost != nil {
		r.notes.Addf(audit.Warning, "headers-left-out", name, "these headers run over sets that have changed, and are left out because it is not known how they add up: %s", strings.Join(lost, ", ")).
			Advise("add them again yourself if your model reads them")
	}
	return out
}

// members returns what a dimension becomes, and whether that is a change.
func (r *reshaper) members(d har.Dim) (Members, bool) {
	old, labels, set := r.old, Names(d.Labels), strings.ToUpper(d.Set)
	var m Members
	switch {
	case len(labels) == 0:
		m = Same(make(Names, d.Size))
		m.Names = nil
		return m, false
	case labels.Equal(old.Regions):
		m = r.shape.Regions
	case labels.Equal(old.Commodities.Pick(old.Margins)) && strings.Contains(set, "MAR"):
		m, _ = r.shape.margins(&old.Sets)
	case labels.Equal(old.Activities) && (strings.Contains(set, "ACT") || !labels.Equal(old.Commodities)):
		m = r.shape.Activities
	case labels[:len(labels)-1].Equal(old.Activities) && old.Commodities.Index(labels[len(labels)-1]) < 0:
		m = r.shape.Activities.plus(len(old.Activities), labels[len(labels)-1])
	case old.Commodities.positions(labels) != nil:
		m, _ = r.shape.Commodities.within(old.Commodities.positions(labels))
	case old.Factors.positions(labels) != nil:
		m, _ = r.shape.Factors.within(old.Factors.positions(labels))
	default:
		return Same(labels), false
	}
	return m, !slices.Equal(m.Names, labels) || !slices.EqualFunc(m.From, Same(labels).From, slices.Equal[[]int])
}

// positions returns where each of some distinct labels is, or nil if one is not there.
func (n Names) positions(labels Names) []int {
	var at []int
	for _, label := range labels {
		i := n.Index(label)
		if i < 0 || slices.Contains(at, i) {
			return nil
		}
		at = append(at, i)
	}
	return at
}

// emptied returns a header of zeros on the new sets.
func (r *reshaper) emptied(h *har.Header) *har.Header {
	out := *h
	out.Dims, out.Values, out.Positions, out.Sparse = slices.Clone(h.Dims), nil, nil, true
	for k, d := range h.Dims {
		m, _ := r.members(d)
		out.Dims[k].Labels, out.Dims[k].Size = m.Names, len(m.From)
	}
	return &out
}

// summed adds up a header's cells or, given weights, averages them. It returns nil if it cannot.
func (r *reshaper) summed(h *har.Header, weight func(p place) float64) *har.Header {
	cells, err := h.Dense()
	if err != nil || len(h.Dims) > 4 {
		return nil
	}
	out := r.emptied(h)
	if allZero(h) {
		return out
	}
	to, strides := [4][][]int{{{0}}, {{0}}, {{0}}, {{0}}}, [5]int{1}
	for k, d := range h.Dims {
		m, _ := r.members(d)
		to[k], strides[k+1] = m.to(d.Size), strides[k]*len(m.From)
	}
	sums, weights := make([]float64, out.Cells()), []float64(nil)
	if weight != nil {
		weights = make([]float64, out.Cells())
	}
	eachCell(h.Dims, func(at int, p place) {
		w := 1.0
		if weight != nil {
			w = weight(p)
		}
		for _, l := range to[3][p.l] {
			for _, k := range to[2][p.k] {
				for _, j := range to[1][p.j] {
					for _, i := range to[0][p.i] {
						cell := i + j*strides[1] + k*strides[2] + l*strides[3]
						if sums[cell] += w * float64(cells[at]); weights != nil {
							weights[cell] += w
						}
					}
				}
			}
		}
	})
	out.Sparse, out.Values = false, make([]float32, len(sums))
	for at, v := range sums {
		if weights != nil {
			v = Ratio(v, weights[at], 0)
		}
		out.Values[at] = float32(v)
	}
	return out
}

// list returns a list of strings with its new members, if it is one of the sets or a part of one.
func (r *reshaper) list(h *har.Header) *har.Header {
	if slices.ContainsFunc(setKinds(), func(k SetKind) bool {
		v6, v7, targets := k.aggregationHeaders()
		return Names{v6, v7, targets}.Index(h.Name) >= 0
	}) ||
		(Names{splitStandard, splitTargets}).Index(h.Name) >= 0 {
		return h
	}
	m, changed := r.members(har.Set(h.Name, h.Strings))
	if !changed {
		return h
	}
	return har.NewStrings(h.Name, h.LongName, m.Names)
}

// withAggregation records where each standard member now is. Where there was no
// record, the old members are the standard ones.
func (r *reshaper) withAggregation(files Files) Files {
	b := *r.out
	b.Files = files
	margins, _ := r.shape.margins(&r.old.Sets)
	olds := []Names{r.old.Commodities, r.old.Activities, r.old.Regions, r.old.Factors, r.old.Commodities.Pick(r.old.Margins)}
	for k, m := range []Members{r.shape.Commodities, r.shape.Activities, r.shape.Regions, r.shape.Factors, margins} {
		standard, targets := r.old.Files.Aggregation(SetKind(k))
		if slices.Equal(m.Names, olds[k]) || SetKind(k) == ActivitySet && b.Layout == V6 && standard == nil {
			continue
		} else if standard == nil {
			standard, targets = olds[k], olds[k]
		}
		var members, holders Names
		to := m.to(len(olds[k]))
		for i, name := range standard {
			for at, n := olds[k].Index(targets[i]), 0; at >= 0 && n < len(to[at]); n++ {
				members, holders = append(members, name), append(holders, m.Names[to[at][n]])
			}
		}
		b = *b.WithAggregation(SetKind(k), members, holders)
	}
	return b.Files
}
