package gtap

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/samgraft/samgraft/gtap/har"
)

// The headers of a MyGTAP base that hold no flow of a household.
const (
	householdSet   = "HOU"
	parentsHeader  = "MAPE"
	frischHeader   = "FRSH"
	demandHeader   = "PREG"
	ownSaving      = "SHLD"
	publicSaving   = "SGOV"
	householdAxis  = kindAxis - 1
	householdsName = "HHLD"
)

// budgetHeader is a header of a MyGTAP base, whose last dimension is the region.
type budgetHeader struct {
	name, long string
	axes       []axis
	// cell returns where a value is kept. With a second place, the header holds their sum or, if less is set, their difference.
	cell func(u *Budgets, p place) (value, tax *float64)
	less bool
	// standard marks a header that a standard base has too, without the households.
	standard bool
}

// budgetHeaders lists a basic value before the value with its tax.
func budgetHeaders() []budgetHeader {
	var all []budgetHeader
	pair := func(basic, other budgetHeader, axes []axis, at func(u *Budgets) Taxed) {
		basic.axes, basic.cell = axes, func(u *Budgets, p place) (_, _ *float64) { return &at(u).Basic[p.i][p.j], nil }
		other.axes, other.cell = axes, func(u *Budgets, p place) (_, _ *float64) { return at(u).cell(p.i, p.j) }
		all = append(all, basic, other)
	}
	for o, letter := range []string{"D", "I"} {
		long := "Purchases of " + Origin(o).String() + " goods by each household"
		pair(budgetHeader{name: "V" + letter + "PM", long: long + ", at basic prices", standard: true}, budgetHeader{name: "V" + letter + "PA", long: long + ", with tax", standard: true},
			[]axis{commodityAxis, householdAxis}, func(u *Budgets) Taxed { return u.Consumption[o] })
	}
	pair(budgetHeader{name: "EVOM", long: "Factor income of each household, before tax"}, budgetHeader{name: "EVOA", long: "Factor income of each household, after tax", less: true, standard: true},
		[]axis{factorAxis, householdAxis}, func(u *Budgets) Taxed { return u.Earnings })
	one := func(name, long string, axes []axis, at func(u *Budgets, p place) *float64) {
		all = append(all, budgetHeader{name: name, long: long, axes: axes, standard: name == "VDEP" || name == "VKB",
			cell: func(u *Budgets, p place) (_, _ *float64) { return at(u, p), nil }})
	}
	each := []axis{householdAxis}
	for line, h := range [][2]string{
		DepreciationLine: {"VDEP", "Depreciation of capital"}, CapitalStockLine: {"VKB", "Capital stock"},
		PopulationLine: {"POPH", "Population of each household, millions"}, FromGovernmentLine: {"TRNG", "Net transfers from government"},
	} {
		one(h[0], h[1], each, func(u *Budgets, p place) *float64 { return &u.Lines[line][p.i] })
	}
	one("TRNH", "Transfers from the first household to the second", []axis{householdAxis, householdAxis}, func(u *Budgets, p place) *float64 { return &u.Transfers[p.i][p.j] })
	for k, stem := range []string{"REM", "FY", "AID"} {
		axes, column := each, func(p place) int { return p.i }
		if ForeignFlow(k) == Aid {
			axes, column = nil, func(place) int { return 0 }
		}
		one(stem+"I", "Inflow of "+ForeignFlow(k).String(), axes, func(u *Budgets, p place) *float64 { return &u.Inflows[k][column(p)] })
		one(stem+"O", "Outflow of "+ForeignFlow(k).String(), axes, func(u *Budgets, p place) *float64 { return &u.Outflows[k][column(p)] })
	}
	for k, h := range [][2]string{{"UFM", "Pay"}, {"UFT", "Employers' tax"}, {"UFI", "Income tax"}} {
		one(h[0], h[1]+" of the usual factors, as the standard base has it", []axis{factorAxis, commodityAxis}, func(u *Budgets, p place) *float64 { return &u.usual[k][p.i][p.j] })
	}
	return all
}

func (h budgetHeader) region(p place) int { return []int{p.i, p.j, p.k}[len(h.axes)] }

func (h budgetHeader) sign() float64 {
	if h.less {
		return -1
	}
	return 1
}

func (b *Base) budgetDims(households Names, axes ...axis) []har.Dim {
	dims := b.dims(append(slices.Clone(axes), regionAxis))
	for k, a := range axes {
		if a == householdAxis {
			dims[k] = har.Set(householdsName, households)
		}
	}
	return dims
}

