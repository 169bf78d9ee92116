package contrib

import (
	"slices"
	"strconv"

	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/gtap/sectors"
	"github.com/samgraft/samgraft/ingest/sheet"
)

// upright returns a list's cells with its items down the rows, and where each cell is.
func (b *block) upright() (cells [][]string, place func(i, j int) string) {
	width := 0
	for _, row := range b.cells {
		width = max(width, len(slices.DeleteFunc(slices.Clone(row), func(s string) bool { return s == "" })))
	}
	if width <= len(b.cells) {
		return b.cells, b.place
	}
	var at []int
	for j := range b.cells[0] {
		var item []string
		for _, row := range b.cells {
			item = append(item, row[j])
		}
		if slices.ContainsFunc(item, func(s string) bool { return s != "" }) {
			cells, at = append(cells, item), append(at, j)
		}
	}
	return cells, func(i, j int) string { return b.place(j, at[i]) }
}

func isHeading(text string) bool {
	return slices.Contains([]string{"sector", "sectors", "code", "codes", "name", "names", "sector name", "sector names", "sector code", "label"}, sheet.Words(text))
}

// sectorNames reads SSET: the first column that is not a numbering.
func (b *block) sectorNames() (gtap.Names, error) {
	cells, place := b.upright()
	var names gtap.Names
	var rows []int
	column := 0
	for ; len(cells) > 0 && column < len(cells[0]); column++ {
		var found gtap.Names
		var at []int
		for i, row := range cells {
			if row[column] != "" && (found != nil || !isHeading(row[column])) {
				found, at = append(found, row[column]), append(at, i)
			}
		}
		if 2*len(found) > len(cells) {
			if names, rows = found, at; !counts(func(k int) string { return append(found, "", "", "", "")[k] }) {
				break
			}
		}
	}
	seen := map[string]bool{}
	for k, name := range names {
		if seen[sectorKey(name)] {
			return nil, audit.Dataf("structure", first(place(rows[k], min(column, len(cells[0])-1)), b.where), "the sector %s is in SSET twice", name).Advise("give each sector its own name")
		}
		seen[sectorKey(name)] = true
	}
	if names == nil {
		return nil, audit.Dataf("structure", b.where, "SSET has no names")
	}
	return names, nil
}

func first(texts ...string) string {
	return texts[max(slices.IndexFunc(texts, func(s string) bool { return s != "" }), 0)]
}

// readMap reads SMAP: a column of the table's sectors, by name or by number,
// in GTAP's order or beside GTAP's codes.
func (r *reader) readMap(b *block) {
	cells, place := b.upright()
	target := func(text string) int {
		if i, ok := r.index[sectorKey(text)]; ok {
			return i
		}
		if n, err := strconv.ParseFloat(text, 64); err == nil && n >= 1 && n <= float64(len(r.Sectors)) && n == float64(int(n)) {
			return int(n) - 1
		}
		return -1
	}
	rows := mapRows(cells, target)
	c := sectors.Classification(len(rows))
	if c != sectors.GTAP57 && c != sectors.GTAP65 {
		r.notes.Addf(audit.Fault, "structure", b.where, "SMAP has %d entries, and needs one for each of GTAP's 57 or 65 sectors", len(rows)).Advise(mapRemedy)
		return
	}
	codes, targets := -1, -1
	for j := range cells[0] {
		known, distinct := 0, map[int]bool{-1: true}
		for _, i := range rows {
			if distinct[c.Codes().Index(sectors.Canonical(cells[i][j]))] = true; target(cells[i][j]) >= 0 {
				known++
			}
		}
		if codes < 0 && len(distinct) == len(rows)+1 {
			codes = j
		}
		if 2*known > len(rows) && (targets < 0 || targets == codes || counts(func(k int) string { return cells[rows[k]][targets] })) {
			targets = j
		}
	}
	if targets < 0 {
		r.notes.Addf(audit.Fault, "structure", b.where, "SMAP does not name the sectors of SSET").Advise(mapRemedy)
		return
	}
	r.Map = make([]int, len(rows))
	at := make([]int, len(rows))
	r.places["SMAP"] = func(k, _ int) string { return place(at[k], targets) }
	for k, i := range rows {
		if codes >= 0 && codes != targets {
			k = c.Codes().Index(sectors.Canonical(cells[i][codes]))
		}
		if at[k], r.Map[k] = i, target(cells[i][targets]); r.Map[k] < 0 {
			r.notes.Addf(audit.Fault, "structure", r.where("SMAP", k, 0), "%q is not a sector of SSET", cells[i][targets]).Advise(audit.Choices(cells[i][targets], r.Sectors))
		}
	}
}

// mapRows returns the rows of SMAP that are entries, and not a heading or a note.
func mapRows(cells [][]string, target func(string) int) []int {
	standard := func(text string) bool { return sectors.GTAP65.AnyUnits(text) != nil }
	var rows []int
	for i, row := range cells {
		if slices.ContainsFunc(row, func(s string) bool { return target(s) >= 0 || standard(s) }) || len(rows) > 0 && i < len(cells)-1 {
			rows = append(rows, i)
		}
	}
	if n := len(rows) + 1; len(cells) > 0 && (n == int(sectors.GTAP57) || n == int(sectors.GTAP65)) && len(cells) >= n { // a wrong name at either end
		rows = rows[:0]
		for i := len(cells) - n; i < len(cells); i++ {
			rows = append(rows, i)
		}
	}
	return rows
}

const mapRemedy = "SMAP gives, for each standard sector in GTAP's order, the name or number of your sector that holds it"

// impliedMap does without SMAP where the sectors are the standard ones.
func (r *reader) impliedMap() {
	for _, c := range []sectors.Classification{sectors.GTAP57, sectors.GTAP65} {
		var m []int
		for _, code := range c.Codes() {
			if i, ok := r.index[sectorKey(code)]; ok {
				m = append(m, i)
			}
		}
		if len(m) == int(c) && len(r.Sectors) == int(c) {
			r.Map = m
			r.notes.Addf(audit.Info, "array-missing", "SMAP", "there is none; the sectors are GTAP's %d", c)
			return
		}
	}
	r.notes.Addf(audit.Fault, "no-map", "SMAP", "there is none, and the sectors are not GTAP's own").Advise(mapRemedy)
}
