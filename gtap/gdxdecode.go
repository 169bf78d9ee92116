package gtap

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/gtap/gdx"
	"github.com/samgraft/samgraft/gtap/har"
)

const (
	// maxGDXCells bounds the arrays of a base once their zeros are filled in: 1 GiB.
	// A full release has about a quarter of that.
	maxGDXCells = 1 << 28
	// The most that a header array holds.
	maxHeaderRank, headerNameLength = 7, 4
)

// translator turns the symbols of a base's GDX files into headers.
type translator struct {
	files    []gdxFile // the data file first
	layout   Layout
	standard []standardHeader
	orders   map[string][]string
	cells    int
	records  int // of all the files
	notes    audit.Notes
}

func newTranslator(files []gdxFile) *translator {
	t := &translator{files: files, layout: V6, orders: map[string][]string{}}
	if files[0].Find("VDFB") != nil {
		t.layout = V7
	}
	for _, f := range files {
		for _, s := range f.Symbols {
			t.records += len(s.Values)
		}
	}
	t.standard = t.layout.standardHeaders()
	return t
}

// headers translates a file. A fault in a symbol that stands for a header is an
// error; any other symbol that does not fit a header is left out, with a warning.
func (t *translator) headers(f gdxFile) (har.File, error) {
	var file har.File
	var leftOut []string
	var pairs []*gdx.Symbol
	symbols := map[string]string{}
	for _, s := range f.Symbols {
		name, needed := t.headerName(s)
		var h *har.Header
		switch {
		case s.Kind == gdx.Alias, s.Kind == gdx.Set && !needed && t.isDimension(f, s):
			continue
		case len(name) > headerNameLength:
		case s.Kind == gdx.Parameter:
			var err error
			if h, err = t.array(f, s, name); err != nil && needed {
				return nil, err
			}
		case s.Rank == 2 && mappedFrom(name) != nil:
			pairs = append(pairs, s)
			continue
		case s.Rank == 1 && (needed || mappedFrom(name) == nil): // a set's order says nothing of a mapping
			h = t.list(f, s, name)
		}
		if h == nil {
			leftOut = append(leftOut, s.Name)
		} else if other, ok := symbols[name]; ok {
			return nil, audit.Usagef(f.where, "%s and %s both stand for the header %s", other, s.Name, name).Advise("delete one of them")
		} else {
			file, symbols[name] = append(file, h), s.Name
		}
	}
	for _, s := range pairs {
		name, _ := t.headerName(s)
		if from := file.Find(mappedFrom(name)...); from == nil {
			leftOut = append(leftOut, s.Name)
		} else if h, err := t.mapping(f, s, name, from); err != nil {
			return nil, err
		} else {
			file = file.With(h)
		}
	}
	if leftOut != nil {
		t.notes.Addf(audit.Warning, "symbols-left-out", f.where, "these symbols fit no header, and are not carried over: %s", audit.List(leftOut)).
			Advise("to keep one, give it a name of up to four letters, sets for its domain, and only plain numbers")
	}
	return file, nil
}

// headerName returns the header for a symbol, and whether it is known to be one.
func (t *translator) headerName(s *gdx.Symbol) (string, bool) {
	if name := readStamp(s.Text).header; name != "" {
		return strings.ToUpper(name), true
	} else if s.Kind == gdx.Set {
		return t.layout.setHeader(s.Name), false
	} else if h, ok := findStandard(t.standard, s.Name); ok {
		return h.name, true
	}
	return strings.ToUpper(s.Name), false
}

// isDimension reports whether a set is there only to label the file's parameters.
func (t *translator) isDimension(f gdxFile, set *gdx.Symbol) bool {
	if strings.EqualFold(set.Name, globalSet) {
		return true
	}
	for a := range axis(len(axisLetters)) {
		if Names(t.layout.setNames(a)).Index(set.Name) >= 0 {
			return !f.isSets()
		}
	}
	return slices.ContainsFunc(f.Symbols, func(s *gdx.Symbol) bool {
		return s.Kind == gdx.Parameter && Names(slices.Concat(s.Domain, readStamp(s.Text).sets)).Index(set.Name) >= 0
	})
}

