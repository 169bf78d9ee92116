package globalfit

import (
	"cmp"
	"maps"
	"slices"

	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/ingest/sheet"
)

// aimHeadings are what a file may call each total of an Aim.
func aimHeadings() [][]string {
	return [][]string{
		{"gdp"}, {"households", "household", "consumption", "private consumption", "household spending", "c"},
		{"government", "government spending", "gov", "g"}, {"investment", "investment spending", "inv", "i"}, {"exports", "export", "x"}, {"imports", "import", "m"},
		{"population", "pop"}, {"capital", "capital stock", "vkb"},
	}
}

func (a *Aim) field(k int) *float64 {
	return []*float64{&a.GDP, &a.Households, &a.Government, &a.Investment, &a.Exports, &a.Imports, &a.Population, &a.CapitalStock}[k]
}

// ReadAims reads totals in USD million, and populations in millions: a line for
// each region with a column for each total, or the columns region, total and value.
func ReadAims(path string, s *gtap.Sets, decimal sheet.Decimal) (map[int]Aim, error) {
	region := sheet.Field{Names: []string{"region", "reg", "country", "code"}}
	long, wide := []sheet.Field{region, {Names: []string{"total", "target", "variable", "item", "kind"}}, {Names: []string{"value", "amount"}}}, []sheet.Field{region}
	var names []string
	for _, headings := range aimHeadings() {
		wide, names = append(wide, sheet.Field{Names: headings, Optional: true}), append(names, headings[0])
	}
	g, err := sheet.First(path, decimal)
	if err != nil {
		return nil, err
	}
	records, isLong := g.List(long...)
	if !isLong {
		records, _ = g.List(wide...)
	}
	aims := map[int]Aim{}
	for _, record := range records {
		r := s.Regions.Index(record.Text(0))
		if r < 0 && record.Alone() {
			continue
		} else if r < 0 {
			return nil, audit.Dataf("unknown-region", record.Where(), "the base has no region %q", record.Text(0)).Advise(audit.Choices(record.Text(0), s.Regions))
		}
		if stray := record.StrayNumber(); stray != "" && !isLong {
			return nil, audit.Dataf("bad-map-line", record.Where(), "there is a number under %q, which is not a total", stray).Advise(audit.Choices(stray, names))
		}
		a, known := aims[r], !isLong
		for k, headings := range aimHeadings() {
			if column := 1 + k; !isLong {
				err = cmp.Or(err, a.set(k, record, column))
			} else if slices.Contains(headings, sheet.Key(record.Text(1))) {
				err, known = a.set(k, record, 2), true
			}
		}
		if aims[r] = a; err != nil {
			return nil, err
		} else if !known {
			return nil, audit.Dataf("bad-map-line", record.Where(), "%q is not a total", record.Text(1)).Advise(audit.Choices(record.Text(1), names))
		}
	}
	if !slices.ContainsFunc(slices.Collect(maps.Values(aims)), func(a Aim) bool { return a != Aim{} }) {
		return nil, audit.Usagef(path, "no totals found").Advise("the file needs a heading region, and one or more of " + audit.List(names))
	}
	return aims, nil
}

func (a *Aim) set(k int, record sheet.Record, column int) error {
	if record.Text(column) == "" {
		return nil
	}
	v, err := record.Number(column)
	switch {
	case err != nil:
		return err
	case v <= 0:
		return audit.Dataf("bad-map-line", record.Where(), "%s is %q, and must be above zero", aimNames()[k], record.Text(column)).Advise("leave the cell empty for no target")
	case *a.field(k) != 0:
		return audit.Dataf("repeated-link", record.Where(), "%s of %s is given a second time", aimNames()[k], record.Text(0)).Advise("keep one of the lines")
	}
	*a.field(k) = v
	return nil
}