// withInstitutions turns the files of the base as a standard one into those of a MyGTAP base.
func (b *Base) withInstitutions(files Files) Files {
	i := b.Institutions
	put := func(name, long string, axes []axis, value func(p place) float64) {
		files.Data = files.Data.With(derivation{har.Header{Name: name, LongName: long, Coefficient: name, Type: har.Reals, Dims: b.budgetDims(i.Households, axes...)}, value}.header())
	}
	for _, h := range budgetHeaders() {
		put(h.name, h.long, h.axes, func(p place) float64 {
			value, tax := h.cell(&i.Budgets[h.region(p)], p)
			return *value + h.sign()**cmp.Or(tax, new(float64))
		})
	}
	put(ownSaving, "Net saving of each household", []axis{householdAxis}, func(p place) float64 { return i.Budgets[p.j].Saving(p.i) })
	put(publicSaving, "Saving of government", nil, func(p place) float64 { return i.Budgets[p.i].GovernmentSaving(b.Country(p.i)) })
	put("SAVE", "Net saving of households and government", nil, func(p place) float64 { return b.Country(p.i).Saving() + i.Budgets[p.i].NetInflow() })
	choice := &har.Header{Name: demandHeader, LongName: "PRIVTYPE by region: 1 for LES demand, 0 for CDE", Type: har.Integers, Dims: []har.Dim{{Size: len(b.Regions)}, {Size: 1}}, Ints: make([]int32, len(b.Regions))}
	if frisch := b.Frisch(); frisch != nil {
		put(frischHeader, "Frisch parameter of LES demand", []axis{householdAxis}, func(p place) float64 { return frisch[p.j][p.i] })
		for r := range frisch {
			if i.HasDetail(r) && slices.Max(frisch[r]) < FrischLimit {
				choice.Ints[r] = 1
			}
		}
	}
	lists := har.File{har.NewStrings(householdSet, "Set "+householdsName+" households", i.Households), har.NewStrings(parentsHeader, "MAPENDW: the usual factor that each factor takes after", b.Factors.Pick(i.Parents))}
	files.Data, files.Sets, files.Parameters = files.Data.With(lists...), files.Sets.With(lists...), files.Parameters.With(choice)
	kinds := b.FactorKinds()
	for k, name := range []string{"ENDL", "ENDC"} {
		kind := []FactorKind{Labour, Capital}[k]
		members := b.Factors.where(func(f int) bool { return kinds[f] == kind })
		files.Sets = files.Sets.With(har.NewStrings(name, "Set ENDW"+name[3:]+"_COMM "+string(kind), members))
	}
	return files
}

// readInstitutions takes the households out of a MyGTAP base's files, and leaves
// those of a standard base. It returns nil for files that are standard already.
func (b *Base) readInstitutions() (*Institutions, error) {
	data := b.Files.Data
	spending := data.Find("VDPA")
	if b.Layout != V6 || spending == nil || len(spending.Dims) != 3 || spending.Dims[1].Labels == nil {
		return nil, nil
	}
	households, err := readSet(data, spending.Name, 1)
	if err != nil {
		return nil, err
	}
	i := &Institutions{Households: households}
	if err := i.readParents(data.Find(parentsHeader), b.Factors); err != nil {
		return nil, err
	}
	for range b.Regions {
		i.Budgets = append(i.Budgets, b.NewBudgets(len(i.Households)))
	}
	own := Names{householdSet, parentsHeader, frischHeader, demandHeader, ownSaving, publicSaving}
	for _, h := range budgetHeaders() {
		dims, stored := b.budgetDims(i.Households, h.axes...), data.Find(h.name)
		if !h.standard {
			own = append(own, h.name)
		}
		if stored == nil && !h.standard && h.name != "EVOM" {
			continue
		}
		cells, err := householdCells(stored, h.name, dims)
		if err != nil {
			return nil, err
		}
		eachCell(dims, func(at int, p place) {
			if value, tax := h.cell(&i.Budgets[h.region(p)], p); tax != nil {
				*tax = h.sign() * (float64(cells[at]) - *value)
			} else {
				*value = float64(cells[at])
			}
		})
		if h.standard {
			b.Files.Data = b.Files.Data.With(overHouseholds(*stored, dims, cells))
		}
	}
	b.Files.saving = slices.DeleteFunc(har.File{data.Find(ownSaving), data.Find(publicSaving)}, func(h *har.Header) bool { return h == nil })
	for _, file := range []*har.File{&b.Files.Data, &b.Files.Sets, &b.Files.Parameters} {
		if *file = slices.DeleteFunc(slices.Clone(*file), func(h *har.Header) bool { return own.Index(h.Name) >= 0 }); len(*file) == 0 {
			*file = nil
		}
	}
	return i, nil
}

func (i *Institutions) readParents(h *har.Header, factors Names) error {
	parents := factors
	if h != nil {
		parents = h.Strings
	}
	for _, name := range parents {
		f := factors.Index(name)
		if len(parents) != len(factors) || f < 0 || factors.Index(parents[f]) != f {
			return fmt.Errorf("header %s should name one of the usual factors for each factor", parentsHeader)
		}
		i.Parents = append(i.Parents, f)
	}
	if len(i.Parents) == 0 {
		return fmt.Errorf("header %s is empty", parentsHeader)
	}
	return nil
}

// householdCells returns the cells of a header that must have these dimensions, or may lack that of a single household.
func householdCells(h *har.Header, name string, dims []har.Dim) ([]float32, error) {
	if h == nil {
		return nil, fmt.Errorf("header %s is missing", name)
	}
	single := slices.DeleteFunc(slices.Clone(dims), func(d har.Dim) bool { return d.Set == householdsName && d.Size == 1 })
	if !slices.EqualFunc(h.Dims, dims, sameMembers) && !slices.EqualFunc(h.Dims, single, sameMembers) {
		return nil, fmt.Errorf("header %s does not run over the sets of a MyGTAP base", name)
	}
	cells, err := h.Dense()
	if at := slices.IndexFunc(cells, notFinite); at >= 0 {
		return nil, fmt.Errorf("cell %d of header %s is %v", at+1, name, cells[at])
	}
	return cells, err
}

// overHouseholds adds up a header over its last dimension but one.
func overHouseholds(h har.Header, dims []har.Dim, cells []float32) *har.Header {
	last := len(dims) - 1
	households, regions := dims[last-1].Size, dims[last].Size
	items := len(cells) / households / regions
	h.Dims = append(slices.Clone(dims[:last-1]), dims[last])
	return derivation{h, func(p place) (sum float64) {
		item, r := p.i, p.j
		if last == 1 {
			item, r = 0, p.i
		}
		for k := range households {
			sum += float64(cells[item+items*(k+households*r)])
		}
		return sum
	}}.header()
}
