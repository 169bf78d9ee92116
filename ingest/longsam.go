package ingest

import (
	"maps"
	"slices"
	"strings"

	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/ingest/sheet"
)

// maxAccounts bounds a SAM, whose matrix is dense. The largest published have some 2,000.
const maxAccounts = 7000

// longColumns are where a long file has each thing; -1 for what it lacks.
type longColumns struct {
	first               int    // the first row of cells
	code, name          [2]int // of the receiver and of the payer
	value, year, region int
}

// findLong returns the columns of a file with a line for each cell of a SAM, or false.
func findLong(g *sheet.Grid) (longColumns, bool) {
	const titleRows = 20
	agents := [2][]string{
		{"row", "rows", "row account", "receiving agent", "receiver", "recipient", "to"},
		{"column", "columns", "col", "column account", "spending agent", "payer", "spender", "from"},
	}
	for r := range min(g.Rows(), titleRows) {
		l := longColumns{r + 1, [2]int{-1, -1}, [2]int{-1, -1}, -1, -1, -1}
		for c, text := range g.Row(r) {
			heading, isCode := strings.CutSuffix(sheet.Words(text), " code")
			for side := range agents {
				if slices.Contains(agents[side], heading) && isCode {
					l.code[side] = c
				} else if slices.Contains(agents[side], heading) {
					l.name[side] = c
				}
			}
			switch word, _, _ := strings.Cut(heading, " "); {
			case word == "value" && !strings.HasPrefix(heading, "value added"), heading == "amount", heading == "val":
				l.value = c
			case heading == "year":
				l.year = c
			case heading == "region", heading == "country":
				l.region = c
			}
		}
		for side, code := range l.code {
			if code < 0 {
				l.code[side], l.name[side] = l.name[side], -1
			}
		}
		if l.code[0] >= 0 && l.code[1] >= 0 && l.value >= 0 {
			return l, true
		}
	}
	// Three columns without headings are row, column and value.
	return longColumns{0, [2]int{0, 1}, [2]int{-1, -1}, 2, -1, -1},
		g.Columns() == 3 && g.Rows() > fewestShared && g.IsText(0, 0) && g.IsText(0, 1) && g.IsNumber(0, 2) && g.IsText(g.Rows()-1, 1)
}

// rows returns the lines of the one year and region that are wanted, or that the file has.
func (l longColumns) rows(g *sheet.Grid, o Options) ([]int, error) {
	var rows []int
	for r := l.first; r < g.Rows(); r++ {
		if g.Text(r, l.value) != "" && g.Text(r, l.value) != g.Text(l.first-1, l.value) {
			rows = append(rows, r)
		}
	}
	for k, column := range []int{l.year, l.region} {
		want, setting := []string{o.Year, o.Table}[k], []string{"--year", "--table"}[k]
		var values []string
		seen := map[string]bool{}
		for _, r := range rows {
			if text := g.Text(r, column); column >= 0 && !seen[text] {
				values, seen[text] = append(values, text), true
			}
		}
		if want == "" && len(values) > 1 || want != "" && column >= 0 && gtap.Names(values).Index(want) < 0 {
			return nil, audit.Usagef(g.Name(), "the file has SAMs for %s", audit.List(values)).Advise("choose one with " + setting)
		} else if want != "" && column >= 0 {
			rows = slices.DeleteFunc(rows, func(r int) bool { return !strings.EqualFold(g.Text(r, column), want) })
		}
	}
	return rows, nil
}

func (l longColumns) read(g *sheet.Grid, o Options) (*SAM, error) {
	rows, err := l.rows(g, o)
	if err != nil {
		return nil, err
	}
	s := &SAM{Source: g.Name()}
	index, lines := map[string]int{}, map[[2]int]int{}
	for _, r := range rows {
		codes := [2]string{g.Text(r, l.code[0]), g.Text(r, l.code[1])}
		if sheet.IsTotal(codes[0]) || sheet.IsTotal(codes[1]) {
			continue
		}
		var at [2]int
		for side, code := range codes {
			if code == "" {
				return nil, audit.Dataf("unlabelled-account", g.Where(r, l.code[side]), "the line has a value but no account").Advise("fill it in, or delete the line")
			}
			if _, ok := index[sheet.Key(code)]; !ok {
				name := g.Text(r, l.name[side])
				index[sheet.Key(code)], s.Accounts, s.marks = len(s.Accounts), append(s.Accounts, Account{Label{code, name}, unknown}), append(s.marks, marks{code, []string{name}})
			}
			at[side] = index[sheet.Key(code)]
		}
		if len(s.Accounts) > maxAccounts {
			return nil, audit.Usagef(g.Name(), "the file has more than %d accounts, which is the limit", maxAccounts).Advise("merge some accounts")
		}
		if earlier, ok := lines[at]; ok {
			return nil, audit.Dataf("repeated-cell", g.Where(r, l.value), "line %d has what %s pays to %s too", earlier+1, codes[1], codes[0]).Advise("add the two up, or keep one")
		}
		lines[at] = r
	}
	if len(s.Accounts) < fewestShared {
		return nil, audit.Usagef(g.Name(), "the file has %d accounts, and a SAM is read with %d to %d", len(s.Accounts), fewestShared, maxAccounts)
	}
	s.Cells = gtap.NewMatrix(len(s.Accounts), len(s.Accounts))
	s.address = func(i, j int) string {
		if r, ok := lines[[2]int{i, j}]; ok {
			return g.Cell(r, l.value)
		}
		return ""
	}
	var faults audit.Notes
	for _, at := range slices.SortedFunc(maps.Keys(lines), func(a, b [2]int) int { return lines[a] - lines[b] }) {
		if s.Cells[at[0]][at[1]], err = g.Number(lines[at], l.value); err != nil && !faults.AddError(err) {
			return nil, err
		}
	}
	return s, faults.Err()
}
