package ingest

import (
	"cmp"
	"errors"
	"maps"
	"slices"

	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/ingest/panel"
)

// Read reads a national table: a SAM, an input-output table, or supply and use
// tables. The notes say what was assumed.
func Read(path string, o Options) (*Accounts, audit.Notes, error) {
	f, err := openFile(path, o.Decimal)
	if err != nil {
		return nil, nil, err
	}
	return f.Read(o)
}

// Read is the function of that name, for a file that is already open.
func (f *File) Read(o Options) (*Accounts, audit.Notes, error) {
	l, err := locate(f, o)
	if err != nil {
		return nil, nil, err
	}
	a, notes, err := l.read()
	if e, ok := errors.AsType[*audit.Error](err); ok && e.Hint == layoutHint && !o.mirrored && o.Ranges == nil {
		o.mirrored = true // the labels may be on the right
		if a, notes, err := f.Read(o); err == nil {
			return a, notes, nil
		}
	}
	if err != nil {
		return nil, nil, err
	}
	a.Files, a.CodeList = l.files, cmp.Or(o.CodeList, a.CodeList)
	return a, append(l.notes, notes...), nil
}

func (l *locator) read() (*Accounts, audit.Notes, error) {
	if l.isSAM() {
		return l.readSAM(false)
	}
	a, notes, err := l.readTables()
	// A SAM with memo rows and columns around it looks like an input-output table at first.
	if err != nil && len(l.squares) == 1 && l.Ranges == nil {
		if a, notes, err := l.readSAM(true); err == nil {
			return a, notes, nil
		}
	}
	return a, notes, err
}

// isSAM reports whether some sheet is a closed square, and none is plainly a table of another kind.
func (l *locator) isSAM() bool {
	if l.Rows != nil || l.Columns != nil || !slices.ContainsFunc(l.squares, func(s square) bool { return !s.open }) {
		return false
	}
	tables, _ := l.tables(overrides{})
	return !slices.ContainsFunc(tables, func(t *table) bool { return t.kind() == TotalTable || t.kind() == DomesticTable })
}

func (l *locator) readSAM(open bool) (*Accounts, audit.Notes, error) {
	s, notes, err := l.sam(open)
	if err != nil {
		return nil, nil, err
	}
	given, err := s.readKinds(l.Options)
	if err != nil {
		return nil, nil, err
	}
	recognised, err := s.recognise(given)
	if err != nil {
		return nil, nil, err
	}
	a, converted, err := s.accounts()
	s.dropIgnored()
	return a, slices.Concat(notes, recognised, converted), err
}

// choose returns the set of tables to read, looking beside the source for the rest of it if need be.
func (l *locator) choose(o overrides) (set, []*table, error) {
	tables, err := l.tables(o)
	if err != nil {
		return set{}, nil, err
	}
	s, err := chooseSet(l.source.Path, tables)
	if e, ok := errors.AsType[*audit.Error](err); ok && e.Hint == withHint && len(l.files) == 1 {
		if added, err := l.addCounterpart(); err != nil {
			return set{}, nil, err
		} else if added {
			return l.choose(o)
		}
	}
	return s, tables, err
}

func (l *locator) readTables() (*Accounts, audit.Notes, error) {
	o, origins, err := l.overrides()
	if err != nil {
		return nil, nil, err
	}
	s, tables, err := l.choose(o)
	if err != nil {
		return nil, nil, err
	}
	for _, key := range slices.Sorted(maps.Keys(origins)) {
		if !o.used[key] {
			return nil, nil, audit.Dataf("unknown-account", origins[key], "no table has a row or column %q", key).Advise("correct the label, or remove the line")
		}
	}
	if s.main() == nil {
		return nil, nil, notRecognised(l.source.Path, tables)
	}
	a, notes, err := s.accounts()
	if err != nil {
		return nil, nil, err
	}
	for _, t := range s.tables() {
		notes.Extend(slices.DeleteFunc(slices.Clone(t.Notes), func(n audit.Note) bool {
			return slices.ContainsFunc(notes, func(o audit.Note) bool { return o.Where == n.Where && o.Message == n.Message })
		}))
	}
	if len(tables) > len(s.tables()) {
		notes.Addf(audit.Info, "tables-chosen", l.source.Path, "of %d tables, these were read: %s", len(tables), titles(s.tables())).Advise("--table chooses others")
	}
	noteVisitorsElsewhere(s, tables, &notes)
	a.Lines = s.roles()
	return a, notes, nil
}

// noteVisitorsElsewhere warns if only a table that was not read takes tourists' spending out of households'.
func noteVisitorsElsewhere(s set, tables []*table, notes *audit.Notes) {
	for _, t := range tables {
		for _, k := range t.lines(panel.Rows, visitors) {
			if v := norm(t.vector(panel.Rows, k, t.lines(panel.Columns, households))); v > 0 && !slices.Contains(s.main().said[panel.Rows], visitors) {
				notes.Addf(audit.Warning, "visitors-in-households", t.Where(), "this table shows that non-residents buy %s, which the tables that were read count as household spending and not as exports", audit.Number(v)).
					Sized(v).Advise("choose the supply and use tables with --table to count it as exports; GDP is the same")
				return
			}
		}
	}
}

const layoutHint = "a SAM needs the same labels above its columns and beside its rows; for another table, samgraft init drafts a recipe that gives its [[range]] and says what its [rows] and [columns] are"

func notRecognised(path string, tables []*table) error {
	if len(tables) == 0 {
		return audit.Usagef(path, "no table found: there are no rows of numbers under a row of headings").Advise(layoutHint)
	}
	t := largest(tables)
	return audit.Usagef(t.Where(), "this table has %d rows and %d columns, but they are not a SAM's, and no rows of value added with columns of final demand were recognised", len(t.Rows), len(t.Columns)).Advise(layoutHint)
}

func largest(tables []*table) *table {
	return slices.MaxFunc(tables, func(a, b *table) int { return len(a.Rows)*len(a.Columns) - len(b.Rows)*len(b.Columns) })
}

// ReadSAM reads a SAM without telling what its accounts are.
func ReadSAM(path string, o Options) (*SAM, audit.Notes, error) {
	f, err := openFile(path, o.Decimal)
	if err != nil {
		return nil, nil, err
	}
	l, err := locate(f, o)
	if err != nil {
		return nil, nil, err
	}
	s, notes, err := l.sam(false)
	if s == nil && err == nil {
		return nil, nil, audit.Usagef(path, "no SAM found: no square matrix has the same labels on its rows and columns, and little else around it").
			Advise(`if there is one, give its place in a recipe: [[range]] with is = "sam" and cells`)
	}
	return s, notes, err
}
