package emit

import (
	"fmt"
	"io"

	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/gtap/har"
	"github.com/samgraft/samgraft/ingest/contrib"
	"github.com/samgraft/samgraft/ingest/sheet"
)

// Contributed is a table ready to be written in one of GTAP's formats.
type Contributed struct {
	table  *contrib.Table
	format contrib.Format
	arrays []contrib.Array
}

// NewContributed lays a table out in a format. It is an error if a number has no place there.
func NewContributed(t *contrib.Table, f contrib.Format) (*Contributed, error) {
	arrays, err := t.Arrays(f)
	return &Contributed{t, f, arrays}, err
}

// targets returns SMAP as names.
func (c *Contributed) targets() []string {
	names := make([]string, len(c.table.Map))
	for k, sector := range c.table.Map {
		if sector >= 0 {
			names[k] = c.table.Sectors[sector]
		}
	}
	return names
}

// WriteHAR writes the table as a header-array file.
func (c *Contributed) WriteHAR(w io.Writer) error {
	for _, name := range c.table.Sectors {
		if err := har.CheckName(name); err != nil {
			return audit.Dataf("bad-name", "SSET", "%v", err).Advise("rename the sector, or write a workbook")
		}
	}
	var file har.File
	for _, a := range c.arrays {
		var dims []har.Dim
		for _, axis := range []contrib.Axis{a.Rows, a.Columns} {
			if labels := c.table.Labels(axis); axis != contrib.Single {
				// A name of full length leaves no room for d_ or m_.
				if (set{members: labels}).longest() > har.NameLength {
					goods := 2 * len(c.table.Sectors)
					copy(labels, set{"I", labels[:goods]}.fit(har.NameLength))
				}
				dims = append(dims, har.Set(string(axis), labels))
			}
		}
		h := har.NewReals(a.Name, a.Description, dims...)
		for at := range h.Values {
			h.Values[at] = float32(a.Values[at%len(a.Values)][at/len(a.Values)])
		}
		file = append(file, h)
	}
	if file = append(file, har.NewStrings("SSET", "Set SSET sectors", c.table.Sectors)); c.table.Map != nil {
		file = append(file, har.NewStrings("SMAP", "The sector that holds each of GTAP's standard sectors", c.targets()))
	}
	return file.Encode(w)
}

// tabs returns a sheet for each array, with its name in the corner.
func (c *Contributed) tabs() []tab {
	var tabs []tab
	for _, a := range c.arrays {
		t := tab{name: a.Name, frozen: [2]int{1, 1}, rows: [][]entry{titles(append([]string{a.Name}, c.table.Labels(a.Columns)...)...)}}
		if a.Columns == contrib.Single {
			t.rows[0] = titles("sector", a.Name)
		}
		for i, label := range c.table.Labels(a.Rows) {
			row := titles(label)
			for _, v := range a.Values[i] {
				row = append(row, precise(v))
			}
			t.rows = append(t.rows, row)
		}
		tabs = append(tabs, t)
	}
	names, targets := tab{name: "SSET", rows: [][]entry{titles("SSET")}}, tab{name: "SMAP", rows: [][]entry{titles("GTAP", "SMAP", "description")}}
	for _, name := range c.table.Sectors {
		names.rows = append(names.rows, []entry{text(name)})
	}
	if tabs = append(tabs, names); c.table.Map == nil {
		return tabs
	}
	standard := c.table.Classification()
	for k, target := range c.targets() {
		code := standard.Codes()[k]
		targets.rows = append(targets.rows, []entry{text(code), text(target), text(standard.Describe(code))})
	}
	return append(tabs, targets)
}

// WriteWorkbook writes a sheet for each array, and one of balance checks that follow the numbers.
func (c *Contributed) WriteWorkbook(w io.Writer) error {
	book := newWorkbook()
	for _, t := range append(c.tabs(), c.checks()) {
		book.add(t)
	}
	return book.finish(w)
}

// Part is one file of an output that has several.
type Part struct {
	Name  string
	Write func(io.Writer) error
}

// CSVFiles returns a file for each array.
func (c *Contributed) CSVFiles() []Part {
	var parts []Part
	for _, t := range c.tabs() {
		parts = append(parts, Part{t.name + ".csv", t.writeCSV})
	}
	return parts
}

// checks returns the sheet of formulas that compare each sector's sales with its costs.
func (c *Contributed) checks() tab {
	t, g := c.table, len(c.table.Sectors)
	out := tab{name: "Checks", frozen: [2]int{1, 1}, rows: [][]entry{
		titles("sector", "sales", "costs with taxes", "sales less costs", "other indirect taxes", "import duty", "verdict"),
	}}
	for i, name := range t.Sectors {
		row, column, last := i+2, sheet.ColumnName(i+1), sheet.ColumnName(len(t.Labels(contrib.ByUse)))
		sales, costs := fmt.Sprintf("SUM(UF!B%d:%s%[1]d)", row, last), fmt.Sprintf("OP!B%d", row)
		tax := fmt.Sprintf("OP!B%d-SUM(UP!%s2:%[2]s%d)", row, column, len(t.UP)+1)
		duty := fmt.Sprintf("SUM(UF!B%d:%s%[1]d)-MF!B%[3]d", row+g, last, row)
		if c.format == contrib.Original { // these sheets' names are also cell addresses, hence the quotes
			cell := func(number int) string { return fmt.Sprintf("'AI%02d'!B%d", number, row) }
			sales, costs = fmt.Sprintf("SUM('AI01'!B%d:%s%[1]d)", row, sheet.ColumnName(g)), cell(12)+"+"+cell(13)+"+"+cell(14)+"+"+cell(15)
			for _, number := range []int{3, 5, 7, 9, 11} {
				sales += "+" + cell(number)
			}
			for _, number := range []int{1, 2, 16, 17} {
				costs += fmt.Sprintf("+SUM('AI%02d'!%s2:%[2]s%d)", number, column, g+1)
			}
			tax, duty = cell(12), cell(27)
		}
		gap, verdict := t.UF.RowSum(i)-t.OP[i], "balanced"
		if limit := 1e-5 * t.OP[i]; gap*gap > limit*limit {
			verdict = "NOT BALANCED"
		}
		live := func(formula string, v float64) entry { return entry{number: v, formula: formula, style: amount} }
		out.rows = append(out.rows, []entry{
			title(name), live(sales, t.UF.RowSum(i)), live(costs, t.OP[i]), live(fmt.Sprintf("B%d-C%[1]d", row), gap),
			live(tax, t.OutputTax(i)), live(duty, t.DutyOn(i)),
			{text: verdict, formula: fmt.Sprintf(`IF(ABS(D%d)>(ABS(C%[1]d)/100000),"NOT BALANCED","balanced")`, row), style: plainText},
		})
	}
	return out
}
