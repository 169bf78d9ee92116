package ingest

import (
	"cmp"
	"io"
	"slices"
	"strings"

	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/ingest/panel"
	"github.com/samgraft/samgraft/ingest/sheet"
)

// Line is what one account of a SAM, or one row or column of another table, was taken to be.
type Line struct {
	Label
	// Kind is as a file of kinds spells it. In a draft it may start with Unsure.
	Kind string
}

// WriteLines writes a file of kinds that Options.Kinds reads.
func WriteLines(w io.Writer, lines []Line) error {
	rows := [][]string{{"account", "kind", "description"}}
	for _, l := range lines {
		rows = append(rows, []string{sheet.AsText(l.Code), l.Kind, sheet.AsText(l.Name)})
	}
	return sheet.WriteCSV(w, rows)
}

func (s *SAM) lines() []Line {
	var lines []Line
	for i, a := range s.Accounts {
		kind := a.Kind.String()
		if a.Kind == unknown {
			kind = Unsure
		} else if s.inferred[i] {
			kind = Unsure + kind
		}
		lines = append(lines, Line{a.Label, kind})
	}
	return lines
}

// roles lists the lines other than sectors, by name. A name with two meanings is
// left out, and so is recognised afresh.
func (s set) roles() []Line {
	var lines []Line
	meanings := map[string]role{}
	for _, t := range s.tables() {
		for side, roles := range t.said {
			for k, r := range roles {
				line := t.Lines(panel.Side(side))[k]
				if r == undecided && t.roles[side][k] == ignore {
					r = ignore
				}
				key := sheet.Key(line.Name)
				if old, seen := meanings[key]; seen && old != r {
					r = sector
				} else if !seen && key != "" {
					lines = append(lines, Line{Label{Code: line.Name, Name: strings.TrimSpace(panel.Side(side).String() + " " + labelOf(line).codeIfNamed())}, cmp.Or(string(r), Unsure)})
				}
				meanings[key] = r
			}
		}
	}
	return slices.DeleteFunc(lines, func(l Line) bool { r := meanings[sheet.Key(l.Code)]; return r == sector || r == importedSector })
}

func (l Label) codeIfNamed() string {
	if l.Name == "" {
		return ""
	}
	return l.Code
}

// Draft is as much as can be told of a source, for its user to complete.
type Draft struct {
	// Accounts are the source's if Problem is nil. Otherwise they have only the likely products.
	Accounts *Accounts
	Problem  error
	Lines    []Line
	// Sheet and Year are those of the table, and Range is set if its layout was not recognised.
	Sheet, Year string
	Range       *Range
	Notes       audit.Notes
}

// NewDraft reads a source as far as it can. The error is for a file that cannot
// be read, or in which a setting has to choose among tables.
func NewDraft(path string, o Options) (*Draft, error) {
	f, err := openFile(path, o.Decimal)
	if err != nil {
		return nil, err
	}
	l, err := locate(f, o)
	if err != nil {
		return nil, err
	}
	d := &Draft{Sheet: o.Sheet, Year: o.Year}
	if d.Accounts, d.Notes, d.Problem = f.Read(o); d.Problem == nil {
		if d.Lines = d.Accounts.Lines; d.Accounts.SAM != nil {
			d.Lines = d.Accounts.SAM.lines()
		}
		return d, nil
	}
	var products []Label
	if l.isSAM() {
		products, err = d.fromSAM(l)
	} else {
		products, err = d.fromTables(l)
	}
	d.Accounts = &Accounts{Source: path, Products: products, Industries: products, CodeList: o.CodeList}
	d.Accounts.Allocate()
	for p := range products {
		d.Accounts.Make[p][p] = 1
	}
	return d, err
}

func (d *Draft) fromSAM(l *locator) (products []Label, err error) {
	s, _, err := l.sam(false)
	if err != nil {
		return nil, err
	}
	given, err := s.readKinds(l.Options)
	if err != nil {
		return nil, err
	}
	_, _ = s.recognise(given) // what it cannot place is marked
	d.Lines = s.lines()
	for i, a := range s.Accounts {
		if a.Kind.Is(Commodity | Sector) {
			products = append(products, Label{s.marks[i].stem, a.Name})
		}
	}
	return products, nil
}

func (d *Draft) fromTables(l *locator) (products []Label, err error) {
	o, _, err := l.overrides()
	if err != nil {
		return nil, err
	}
	s, tables, err := l.choose(o)
	if err != nil || len(tables) == 0 {
		return nil, cmp.Or(err, d.Problem)
	}
	if s.main() == nil {
		s.total = largest(tables)
		d.Range = &Range{Sheet: s.total.Sheet, Cells: s.total.Range, Is: TotalTable}
	}
	t := s.main()
	// Without a supply table, a sector is what both sides have.
	for _, side := range []panel.Side{panel.Rows, panel.Columns} {
		var strays []int
		for _, k := range t.lines(side, sector) {
			if s.supply == nil && !slices.ContainsFunc(t.Lines(side.Other()), func(o panel.Line) bool {
				return sectorKey(o.Code) == sectorKey(t.Lines(side)[k].Code) || sheet.Key(o.Name) == sheet.Key(t.Lines(side)[k].Name)
			}) {
				strays = append(strays, k)
			}
		}
		for _, k := range strays {
			if len(strays) < len(t.lines(side, sector)) || t.said[side][strays[0]] == undecided {
				t.roles[side][k], t.said[side][k] = undecided, undecided
			}
		}
	}
	for _, t := range s.tables() {
		t.sift(&d.Notes)
	}
	d.Lines = s.roles()
	for _, k := range t.lines(panel.Rows, sector) {
		products = append(products, labelOf(t.Rows[k]))
	}
	return products, nil
}
