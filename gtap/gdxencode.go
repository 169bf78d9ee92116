package gtap

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/gtap/gdx"
	"github.com/samgraft/samgraft/gtap/har"
)

// GDXName returns the name of a file's GDX form.
func (f File) GDXName() string { return strings.TrimSuffix(f.Name, path.Ext(f.Name)) + ".gdx" }

// WriteGDX writes one of the base's files as GTAP's own GDX files have it: a
// parameter is named after its header and omits zeros, and a set has its set's
// name. Mappings, which GTAP's files lack, are sets of pairs.
func (b *Base) WriteGDX(w io.Writer, file File) error {
	e := &exporter{base: b, source: file.Headers}
	err := e.fill(slices.DeleteFunc(slices.Clone(file.Headers), isProgramStamp))
	if err == nil {
		err = e.out.Encode(w)
	}
	if err != nil {
		return audit.Usagef(file.GDXName(), "%v", err).Advise("if the fault is in the base, correct it in " + file.Name)
	}
	return nil
}

type exporter struct {
	base   *Base
	source har.File
	out    gdx.File
}

func (e *exporter) fill(headers har.File) error {
	// Where two orders of labels disagree, that of the arrays is kept, and then the
	// shorter list's. They do: omn and isr are both standard sectors and standard regions.
	var orders [][]string
	for _, h := range slices.SortedStableFunc(slices.Values(headers), func(a, b *har.Header) int { return len(a.Strings) - len(b.Strings) }) {
		if h.Type != har.Strings && h.Type != har.Integers && !h.IsReal() {
			return fmt.Errorf("header %s has type %s, which has no form in GDX", h.Name, h.Type)
		}
		for _, dim := range e.dims(h) {
			if !slices.ContainsFunc(orders, func(known []string) bool { return slices.Equal(known, dim.Labels) }) {
				orders = append(orders, dim.Labels)
			}
		}
	}
	e.out.AddSet(globalSet, "Complete list of ordered set elements", gdx.Order(orders...), nil)
	for _, h := range headers {
		if h.Type == har.Strings && e.mapped(h) == nil {
			e.list(h)
		}
	}
	for _, h := range headers {
		if from := e.mapped(h); from != nil {
			e.pairs(h, from)
		} else if h.Type != har.Strings {
			if err := e.parameter(h); err != nil {
				return err
			}
		}
	}
	return nil
}

// isSet reports whether strings can be the members of a set.
func isSet(list []string) bool {
	var f gdx.File
	f.Intern(list...)
	return len(f.Labels) == len(list) && allLabels(list)
}

func allLabels(list []string) bool {
	return !slices.ContainsFunc(list, func(s string) bool { return !gdx.IsLabel(s) })
}

func numbered(n int) har.Dim {
	labels := make([]string, n)
	for k := range labels {
		labels[k] = strconv.Itoa(k + 1)
	}
	return har.Set("N"+strconv.Itoa(n), labels)
}

// mapped returns the header whose members a mapping header maps, or nil.
func (e *exporter) mapped(h *har.Header) *har.Header {
	from := e.source.Find(mappedFrom(h.Name)...)
	if h.Type != har.Strings || from == nil || len(from.Strings) != len(h.Strings) || !isSet(from.Strings) || !allLabels(h.Strings) {
		return nil
	}
	return from
}

// isSwitch reports whether a header is one of the model's two integer parameters, in its usual shape.
func (e *exporter) isSwitch(h *har.Header) bool {
	return h.Type == har.Integers && (strings.EqualFold(h.Name, "RDLT") && h.Cells() == 1 ||
		strings.EqualFold(h.Name, "SLUG") && h.Cells() == len(e.base.Factors))
}

