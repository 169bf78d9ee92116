package ingest

import (
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/samgraft/samgraft/ingest/panel"
	"github.com/samgraft/samgraft/ingest/sheet"
)

// table is a panel whose rows and columns have roles.
type table struct {
	*panel.Panel
	// roles are by side and line, and said what the labels and the user gave
	// before subtotals were taken out.
	roles, said [2][]role
	weights     [2][]weight
	given       [2][]bool
	// is says which table of a set this is, if the recipe does.
	is TableKind
}

// overrides are the user's roles, by side and by label or address.
type overrides struct {
	roles [2]map[string]role
	used  map[string]bool
}

// find returns the role given for a line: by its name, its code, or its place such as 121 or DP:DS.
func (o overrides) find(s panel.Side, line panel.Line) (role, bool) {
	for _, label := range []string{line.Name, line.Code} {
		if r, ok := o.roles[s][sheet.Key(label)]; ok {
			o.used[sheet.Key(label)] = true
			return r, true
		}
	}
	for _, key := range slices.Sorted(maps.Keys(o.roles[s])) {
		span, ok := strings.CutPrefix(key, "@")
		if from, to, both := strings.Cut(span, ":"); ok && line.At != "" && !before(line.At, from) && !before(map[bool]string{true: to, false: from}[both], line.At) {
			o.used[key] = true
			return o.roles[s][key], true
		}
	}
	return undecided, false
}

// before orders row numbers, and column letters.
func before(a, b string) bool {
	return len(a) < len(b) || len(a) == len(b) && strings.ToLower(a) < strings.ToLower(b)
}

var numbering = regexp.MustCompile(`^[pP]\d+$`)

func newTable(p *panel.Panel, o overrides) *table {
	t := &table{Panel: p}
	for _, s := range []panel.Side{panel.Rows, panel.Columns} {
		const series = 12
		numbered := 0
		for _, line := range p.Lines(s) {
			if numbering.MatchString(line.Code) {
				numbered++
			}
		}
		for _, line := range p.Lines(s) {
			term := suggest(s, line, p.Coded, numbered < series || !numbering.MatchString(line.Code))
			r, given := o.find(s, line)
			if given && r != term.role {
				term.role, term.weight = r, part
			}
			t.roles[s], t.weights[s], t.given[s] = append(t.roles[s], term.role), append(t.weights[s], term.weight), append(t.given[s], given)
		}
	}
	t.protectSectors()
	for _, s := range []panel.Side{panel.Rows, panel.Columns} {
		t.findSectors(s)
		t.said[s] = slices.Clone(t.roles[s])
	}
	t.findImportedSectors()
	return t
}

// protectSectors overrules a name, such as "Government", that a sector has by
// chance: its line follows a sector, and the other side has it too.
func (t *table) protectSectors() {
	for _, s := range []panel.Side{panel.Rows, panel.Columns} {
		roles, lines := t.roles[s], t.Lines(s)
		for k := 1; k < len(roles); k++ {
			twin := slices.IndexFunc(t.Lines(s.Other()), func(o panel.Line) bool { return o.Code == lines[k].Code && o.Name == lines[k].Name })
			if twin >= 0 && roles[k] != ignore && !t.given[s][k] && roles[k-1] == undecided && t.roles[s.Other()][twin] == undecided {
				roles[k], t.weights[s][k] = undecided, part
			}
		}
	}
}

// findSectors takes the longest run of lines without a role for the sectors.
// Totals do not break a run, and lines that the other side has too join it.
func (t *table) findSectors(s panel.Side) {
	roles, lines := t.roles[s], t.Lines(s)
	var best, run []int
	for k, r := range roles {
		switch {
		case r == undecided && lines[k].Code == "":
		case r == undecided, r == sector, r == importedSector:
			if run = append(run, k); len(run) > len(best) {
				best = run
			}
		case r != ignore || !t.Coded && endsSectors(lines[k]):
			run = nil
		}
	}
	others := map[string]bool{}
	for _, line := range t.Lines(s.Other()) {
		others[sectorKey(line.Code)] = line.Code != ""
	}
	for k, line := range lines {
		// A long file lists its codes in any order.
		if roles[k] == undecided && (slices.Contains(best, k) || others[sectorKey(line.Code)] || t.Coded) {
			roles[k] = sector
		}
	}
}

var grandTotals = regexp.MustCompile(`^total( intermediate| industry| uses?| output| supply|$)`)

func endsSectors(line panel.Line) bool { return grandTotals.MatchString(sheet.Words(line.Name)) }

var (
	sectorPrefixes = regexp.MustCompile(`^(cpa|ttl|dom|imp) `)
	oecdPrefix     = regexp.MustCompile(`^d(\d\d)`)
	importedMarks  = regexp.MustCompile(`^(imp|imports?|imported)\b`)
)

// sectorKey is the form in which a product is matched with itself as an industry or as an import.
func sectorKey(code string) string {
	return sheet.Key(oecdPrefix.ReplaceAllString(sectorPrefixes.ReplaceAllString(sheet.Key(code), ""), "$1"))
}

// findImportedSectors marks the rows of an import matrix that lies under the domestic one.
func (t *table) findImportedSectors() {
	seen := map[string]bool{}
	for k, line := range t.Rows {
		if t.roles[panel.Rows][k] != sector {
			continue
		}
		if key := sectorKey(line.Code); seen[key] || importedMarks.MatchString(sheet.Words(line.Group)) || strings.HasPrefix(sheet.Key(line.Code), "imp ") {
			t.roles[panel.Rows][k] = importedSector
		} else {
			seen[key] = true
		}
	}
	// A table of imports alone has no domestic rows to tell them from.
	if t.lines(panel.Rows, sector) == nil {
		for _, k := range t.lines(panel.Rows, importedSector) {
			t.roles[panel.Rows][k] = sector
		}
	}
}

// lines returns the lines of a side that have one of some roles.
func (t *table) lines(s panel.Side, roles ...role) []int {
	var found []int
	for k, r := range t.roles[s] {
		if slices.Contains(roles, r) {
			found = append(found, k)
		}
	}
	return found
}

func (t *table) has(s panel.Side, roles ...role) bool { return t.lines(s, roles...) != nil }

// vector returns a line's cells at some lines of the other side; -1 gives a zero.
func (t *table) vector(s panel.Side, line int, across []int) []float64 {
	v := make([]float64, len(across))
	for k, other := range across {
		if other >= 0 {
			v[k] = t.Value(s, line, other)
		}
	}
	return v
}

func norm(v []float64) float64 {
	sum := 0.0
	for _, x := range v {
		sum += math.Abs(x)
	}
	return sum
}

// label names a line for messages.
func (t *table) label(s panel.Side, k int) string {
	line := t.Lines(s)[k]
	label := strconv.Quote(line.Name)
	if line.Code != line.Name {
		label = line.Code + " " + label
	}
	if line.At != "" {
		label += " (" + s.String() + " " + line.At + ")"
	}
	return label
}
