package ingest

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/ingest/panel"
)

// sumTolerance is how far, as a share of its size, a line may be from a sum of
// others and still be their subtotal. It allows for rounding.
const sumTolerance = 0.003

func finalRoles() []role {
	return []role{households, government, investment, stocks, exports, residual}
}

// sifter takes the subtotals out of one side of a table.
type sifter struct {
	*table
	side    panel.Side
	vectors [][]float64 // by line, at the lines of the other side that count
	dropped []string
}

// sift leaves only the lines that add up to the table: no subtotal, nothing "of
// which", and no empty line other than a sector. It notes what only the numbers showed.
func (t *table) sift(notes *audit.Notes) {
	for _, s := range []panel.Side{panel.Columns, panel.Rows} {
		across := t.lines(panel.Rows, sector, importedSector, labour, capital, valueAdded, productTax, imports, otherImports)
		if s == panel.Rows {
			across = t.lines(panel.Columns, append(finalRoles(), sector, imports)...)
		}
		f := sifter{table: t, side: s}
		for k := range t.Lines(s) {
			if f.vectors = append(f.vectors, t.vector(s, k, across)); norm(f.vectors[k]) == 0 && !f.faulty(k, across) && t.roles[s][k] != sector && t.roles[s][k] != importedSector {
				t.roles[s][k] = ignore
			}
		}
		f.byWeight()
		f.byCode()
		f.bySums()
		if f.dropped != nil {
			notes.Addf(audit.Info, "subtotals", t.Where(), "these %ss repeat others, and were left out: %s", s, audit.List(f.dropped))
		}
	}
}

// faulty reports whether a line with a role has a cell that could not be read, and so is not known to be empty.
func (f *sifter) faulty(k int, across []int) bool {
	return f.roles[f.side][k] != undecided && slices.ContainsFunc(across, func(other int) bool {
		return f.Faults[map[panel.Side][2]int{panel.Rows: {k, other}, panel.Columns: {other, k}}[f.side]] != nil
	})
}

func (f *sifter) drop(k int) {
	f.roles[f.side][k], f.dropped = ignore, append(f.dropped, f.Lines(f.side)[k].Code)
}

// byWeight keeps a role's whole in place of its parts, and a fallback only where nothing finer is there.
func (f *sifter) byWeight() {
	roles, weights := f.roles[f.side], f.weights[f.side]
	finer := map[role][]role{valueAdded: {capital}, investment: {investment}, stocks: {stocks}}
	for k, r := range roles {
		if weights[k] == whole && r != ignore {
			for _, other := range f.lines(f.side, r) {
				if other != k && (!f.given[f.side][other] || f.said[f.side][other] == suggest(f.side, f.Lines(f.side)[other], f.Coded, true).role) {
					roles[other] = ignore
				}
			}
		}
	}
	for k, r := range roles {
		if weights[k] == fallback && slices.ContainsFunc(f.lines(f.side, finer[r]...), func(other int) bool { return weights[other] != fallback }) {
			roles[k] = ignore
		}
	}
}

var (
	divisionRange = regexp.MustCompile(`^([a-u]) ?(\d\d)(?: [a-u]?(\d\d))?$`)
	sectionOnly   = regexp.MustCompile(`^[a-u]$`)
)

// covers reports whether a NACE code is a section, or a range of divisions, that holds another.
func covers(outer, inner string) bool {
	outer, inner = sectorKey(outer), sectorKey(inner)
	in := divisionRange.FindStringSubmatch(inner)
	if in == nil || outer == inner {
		return false
	}
	if sectionOnly.MatchString(outer) {
		return outer == in[1]
	}
	out := divisionRange.FindStringSubmatch(outer)
	return out != nil && out[3] != "" && out[1] == in[1] && out[2] <= in[2] && max(in[2], in[3]) <= out[3]
}