// dims returns the sets that a header needs, with numbers where it has no labels.
func (e *exporter) dims(h *har.Header) []har.Dim {
	switch {
	case e.mapped(h) != nil:
		var targets gdx.File
		targets.Intern(h.Strings...)
		return []har.Dim{har.Set("", targets.Labels)}
	case h.Type == har.Strings && isSet(h.Strings) && mappedFrom(h.Name) == nil:
		return []har.Dim{har.Set("", h.Strings)}
	case h.Type == har.Strings:
		return []har.Dim{numbered(len(h.Strings))}
	case e.isSwitch(h) && strings.EqualFold(h.Name, "RDLT"), h.Type == har.Reals && len(h.Dims) == 1 && h.Cells() == 1 && h.Dims[0].Labels == nil:
		return nil
	case e.isSwitch(h):
		return []har.Dim{e.base.dim(factorAxis)}
	}
	dims := slices.Clone(h.Dims)
	for i, dim := range dims {
		if dim.Labels == nil {
			dims[i] = numbered(dim.Size)
		}
	}
	return dims
}

// free returns a symbol's name that is not yet taken.
func (e *exporter) free(name string) string {
	name = gdx.Identifier(name)
	free := name
	for k := 2; e.out.Find(free) != nil; k++ {
		free = name + "_" + strconv.Itoa(k)
	}
	return free
}

func describe(h *har.Header, sets []string, kind har.Type) string {
	return strings.TrimSpace(fmt.Sprintf("%s [[%-4s:%s]] %s", h.LongName, h.Name, strings.Join(sets, "*"), kind))
}

// list writes strings as a set or, if they cannot be one, as the texts of numbered lines.
func (e *exporter) list(h *har.Header) {
	name := h.Name
	if words := strings.Fields(h.LongName); len(words) > 1 && words[0] == "Set" && e.out.Find(words[1]) == nil {
		name = words[1]
	}
	if dim := e.dims(h)[0]; dim.Set == "" {
		e.out.AddSet(e.free(name), describe(h, nil, ""), h.Strings, nil)
	} else {
		e.out.AddSet(e.free(name), describe(h, nil, har.Strings), dim.Labels, h.Strings)
	}
}

func (e *exporter) pairs(h, from *har.Header) {
	s := &gdx.Symbol{Name: e.free(h.Name), Text: describe(h, nil, ""), Kind: gdx.Set, Rank: 2}
	for k, member := range from.Strings {
		s.Add(0, e.out.Intern(member, h.Strings[k])...)
	}
	e.out.Symbols = append(e.out.Symbols, s)
}

// domain returns the name of the set for a dimension, which it adds if need be.
func (e *exporter) domain(dim har.Dim) string {
	stem := gdx.Identifier(cmp.Or(dim.Set, "ELEMENT"))
	for name, k := stem, 2; ; name, k = stem+"_"+strconv.Itoa(k), k+1 {
		s := e.out.Find(name)
		if s == nil {
			return e.out.AddSet(name, "", dim.Labels, nil).Name
		} else if s.Kind == gdx.Set && s.Rank == 1 && Names(e.out.Members(s)).Equal(dim.Labels) {
			return s.Name
		}
	}
}

func (e *exporter) parameter(h *har.Header) error {
	dims := e.dims(h)
	s := &gdx.Symbol{Kind: gdx.Parameter, Rank: len(dims)}
	labels := make([][]int32, len(dims))
	for i, dim := range dims {
		s.Domain, labels[i] = append(s.Domain, e.domain(dim)), e.out.Intern(dim.Labels...)
	}
	kind := h.Type
	if kind == har.Reals || e.isSwitch(h) {
		kind = ""
	}
	s.Name, s.Text = e.free(h.Name), describe(h, s.Domain, kind)
	e.out.Symbols = append(e.out.Symbols, s)
	key := make([]int32, len(dims))
	put := func(at int, v float64) {
		if v == 0 && len(dims) > 0 {
			return
		}
		for i, dim := range dims {
			key[i], at = labels[i][at%dim.Size], at/dim.Size
		}
		if v == 0 {
			v = math.Abs(v) // minus zero would be EPS
		}
		s.Add(v, key...)
	}
	for at, v := range h.Ints {
		put(at, float64(v))
	}
	for at, v := range h.Values {
		if h.Sparse {
			at = int(h.Positions[at])
		}
		put(at, float64(v))
	}
	for k := range s.Values {
		if _, err := e.out.Number(s, k); err != nil {
			return err
		}
	}
	return nil
}
