package panel

import (
	"slices"
	"strings"

	"github.com/samgraft/samgraft/ingest/sheet"
)

const (
	// headingTexts is how many cells of text make a row one of headings. A row of
	// numbers has fewer, as its labels.
	headingTexts = 5
	// labelColumns is how far from the left a table's labels are looked for.
	labelColumns = 12
	// headingRows is the most rows of headings that a table is taken to have.
	headingRows = 6
)

// census counts what a row holds.
type census struct{ texts, numbers int }

func count(g *sheet.Grid, r int) (c census) {
	for j, text := range g.Row(r) {
		if g.IsText(r, j) {
			c.texts++
		} else if text != "" {
			c.numbers++
		}
	}
	return c
}

func (c census) filled() int { return c.texts + c.numbers }

// Find returns the tables of a sheet: each is some rows of headings and the rows
// of numbers under them. A table with a column of years gives a panel for each.
func Find(g *sheet.Grid) []*Panel {
	rows := make([]census, g.Rows())
	for r := range rows {
		rows[r] = count(g, r)
	}
	isHeading := func(r int) bool { return heads(rows, r) }
	var panels []*Panel
	for r, titles := 0, 0; r < len(rows); {
		if !isHeading(r) {
			r++
			continue
		}
		f := frame{Grid: g, titles: titles, header: r, top: r + 1}
		if r > titles && rows[r-1].filled() >= headingTexts && (r == 1 || rows[r-2].numbers < headingTexts) {
			f.header-- // a row of numeric codes
		}
		for f.top < len(rows) && (isHeading(f.top) || f.top+1 < len(rows) && f.top == r+1 && isHeading(f.top+1) && rows[f.top].numbers > 0) {
			f.top++
		}
		for r = f.top; r < len(rows) && !isHeading(r); r++ {
			if rows[r].numbers > 0 && (r+1 == len(rows) || !isHeading(r+1) || r > f.top && rows[r-1].numbers >= headingTexts) {
				f.bottom = r + 1
			}
		}
		if f.bottom-f.top > 1 && f.findColumns() {
			panels, titles = append(panels, f.panels()...), f.bottom
		}
	}
	return panels
}

// heads reports whether a row is one of headings. Text such as n/a among the
// numbers does not make one of a row inside a table.
func heads(rows []census, r int) bool {
	return rows[r].texts >= headingTexts && (rows[r].texts > rows[r].numbers || r == 0 || rows[r-1].numbers < headingTexts || r == 1 && rows[0].texts < headingTexts)
}

// frame is where a table lies in its sheet. Each part ends where the next begins.
type frame struct {
	*sheet.Grid
	titles, header, top, bottom int // rows
	labels, left, right         int // columns
}

// findColumns tells the labels from the numbers: they end with the last column that is mostly text.
func (f *frame) findColumns() bool {
	f.labels, f.left = -1, 0
	for c := range min(f.Columns(), labelColumns) {
		texts, filled := 0, 0
		for r := f.top; r < f.bottom; r++ {
			if f.IsText(r, c) {
				texts++
			}
			if f.Text(r, c) != "" {
				filled++
			}
		}
		if f.labels < 0 && filled > 0 {
			f.labels, f.left = c, c+1
		}
		if 2*texts > filled && 4*texts > f.bottom-f.top {
			f.left = c + 1
		}
	}
	for r := f.header; r < f.top; r++ {
		f.right = max(f.right, len(f.Row(r)))
	}
	// A row of column numbers under the headings has no label.
	if strings.Join(f.cells(f.top, f.labels, f.left), "") == "" && f.Text(f.top, f.left) != "" {
		f.top++
	}
	return f.labels >= 0 && f.right-f.left > 1
}

func (f *frame) cells(r, from, to int) []string {
	var cells []string
	for c := from; c < to; c++ {
		cells = append(cells, f.Text(r, c))
	}
	return cells
}

// At returns the panels whose numbers lie in a range such as C7:BX80. The labels
// are taken from the left of it and from the rows above.
func At(g *sheet.Grid, cells string) ([]*Panel, error) {
	box, err := sheet.ParseRange(cells)
	if err != nil {
		return nil, err
	}
	f := frame{Grid: g, header: box.Top, top: box.Top, bottom: min(box.Bottom, g.Rows()), left: box.Left, right: min(box.Right, g.Columns())}
	if f.bottom <= f.top || f.right <= f.left {
		return nil, sheet.OutsideError(g, cells)
	}
	spans := func(r int) bool { return strings.Join(f.cells(r, f.left+1, f.right), "") != "" }
	for f.header > max(f.top-headingRows, 0) && (spans(f.header-1) || f.header >= f.top-1 && f.header == f.top) {
		f.header--
	}
	f.titles = max(f.header-headingRows, 0)
	// Labels end where another table's numbers do.
	for f.labels = f.left; f.labels > max(f.left-4, 0) && (f.labels == f.left || f.Text(f.top, f.labels-1) != ""); {
		f.labels--
	}
	return f.panels(), nil
}

// yearColumn returns the label column that is headed Year, or -1.
func (f *frame) yearColumn() int {
	for c := f.labels; c < f.left; c++ {
		for r := f.header; r < f.top; r++ {
			if slices.Contains([]string{"year", "time", "time period"}, sheet.Key(f.Text(r, c))) {
				return c
			}
		}
	}
	return -1
}

func (f *frame) panels() []*Panel {
	var years []string
	rows, column := map[string][]int{}, f.yearColumn()
	for r := f.top; r < f.bottom; r++ {
		if len(f.Row(r)) == 0 {
			continue
		}
		year := f.Text(r, column)
		if rows[year] == nil {
			years = append(years, year)
		}
		rows[year] = append(rows[year], r)
	}
	var panels []*Panel
	for _, year := range years {
		p := f.panel(rows[year], column)
		if p.Year = year; year == "" {
			p.Year = YearIn(p.Title)
		}
		panels = append(panels, p)
	}
	return panels
}
