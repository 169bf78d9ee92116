package panel

import (
	"slices"
	"strings"

	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/ingest/sheet"
)

// maxLines bounds the rows or columns of a long file, and maxCubeCells the cells of all its tables.
const (
	maxLines     = 7000
	maxCubeCells = 50_000_000
	maxTables    = 20_000
)

// dimension is one of Eurostat's, with its categories in the order in which they were met.
type dimension struct {
	id    string
	lines []Line
	index map[string]int
}

func (d *dimension) find(code, name string) int {
	at, ok := d.index[code]
	if !ok {
		if d.index == nil {
			d.index = map[string]int{}
		}
		at = len(d.lines)
		d.index[code], d.lines = at, append(d.lines, Line{Code: code, Name: name})
	}
	return at
}

// sideOf returns whether one of Eurostat's dimensions runs down the rows of a
// table, or along its columns, or neither.
func sideOf(id string) (Side, bool) {
	switch strings.ReplaceAll(sheet.Key(id), " ", "_") {
	case "prd_ava", "prd_amo", "prod_na", "ind_ava", "t_rows2", "t_rows", "row_pi":
		return Rows, true
	case "ind_use", "ind_impv", "prd_use", "induse", "t_cols2", "t_cols", "col_pi":
		return Columns, true
	}
	return 0, false
}

// cube gathers observations into a table for each combination of the other dimensions.
type cube struct {
	source, title string
	dimensions    []dimension
	sides         [2]int // the dimensions of the rows and of the columns
	slices        []*slice
	byKey         map[string]*slice
}

type slice struct {
	labels []Line
	cells  map[[2]int]float64
}

// newCube returns nil unless the dimensions have one for each side.
func newCube(source, title string, ids []string) *cube {
	c := &cube{source: source, title: title, sides: [2]int{-1, -1}, byKey: map[string]*slice{}}
	for k, id := range ids {
		if side, ok := sideOf(id); ok {
			c.sides[side] = k
		}
		c.dimensions = append(c.dimensions, dimension{id: id})
	}
	if slices.Contains(c.sides[:], -1) {
		return nil
	}
	return c
}

// add records an observation by its category in each dimension. It reports false if there was one already.
func (c *cube) add(at []int, v float64) bool {
	var labels []Line
	var key strings.Builder
	for k, i := range at {
		if !slices.Contains(c.sides[:], k) {
			labels = append(labels, c.dimensions[k].lines[i])
			key.WriteString(c.dimensions[k].lines[i].Code + "\x00")
		}
	}
	s := c.byKey[key.String()]
	if s == nil {
		s = &slice{labels, map[[2]int]float64{}}
		c.byKey[key.String()], c.slices = s, append(c.slices, s)
	}
	cell := [2]int{at[c.sides[Rows]], at[c.sides[Columns]]}
	old, repeated := s.cells[cell]
	s.cells[cell] = v
	return !repeated || old == v
}

// checkSize refuses a cube that has grown too large.
func (c *cube) checkSize() error {
	rows, columns := len(c.dimensions[c.sides[Rows]].lines), len(c.dimensions[c.sides[Columns]].lines)
	if rows > maxLines || columns > maxLines || len(c.slices) > maxTables || rows*columns*len(c.slices) > maxCubeCells {
		return audit.Usagef(c.source, "the file is over the limit of %s tables, %s rows or columns in each, or %s cells in all",
			audit.Number(maxTables), audit.Number(maxLines), audit.Number(maxCubeCells)).Advise("download one country and year")
	}
	return nil
}

func (c *cube) panels() []*Panel {
	rows, columns := c.dimensions[c.sides[Rows]], c.dimensions[c.sides[Columns]]
	// The names of the dimensions tell a supply table, and a symmetric one, in any language.
	kind := map[string]string{"prd amo": "supply table", "prd use": "symmetric", "ind ava": "symmetric", "ind use": "use table"}
	var panels []*Panel
	for _, s := range c.slices {
		p := &Panel{Source: c.source, File: c.source, Coded: true, Rows: rows.lines, Columns: columns.lines, Values: gtap.NewMatrix(len(rows.lines), len(columns.lines))}
		title := []string{c.title, kind[sheet.Key(rows.id)], kind[sheet.Key(columns.id)]}
		for _, label := range s.labels {
			if YearIn(label.Code) == label.Code && label.Code != "" {
				p.Year = label.Code
			}
			title = append(title, label.Code, map[string]string{"DOM": "domestic", "IMP": "imports"}[label.Code])
		}
		p.Title = strings.Join(strings.Fields(strings.Join(title, " ")), " ")
		for at, v := range s.cells {
			p.Values[at[0]][at[1]] = v
		}
		panels = append(panels, p)
	}
	slices.SortStableFunc(panels, func(a, b *Panel) int { return strings.Compare(a.Title, b.Title) })
	return panels
}

// FromLong reads a Eurostat CSV file with a line for each cell. It returns nil
// for a sheet that is not one.
func FromLong(g *sheet.Grid) ([]*Panel, error) {
	const titleRows = 10
	for header := range min(g.Rows(), titleRows) {
		var ids []string
		var columns []int
		value := -1
		for c, text := range g.Row(header) {
			switch id, _, _ := strings.Cut(text, ":"); {
			case slices.Contains([]string{"obs value", "value", "values"}, sheet.Key(id)) && value < 0:
				value = c
			case slices.Contains([]string{"unit", "geo", "time", "time period", "stk flow"}, sheet.Key(id)) && !slices.ContainsFunc(ids, func(s string) bool { return strings.EqualFold(s, id) }):
				ids, columns = append(ids, id), append(columns, c)
			default:
				if _, ok := sideOf(id); ok {
					ids, columns = append(ids, id), append(columns, c)
				}
			}
		}
		if c := newCube(g.Name(), "", ids); c != nil && value >= 0 {
			return c.readLong(g, header+1, columns, value)
		}
	}
	return nil, nil
}

func (c *cube) readLong(g *sheet.Grid, first int, columns []int, value int) ([]*Panel, error) {
	at := make([]int, len(columns))
	for r := first; r < g.Rows(); r++ {
		// A colon is Eurostat's mark for a cell that a country does not report.
		if g.Text(r, value) == "" || strings.HasPrefix(g.Text(r, value), ":") {
			continue
		}
		v, err := g.Number(r, value)
		if err != nil {
			return nil, err
		}
		for k, column := range columns {
			code, name, both := strings.Cut(g.Text(r, column), ":")
			if !both {
				name = code
			}
			at[k] = c.dimensions[k].find(strings.TrimSpace(code), strings.TrimSpace(name))
		}
		if !c.add(at, v) {
			return nil, audit.Dataf("repeated-cell", g.Where(r, value), "an earlier line gives the same cell another value").Advise("keep one of the lines")
		}
		if err := c.checkSize(); err != nil {
			return nil, err
		}
	}
	return c.panels(), nil
}
