package ingest

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/ingest/panel"
	"github.com/samgraft/samgraft/ingest/sheet"
)

// Options say where a table is and what its accounts are. All may be left out.
type Options struct {
	Sheet, Year string
	// Table is some words of the title of each table to read, parted by commas.
	Table string
	// With are other files that hold tables of the same set.
	With    []string
	Decimal sheet.Decimal
	// CodeList is the classification of the products' codes.
	CodeList string

	// Ranges say where the tables are, in a layout that is not recognised.
	Ranges []Range
	// Kinds is the path of a CSV file (account,kind) that overrides what is recognised.
	Kinds string
	// Rows and Columns do the same for a table that is not a SAM. Their keys are
	// labels, or places such as "@121" and "@DP:DS".
	Rows, Columns map[string]string
	// Cells replace numbers of the sheet, by address.
	Cells map[string]float64

	// mirrored has each sheet read from right to left.
	mirrored bool
}

// Range is where one table lies.
type Range struct {
	// File and Sheet are the source's unless they are given.
	File  string `toml:"file,omitempty"`
	Sheet string `toml:"sheet,omitempty"`
	// Cells are the table's numbers, as C7:BX80; for a SAM, with its labels.
	Cells string    `toml:"cells,omitempty"`
	Is    TableKind `toml:"is,omitempty"`
}

// Unsure starts an entry that a draft is not sure of. A file that still has one is refused.
const Unsure = "?"

// UnsureError refuses the lines of a draft that nobody has confirmed.
func UnsureError(lines []string) error {
	if len(lines) == 0 {
		return nil
	}
	where, _, _ := strings.Cut(lines[0], ", line ")
	for k := range lines {
		lines[k] = strings.TrimPrefix(lines[k], where+", ")
	}
	return audit.Dataf("unconfirmed", where, "%d entries are still marked with %s: %s", len(lines), Unsure, audit.List(lines)).
		Advise("check each, correct it if need be, and take the " + Unsure + " away")
}

// kindRecords reads the user's file of kinds, if there is one.
func (o Options) kindRecords() ([]sheet.Record, error) {
	if o.Kinds == "" {
		return nil, nil
	}
	records, err := sheet.ReadList(o.Kinds, sheet.Field{Names: []string{"account", "code", "label"}}, sheet.Field{Names: []string{"kind", "type", "role"}})
	var marked []string
	for _, r := range records {
		if strings.Contains(r.Text(1), Unsure) {
			marked = append(marked, r.Where()+" ("+r.Text(0)+")")
		}
	}
	return records, cmp.Or(err, UnsureError(marked))
}

var places = [2]*regexp.Regexp{regexp.MustCompile(`^@\d+(:\d+)?$`), regexp.MustCompile(`^@[a-z]+(:[a-z]+)?$`)}

// overrides gathers the roles that the user gave, with where each was given.
func (o Options) overrides() (overrides, map[string]string, error) {
	all, origins := overrides{[2]map[string]role{{}, {}}, map[string]bool{}}, map[string]string{}
	add := func(where, label, name string, sides ...panel.Side) error {
		r, _ := parseRole(name)
		key, fits := sheet.Key(label), false
		var choices []string
		for _, s := range sides {
			for _, r := range rolesOf(s) {
				if !slices.Contains(choices, string(r)) {
					choices = append(choices, string(r))
				}
			}
			if slices.Contains(rolesOf(s), r) && (!strings.HasPrefix(key, "@") || places[s].MatchString(key)) {
				all.roles[s][key], origins[key], fits = r, where, true
			}
		}
		if !fits {
			return audit.Dataf("unknown-kind", where, "%s cannot be %q", label, name).Advise(audit.Choices(name, choices) + `; a place is written "@121:125" for rows and "@DP" for a column`)
		}
		return nil
	}
	records, err := o.kindRecords()
	for _, r := range records {
		if err == nil && !r.Alone() {
			err = add(r.Where(), r.Text(0), r.Text(1), panel.Rows, panel.Columns)
		}
	}
	for s, given := range []map[string]string{o.Rows, o.Columns} {
		for _, label := range slices.Sorted(maps.Keys(given)) {
			err = cmp.Or(err, add("the recipe's ["+panel.Side(s).String()+"s]", label, given[label], panel.Side(s)))
		}
	}
	return all, origins, err
}

// readKinds reads the user's file of account kinds, if there is one.
func (s *SAM) readKinds(o Options) ([]Kind, error) {
	given := slices.Repeat([]Kind{unknown}, len(s.Accounts))
	records, err := o.kindRecords()
	if err != nil {
		return nil, err
	}
	var codes []string
	index := map[string]int{}
	for i, a := range s.Accounts {
		codes, index[sheet.Key(a.Code)] = append(codes, a.Code), i
	}
	for _, record := range records {
		i, known := index[sheet.Key(record.Text(0))]
		kind, ok := parseKind(record.Text(1))
		switch {
		case !known && (record.Alone() || kind == Ignored):
		case !known:
			return nil, audit.Dataf("unknown-account", record.Where(), "the table has no account %q", record.Text(0)).Advise(audit.Choices(record.Text(0), codes))
		case !ok:
			return nil, audit.Dataf("unknown-kind", record.Where(), "%q is not a kind of account", record.Text(1)).Advise(audit.Choices(record.Text(1), kindNames()[1:]))
		case given[i] != unknown && given[i] != kind:
			return nil, audit.Dataf("repeated-account", record.Where(), "%s is given as %s and as %s", codes[i], given[i], kind).Advise("keep one of the lines")
		default:
			given[i] = kind
		}
	}
	return given, nil
}
