package ingest

import (
	"cmp"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/ingest/panel"
	"github.com/samgraft/samgraft/ingest/sheet"
)

// locator finds the SAMs and the other tables of a source and the files that go with it.
type locator struct {
	Options
	source *File
	notes  audit.Notes
	files  []string
	// squares are the sheets that look like a SAM, and panels all other tables.
	squares []square
	panels  []*panel.Panel
	kinds   map[*panel.Panel]TableKind
}

// square is a sheet that may hold a SAM.
type square struct {
	*sheet.Grid
	read func() (*SAM, audit.Notes, error)
	// open is set if it has rows and columns beyond the square, as an input-output table does.
	open bool
	// sparse is set if the square is a small part of its rows or columns, or has few numbers.
	sparse bool
}

func locate(f *File, o Options) (*locator, error) {
	l := &locator{Options: o, source: f, files: []string{f.Path}, kinds: map[*panel.Panel]TableKind{}}
	for _, r := range o.Ranges {
		if err := l.addRange(r); err != nil {
			return nil, err
		}
	}
	if o.Ranges != nil {
		return l, nil
	}
	err := l.addFile(f)
	for _, path := range o.With {
		if err == nil {
			err = l.addPath(path)
		}
	}
	return l, err
}

func (l *locator) addPath(path string) error {
	f, err := openFile(path, l.Decimal)
	if err != nil {
		return err
	}
	l.files = append(l.files, path)
	return l.addFile(f)
}

var supplyOrMake = regexp.MustCompile(`\b(supply|make) (table|of|matrix)|^(supply|make)\b`)

var counterparts = regexp.MustCompile(`(?i)supply|make|use`)

// others returns a name with "use" put for "supply" or "make", or the reverse.
func others(name string) []string {
	var names []string
	for _, at := range counterparts.FindAllStringIndex(name, -1) {
		for _, word := range []string{"use", "supply", "make"} {
			if (word == "use") != strings.EqualFold(name[at[0]:at[1]], "use") {
				names = append(names, name[:at[0]]+word+name[at[1]:])
			}
		}
	}
	return names
}

// addCounterpart adds the file beside the source whose name has "supply" for "use", or the reverse.
func (l *locator) addCounterpart() (bool, error) {
	folder, name := filepath.Split(l.source.Path)
	entries, _ := os.ReadDir(filepath.Join(folder, "."))
	for _, e := range entries {
		if l.With == nil && l.Ranges == nil && gtap.Names(others(name)).Index(e.Name()) >= 0 {
			l.notes.Addf(audit.Info, "counterpart", l.source.Path, "%s, which lies beside it, was read with it", e.Name())
			return true, l.addPath(filepath.Join(folder, e.Name()))
		}
	}
	return false, nil
}

// sheets returns the sheets to look in: the one named, with its counterpart;
// else those with the year in their names; else all.
func (l *locator) sheets(f *File) []string {
	all := f.Book.Sheets
	having := func(keep func(name string) bool) []string {
		return slices.DeleteFunc(slices.Clone(all), func(name string) bool { return !keep(name) })
	}
	named := having(func(name string) bool {
		return slices.ContainsFunc(append(others(l.Sheet), l.Sheet), func(want string) bool { return sheet.Key(want) == sheet.Key(name) })
	})
	switch dated := having(func(name string) bool { return panel.YearIn(name) == l.Year }); {
	case l.Sheet != "" && f == l.source && !slices.ContainsFunc(named, func(name string) bool { return sheet.Key(name) == sheet.Key(l.Sheet) }):
		return []string{l.Sheet} // for the error
	case l.Sheet != "" && len(named) > 0:
		return named
	case l.Year != "" && len(dated) > 0:
		return dated
	}
	return all
}

func (l *locator) addFile(f *File) error {
	if f.symbols != nil {
		return l.addGDX(f)
	}
	if f.Book == nil {
		panels, err := panel.FromJSONStat(f.Path, f.json)
		l.panels = append(l.panels, panels...)
		return err
	}
	names := l.sheets(f)
	if len(l.Cells) > 0 && f == l.source && l.Sheet == "" && len(names) > 1 {
		return audit.Usagef(f.Path, "the recipe corrects cells, and the workbook has several sheets").Advise("name the sheet in the recipe")
	}
	for _, name := range names {
		g, err := l.grid(f, name)
		if err != nil {
			return err
		}
		if err := l.addGrid(g); err != nil {
			return err
		}
	}
	return nil
}

// grid reads a sheet, with the recipe's corrections if it is the source's own.
func (l *locator) grid(f *File, name string) (*sheet.Grid, error) {
	g, err := f.Book.Grid(name)
	if err != nil || len(l.Cells) == 0 || f != l.source || l.Sheet != "" && sheet.Key(name) != sheet.Key(l.Sheet) {
		return g, err
	}
	return g.Corrected(l.Cells)
}