// shape returns a parameter's header without its cells.
func (t *translator) shape(f gdxFile, s *gdx.Symbol, name string) (*har.Header, error) {
	said := readStamp(s.Text)
	known, _ := findStandard(t.standard, name)
	letters := strings.Repeat("?", s.Rank)
	if at := slices.IndexFunc(known.shapes, func(shape string) bool { return len(shape) == s.Rank }); at >= 0 && said.kind == "" {
		letters = known.shapes[at]
	}
	h := &har.Header{Name: name, LongName: said.long, Coefficient: cmp.Or(known.coefficient, name), Type: har.Reals}
	for i := range s.Rank {
		dim, err := t.dim(f, s, i, letters[i])
		if err != nil {
			return nil, audit.Usagef(f.where, "%v", err).Advise("add the set to the file, or name a folder that also holds sets.gdx")
		}
		if at := slices.IndexFunc(dim.Labels, func(label string) bool { return utf8.RuneCountInString(label) > har.NameLength }); at >= 0 {
			return nil, audit.Usagef(f.where, "the label %s of set %s is longer than the %d characters that GTAP allows", dim.Labels[at], dim.Set, har.NameLength).Advise("shorten it")
		}
		dim.Set = dim.Set[:min(len(dim.Set), har.NameLength)]
		h.Dims = append(h.Dims, dim)
	}
	if s.Rank > maxHeaderRank || h.Cells() > maxGDXCells-t.cells {
		return nil, audit.Usagef(f.where, "with %s the base is over the limit of %d dimensions or %s cells", s.Name, maxHeaderRank, audit.Number(maxGDXCells)).
			Advise("leave the parameter out of the file")
	}
	if err := checkClaim(f.where, float64(t.cells+h.Cells()), float64(t.records)); err != nil {
		return nil, err
	}
	t.cells += h.Cells()
	if name == "RDLT" || name == "SLUG" {
		h.Type = har.Integers
	}
	if said.kind != "" && said.kind != string(har.Strings) {
		h.Type = har.Type(said.kind)
	}
	return h, nil
}

func (t *translator) array(f gdxFile, s *gdx.Symbol, name string) (*har.Header, error) {
	h, err := t.shape(f, s, name)
	if err != nil {
		return nil, err
	}
	if h.Type == har.Integers {
		h.Ints = make([]int32, h.Cells())
	} else {
		h.Values = make([]float32, h.Cells())
	}
	places := make([][]int, s.Rank)
	for i, dim := range h.Dims {
		places[i] = placesIn(dim.Labels, f.Labels)
	}
	for k := range s.Values {
		v, err := f.Number(s, k)
		if err == nil && (math.Abs(v) > math.MaxFloat32 || h.Ints != nil && float64(int32(v)) != v) {
			err = fmt.Errorf("%s is %g, which header %s cannot hold", f.Cell(s, k), v, name)
		}
		if err != nil {
			return nil, audit.Dataf("not-a-number", f.where, "%v", err).Advise("correct the cell")
		} else if v == 0 {
			continue
		}
		at, stride := 0, 1
		for i, label := range s.Key(k) {
			if places[i][label] < 0 {
				return nil, audit.Usagef(f.where, "%s has a value, but %s is not in the set %s", f.Cell(s, k), f.Labels[label], h.Dims[i].Set).
					Advise("add the label to the set, or delete the record")
			}
			at, stride = at+stride*places[i][label], stride*h.Dims[i].Size
		}
		if h.Ints != nil {
			h.Ints[at] = int32(v)
		} else {
			h.Values[at] = float32(v)
		}
	}
	for i, dim := range h.Dims {
		if stand := numbered(dim.Size); dim.Set == stand.Set && slices.Equal(dim.Labels, stand.Labels) {
			h.Dims[i] = har.Dim{Size: dim.Size} // it had no labels before it was written as GDX
		}
	}
	if h.Type != har.Reals {
		dropLabels(h)
	}
	return h, nil
}

// placesIn returns the position of each label among the members, or -1.
func placesIn(members, labels []string) []int {
	index := map[string]int{}
	for at, member := range members {
		index[strings.ToLower(member)] = at + 1
	}
	places := make([]int, len(labels))
	for k, label := range labels {
		places[k] = index[strings.ToLower(label)] - 1
	}
	return places
}

// dropLabels fits a header to a type that has no labels, and for a matrix two dimensions.
func dropLabels(h *har.Header) {
	h.Coefficient = ""
	for i, dim := range h.Dims {
		h.Dims[i] = har.Dim{Size: dim.Size}
	}
	for h.Type != har.BareReals && len(h.Dims) < 2 {
		h.Dims = append(h.Dims, har.Dim{Size: 1})
	}
}
