package ingest

import (
	"slices"
	"strconv"

	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/gtap/gdx"
	"github.com/samgraft/samgraft/ingest/sheet"
)

// HeadingsSet names the set in which a GDX file keeps SAM.Headings: it has a
// record (account, number from 1) for each, with the heading as its text.
const HeadingsSet = "ACHEADINGS"

func (s *SAM) restoreHeadings(f *gdx.File, position []int) {
	const most = 100
	set := f.Find(HeadingsSet)
	if set == nil || set.Kind != gdx.Set || set.Rank != 2 {
		return
	}
	headings := make([][]string, len(s.Accounts))
	for k := range set.Values {
		i := position[set.Key(k)[0]]
		if n, _ := strconv.Atoi(f.Labels[set.Key(k)[1]]); i >= 0 && n >= 1 && n <= most {
			headings[i] = append(headings[i], make([]string, max(n-len(headings[i]), 0))...)
			headings[i][n-1] = f.Description(set, k)
		}
	}
	for i, list := range headings {
		if list != nil {
			s.marks[i] = marks{list[0], list[1:]}
		}
	}
}

// addGDX adds the parameter of two dimensions that is named, or else the only one.
func (l *locator) addGDX(f *File) error {
	if len(l.Cells) > 0 || l.Sheet != "" && f == l.source {
		return audit.Usagef(f.Path, "a GDX file has no sheets, and no cell addresses to correct").
			Advise("choose its parameter with --table, and correct its cells in GAMS")
	}
	var names gtap.Names
	for _, s := range f.symbols.Symbols {
		if s.Kind == gdx.Parameter && s.Rank == 2 {
			names = append(names, s.Name)
		}
	}
	at := names.Index(l.Table)
	switch {
	case len(names) == 0:
		return audit.Usagef(f.Path, "no SAM found: no parameter has two dimensions").Advise("unload the SAM of one country and year as a parameter SAM(row,column)")
	case l.Table != "" && at < 0:
		return audit.Usagef(f.Path, "no parameter of two dimensions is named %q", l.Table).Advise(audit.Choices(l.Table, names))
	case l.Table == "" && len(names) > 1:
		return audit.Usagef(f.Path, "several parameters have two dimensions: %s", audit.List(names)).Advise("choose the SAM with --table")
	}
	parameter := f.symbols.Find(names[max(at, 0)])
	l.squares = append(l.squares, square{Grid: sheet.NewGrid(f.Path, parameter.Name, nil), read: func() (*SAM, audit.Notes, error) {
		return samFromGDX(f.Path+", parameter "+parameter.Name, f.symbols, parameter)
	}})
	return nil
}

// samFromGDX reads a parameter whose first index receives and whose second pays.
// Its accounts are the labels that have records, since a domain often has many more.
func samFromGDX(where string, f *gdx.File, p *gdx.Symbol) (*SAM, audit.Notes, error) {
	const bothSides = 3
	sides := make([]byte, len(f.Labels))
	for k, label := range p.Keys {
		sides[label] |= 1 << (k % 2)
	}
	s, descriptions := &SAM{Source: where, address: func(int, int) string { return "" }}, gdxDescriptions(f, p)
	position, seen, shared := slices.Repeat([]int{-1}, len(f.Labels)), map[string]string{}, 0
	var notes audit.Notes
	for at, code := range f.Labels {
		if sides[at] == 0 {
			continue
		} else if sheet.IsTotal(code) {
			notes.Addf(audit.Info, "totals-left-out", where, "%s was taken for totals, and left out", code)
			continue
		} else if other, ok := seen[sheet.Key(code)]; ok {
			return nil, nil, audit.Usagef(where, "the accounts %s and %s are too alike to tell apart", other, code).Advise("rename one of them")
		}
		if sides[at] == bothSides {
			shared++
		}
		position[at], seen[sheet.Key(code)] = len(s.Accounts), code
		s.Accounts, s.marks = append(s.Accounts, Account{Label{code, descriptions[at]}, unknown}), append(s.marks, marks{code, []string{descriptions[at]}})
	}
	if n := len(s.Accounts); n > maxAccounts {
		return nil, nil, audit.Usagef(where, "it has %d accounts, and a SAM is read with up to %d", n, maxAccounts).Advise("merge some accounts")
	} else if shared < fewestShared || 2*shared < n {
		return nil, nil, audit.Usagef(where, "this is not a SAM: only %d of its %d labels are both a row and a column", shared, n).
			Advise("choose another parameter with --table; an input-output table is read from a workbook or a CSV file")
	}
	s.restoreHeadings(f, position)
	s.Cells = gtap.NewMatrix(len(s.Accounts), len(s.Accounts))
	for k := range p.Values {
		if i, j := position[p.Key(k)[0]], position[p.Key(k)[1]]; i >= 0 && j >= 0 {
			var err error
			if s.Cells[i][j], err = f.Number(p, k); err != nil {
				return nil, nil, audit.Dataf("not-a-number", where, "%v", err).Advise("correct the cell")
			}
		}
	}
	return s, notes, nil
}

// gdxDescriptions returns each label's text in a parameter's domain, or else in any set.
func gdxDescriptions(f *gdx.File, p *gdx.Symbol) []string {
	texts := make([]string, len(f.Labels))
	for _, set := range append([]*gdx.Symbol{f.Find(p.Domain...)}, f.Symbols...) {
		if set == nil || set.Kind != gdx.Set || set.Rank != 1 {
			continue
		}
		for k, at := range set.Keys {
			if texts[at] == "" {
				texts[at] = f.Description(set, k)
			}
		}
	}
	return texts
}