// byCode settles aggregates that their codes show: the details are kept if they
// add up, and otherwise, as where some are confidential, the aggregate is.
func (f *sifter) byCode() {
	lines := f.Lines(f.side)
	for _, r := range []role{sector, importedSector} {
		all := f.lines(f.side, r)
		var aggregates []int
		for _, k := range all {
			if key := sectorKey(lines[k].Code); sectionOnly.MatchString(key) || strings.Contains(key, " ") && divisionRange.MatchString(key) {
				aggregates = append(aggregates, k)
			}
		}
		// Ranges come before the sections that hold them.
		slices.SortStableFunc(aggregates, func(a, b int) int { return len(lines[b].Code) - len(lines[a].Code) })
		for _, k := range aggregates {
			details := slices.DeleteFunc(f.lines(f.side, r), func(other int) bool { return !covers(lines[k].Code, lines[other].Code) })
			switch {
			case len(details) == 0:
			case norm(f.vectors[k]) == 0:
				f.roles[f.side][k] = ignore
			case f.isSum(k, details):
				f.drop(k)
			default:
				for _, other := range details {
					if f.roles[f.side][other] = ignore; norm(f.vectors[other]) > 0 {
						f.drop(other)
					}
				}
			}
		}
	}
}

func (f *sifter) isSum(k int, parts []int) bool {
	rest := slices.Clone(f.vectors[k])
	for _, p := range parts {
		floats.Sub(rest, f.vectors[p])
	}
	return norm(rest) <= sumTolerance*norm(f.vectors[k])
}

// bySums drops a line that is the sum of the run of lines just before or after
// it, or that repeats another of its role.
func (f *sifter) bySums() {
	roles := f.roles[f.side]
	order := make([]int, len(roles))
	for k := range order {
		order[k] = k
	}
	// Small subtotals go first, so that the large ones find only details.
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(norm(f.vectors[a]), norm(f.vectors[b])) })
	for _, k := range order {
		if roles[k] == ignore || roles[k] == output || roles[k] == valueAdded || norm(f.vectors[k]) == 0 || f.given[f.side][k] && roles[k] == sector {
			continue
		}
		if f.sumsRun(k, -1) || f.sumsRun(k, 1) || f.repeats(k) {
			f.drop(k)
		}
	}
}

func (f *sifter) sumsRun(k, step int) bool {
	roles, size := f.roles[f.side], norm(f.vectors[k])
	isSector := func(r role) bool { return r == sector || r == importedSector }
	// A line with few cells can be such a sum by chance.
	const fewestCells = 3
	if isSector(roles[k]) && len(slices.DeleteFunc(slices.Clone(f.vectors[k]), func(v float64) bool { return v == 0 })) < fewestCells {
		return false
	}
	rest, parts := slices.Clone(f.vectors[k]), 0
	for other := k + step; other >= 0 && other < len(roles); other += step {
		if roles[other] == ignore || roles[other] == output || norm(f.vectors[other]) == 0 {
			continue
		}
		floats.Sub(rest, f.vectors[other])
		if parts++; norm(rest) <= sumTolerance*size && (parts > 1 || roles[k] == undecided) {
			return true
		}
		if norm(rest) > 2*size {
			break
		}
	}
	return false
}

// repeats reports whether a line other than a sector is the same as another of its role.
func (f *sifter) repeats(k int) bool {
	r := f.roles[f.side][k]
	return r != sector && r != importedSector && r != undecided && slices.ContainsFunc(f.lines(f.side, r), func(other int) bool {
		return other != k && floats.EqualApprox(f.vectors[k], f.vectors[other], 1e-12)
	})
}

// undecidedError names the lines with numbers whose role nothing tells.
func (t *table) undecidedError() error {
	var open []string
	for _, s := range []panel.Side{panel.Rows, panel.Columns} {
		for _, k := range t.lines(s, undecided) {
			open = append(open, t.label(s, k))
		}
	}
	if open == nil {
		return nil
	}
	return unplacedLines(t, strconv.Itoa(len(open))+" rows or columns have numbers, and nothing tells what they are", open)
}

func unplacedLines(t *table, what string, lines []string) error {
	return audit.Dataf("unplaced-line", t.Where(), "%s: %s", what, audit.List(lines)).
		Advise("say what each is under [rows] or [columns] in a recipe, or in --accounts; samgraft init drafts both")
}