func (l *locator) addGrid(g *sheet.Grid) error {
	if l.mirrored {
		// Mirroring fills in every blank, which a stray cell far away makes many.
		const mostMirrored = 10_000_000
		if g.Rows()*g.Columns() > mostMirrored {
			return nil
		}
		g = g.Mirrored()
	}
	if panels, err := panel.FromLong(g); err != nil || panels != nil {
		l.panels = append(l.panels, panels...)
		return err
	}
	if long, ok := findLong(g); ok {
		l.squares = append(l.squares, square{Grid: g, read: func() (*SAM, audit.Notes, error) { s, err := long.read(g, l.Options); return s, nil, err }})
		return nil
	}
	found := findLabels(g)
	closed := false
	if found != nil {
		e := newEdges(g, found)
		closed = !e.open() && !supplyOrMake.MatchString(titleOf(g))
		l.squares = append(l.squares, square{g, e.read, !closed, e.sparse()})
	}
	if !closed || l.Rows != nil || l.Columns != nil {
		l.panels = append(l.panels, panel.Find(g)...)
	}
	return nil
}

// titleOf returns the words of a sheet's name and of its first cell.
func titleOf(g *sheet.Grid) string {
	title := g.Sheet
	for r := 0; r < g.Rows() && title == g.Sheet; r++ {
		if at := slices.IndexFunc(g.Row(r), func(s string) bool { return s != "" }); at >= 0 {
			title += " " + g.Text(r, at)
		}
	}
	return sheet.Words(title)
}

func (l *locator) addRange(r Range) (err error) {
	kinds := []string{string(SAMTable), string(TotalTable), string(DomesticTable), string(ImportTable), string(SupplyTable), string(MakeTable)}
	if r.Is != "" && !slices.Contains(kinds, string(r.Is)) {
		return audit.Usagef("the recipe's [[range]]", "%q is not a kind of table", r.Is).Advise(audit.Choices(string(r.Is), kinds))
	}
	f := l.source
	if r.File != "" && r.File != f.Path {
		if f, err = openFile(r.File, l.Decimal); err != nil {
			return err
		}
		l.files = append(l.files, r.File)
	}
	name := cmp.Or(r.Sheet, l.Sheet)
	if f.Book == nil || name == "" && len(f.Book.Sheets) > 1 {
		return audit.Usagef(f.Path, "a range needs a text table, or a workbook and the name of a sheet").Advise("add sheet to the recipe's [[range]]")
	} else if len(f.Book.Sheets) == 1 && r.Sheet == "" {
		name = f.Book.Sheets[0]
	}
	g, err := l.grid(f, name)
	if err != nil {
		return err
	}
	if r.Is == SAMTable {
		box, err := sheet.ParseRange(r.Cells)
		if err != nil {
			return err
		}
		return l.addGrid(g.Within(box))
	}
	panels, err := panel.At(g, r.Cells)
	for _, p := range panels {
		l.panels, l.kinds[p] = append(l.panels, p), r.Is
	}
	return err
}

// tables gives roles to the panels of the year and the titles that are wanted.
func (l *locator) tables(o overrides) ([]*table, error) {
	var tables, all []*table
	for _, p := range l.panels {
		all = append(all, &table{Panel: p})
		wanted := l.Table == "" || slices.ContainsFunc(strings.Split(l.Table, ","), func(words string) bool {
			return strings.Contains(" "+sheet.Words(p.Title)+" ", " "+sheet.Words(words)+" ")
		})
		if !wanted || l.Year != "" && p.Year != "" && p.Year != l.Year {
			continue
		}
		t := newTable(p, o)
		if t.is = l.kinds[p]; t.kind() == MakeTable {
			t = newTable(p.Transposed(), o)
			t.is = SupplyTable
		}
		tables = append(tables, t)
	}
	if years := distinct(all, func(t *table) string { return t.Year }); len(tables) == 0 && l.Year != "" && len(years) > 0 && !slices.Contains(years, l.Year) {
		return nil, audit.Usagef(l.source.Path, "there is no table for %s", l.Year).Advise("choose --year from: " + strings.Join(years, ", "))
	} else if len(tables) == 0 && l.Table != "" && len(all) > 0 {
		return nil, audit.Usagef(l.source.Path, "no table has %q in its title", l.Table).Advise("the titles are " + titles(all))
	}
	return tables, nil
}

// sam reads the one sheet that holds a SAM. With open, it may have lines beyond its square.
func (l *locator) sam(open bool) (*SAM, audit.Notes, error) {
	var names []string
	squares := slices.DeleteFunc(slices.Clone(l.squares), func(s square) bool { return s.open && !open })
	if slices.ContainsFunc(squares, func(s square) bool { return !s.sparse }) {
		squares = slices.DeleteFunc(squares, func(s square) bool { return s.sparse })
	}
	for _, s := range squares {
		names = append(names, strconv.Quote(s.Sheet))
	}
	switch len(squares) {
	case 0:
		return nil, nil, nil
	case 1:
		s, notes, err := squares[0].read()
		return s, slices.Concat(squares[0].Notes, notes), err
	}
	return nil, nil, audit.Usagef(l.source.Path, "several sheets hold a SAM: %s", audit.List(names)).Advise("choose one with --sheet")
}
