package contrib

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/gtap/sectors"
	"github.com/samgraft/samgraft/ingest/sheet"
)

// What people call the final uses and the factors, in the table's order.
var (
	finalWords = []*regexp.Regexp{
		regexp.MustCompile(`^(inv|gfcf|cgds)\b|^invest|fixed capital`),
		regexp.MustCompile(`^(hh|hhld|hhd|priv|c)\b|^private|household|^cons(um\w*)?$|^final consumption$`),
		regexp.MustCompile(`^(gov|govt|g)\b|government`),
		regexp.MustCompile(`stock|inventor|^d?stk\b`),
		regexp.MustCompile(`^(exp|x)\b|^export`),
	}
	factorWords = []*regexp.Regexp{regexp.MustCompile(`^lab(ou?r)?\b|^wages`), regexp.MustCompile(`^cap(ital)?$`), regexp.MustCompile(`^(agricultural )?la?nd$`)}
	importWords = regexp.MustCompile(`^(m|i|imp|imports?|imported|msect)( |$)| (m|imp|imports?|imported)$`)
	originWords = regexp.MustCompile(`^(d|dom|domestic|dsect|m|i|imp|imports?|imported|msect) | (d|dom|domestic|m|imp|imports?|imported)$`)
)

// aligner finds which line of a file is which line of the table. Labels are
// trusted first, then the order of the paper's tables.
type aligner struct {
	*Table
	index map[string]int // of sectors, by key
}

func newAligner(t *Table) aligner {
	a := aligner{t, map[string]int{}}
	for i, name := range t.Sectors {
		a.index[sectorKey(name)] = i
	}
	return a
}

func sectorKey(name string) string { return sheet.Key(sectors.Canonical(name)) }

// sector returns the sector that a line's labels name, or -1, and whether they mark it as imported.
func (a aligner) sector(labels []string) (sector int, imported bool) {
	sector = -1
	for _, label := range labels {
		key := sheet.Key(strings.NewReplacer("(", " ", ")", " ", ":", " ").Replace(label))
		if i, ok := a.index[sectorKey(label)]; ok {
			sector = i
		} else if i, ok := a.index[sectorKey(originWords.ReplaceAllString(key, ""))]; ok {
			sector, imported = i, importWords.MatchString(key)
		} else {
			imported = imported || importWords.MatchString(key) && !strings.Contains(key, " ")
		}
	}
	return sector, imported
}

func (a aligner) special(labels []string, words []*regexp.Regexp) int {
	if i, _ := a.sector(labels); i >= 0 {
		return -1
	}
	for _, label := range labels {
		if k := slices.IndexFunc(words, func(w *regexp.Regexp) bool { return w.MatchString(sheet.Words(label)) }); k >= 0 {
			return k
		}
	}
	return -1
}

// order is the outcome of aligning one axis.
type order struct {
	// to is the table's line for each of the file's; -1 for one to leave out.
	to []int
	// goods is how many lines are not factors or final uses.
	goods int
}

// align matches the lines of a file to goods, of which the table has up to
// repeats times the sectors, and to the special lines that follow them.
func (a aligner) align(count int, labels [][]string, empty func(line int) bool, words []*regexp.Regexp, repeats int) (order, error) {
	g := len(a.Sectors)
	o := order{to: slices.Repeat([]int{-1}, count)}
	var goods []int
	taken := map[int]bool{}
	for line := count - 1; line >= 0; line-- { // from the end, since a sector may be called Government too
		k := -1
		if labels != nil {
			k = a.special(labels[line], words)
		}
		if k >= 0 && !taken[k] {
			o.to[line], taken[k] = repeats*g+k, true
		} else {
			goods = append(goods, line)
		}
	}
	slices.Reverse(goods)
	if len(taken) == 0 && words != nil {
		goods = a.byPosition(o, goods, empty, labels != nil, len(words), repeats)
	}
	// Lines of text before and after the array, such as a heading or a footnote, have no numbers.
	if known := slices.DeleteFunc(slices.Clone(goods), func(line int) bool {
		if labels == nil {
			return false
		}
		i, imported := a.sector(labels[line])
		return i < 0 && !imported && empty(line)
	}); !a.fits(len(goods), repeats) || a.fits(len(known), repeats) {
		goods = known
	}
	o.goods = len(goods)
	return o, a.placeGoods(o, goods, labels, repeats)
}

// fits reports whether so many lines of goods are one of the shapes that are read.
func (a aligner) fits(goods, repeats int) bool {
	g := len(a.Sectors)
	return goods == repeats*g || repeats == 2 && (goods == g || goods == g+1)
}

// byPosition takes the last lines as the special ones. Stocks or land may be missing.
func (a aligner) byPosition(o order, lines []int, empty func(int) bool, labelled bool, specials, repeats int) (goods []int) {
	for labelled && len(lines) > 0 && !a.fits(len(lines)-specials, repeats) && empty(lines[len(lines)-1]) {
		lines = lines[:len(lines)-1]
	}
	places := []int{0, 1, 2, 3, 4}[:specials]
	if len(lines) == repeats*len(a.Sectors)+specials-1 {
		places = slices.DeleteFunc(places, func(k int) bool { return k == map[int]int{1: int(Stocks), 2: int(Land)}[repeats] })
	}
	goods = lines[:max(len(lines)-len(places), 0)]
	for k, line := range lines[len(goods):] {
		o.to[line] = repeats*len(a.Sectors) + places[k]
	}
	return goods
}

func (a aligner) placeGoods(o order, goods []int, labels [][]string, repeats int) error {
	g, named := len(a.Sectors), 0
	var strangers []string
	seen := map[int]bool{}
	for k, line := range goods {
		if o.to[line] = k; labels == nil {
			continue
		}
		i, imported := a.sector(labels[line])
		if i >= 0 && repeats == 2 && (imported || seen[i]) {
			i += g
		} else if i < 0 && imported && len(goods) == g+1 {
			i = g // the one row of imports
		}
		if i < 0 || seen[i] {
			strangers = append(strangers, fmt.Sprintf("%q", strings.Join(labels[line], " ")))
			continue
		}
		o.to[line], seen[i] = i, true
		named++
	}
	switch {
	case 2*named > len(goods) && strangers != nil:
		return fmt.Errorf("are labelled %s, which is not in SSET or occurs too often", audit.List(strangers))
	case !a.fits(len(goods), repeats):
		return fmt.Errorf("are %d for the %d sectors of SSET%s", len(goods), g, a.missing(seen, named, repeats))
	case strangers != nil:
		for k, line := range goods { // labels of the contributor's own
			o.to[line] = k
		}
	}
	return nil
}

func (a aligner) missing(seen map[int]bool, named, repeats int) string {
	var names []string
	for i, name := range a.Labels(map[int]Axis{1: BySector, 2: ByInput}[repeats])[:repeats*len(a.Sectors)] {
		if !seen[i] {
			names = append(names, name)
		}
	}
	if named == 0 || names == nil {
		return "; empty cells at an edge need a 0 or a label"
	}
	return "; " + audit.List(names) + " not found"
}

// aligned is an array in the table's order.
type aligned struct {
	values gtap.Matrix
	place  func(i, j int) string
	// goods is how many rows of goods the file had, and absent the special lines that it lacked.
	goods  int
	absent []string
}

func (a aligner) array(b *block, n *numbers, rows, columns Axis) (*aligned, error) {
	if columns == Single && len(n.values) == 1 {
		n = n.transposed()
	}
	orders := [2]order{}
	for side, axis := range []Axis{rows, columns} {
		count, labels, line := len(n.values), n.rows, func(i int) []float64 { return n.values[i] }
		if side == 1 {
			count, labels, line = n.values.Columns(), n.columns, n.values.Column
		}
		empty := func(k int) bool { return !slices.ContainsFunc(line(k), func(v float64) bool { return v != 0 }) }
		var err error
		switch axis {
		case BySector:
			orders[side], err = a.align(count, labels, empty, nil, 1)
		case ByUse:
			orders[side], err = a.align(count, labels, empty, finalWords, 1)
		case ByInput:
			orders[side], err = a.align(count, labels, empty, factorWords, 2)
		case Single:
			if orders[side].to = []int{0}; count != 1 {
				err = fmt.Errorf("are %d, and a vector has one", count)
			}
		}
		if err != nil {
			return nil, audit.Dataf("structure", b.where, "the %s of %s %v", []string{"rows", "columns"}[side], b.name, err).
				Advise("lay the array out as in the template: samgraft convert --template -o blank.xlsx")
		}
	}
	out := &aligned{values: gtap.NewMatrix(len(a.Labels(rows)), len(a.Labels(columns))), goods: orders[0].goods}
	for i, row := range orders[0].to {
		for j, column := range orders[1].to {
			if row >= 0 && column >= 0 {
				out.values[row][column] = n.values[i][j]
			}
		}
	}
	out.place = func(row, column int) string {
		if i, j := slices.Index(orders[0].to, row), slices.Index(orders[1].to, column); i >= 0 && j >= 0 {
			return n.place(i, j)
		}
		return ""
	}
	for side, axis := range []Axis{rows, columns} {
		for k, label := range a.Labels(axis) {
			if k >= (2-side)*len(a.Sectors) && !slices.Contains(orders[side].to, k) {
				out.absent = append(out.absent, label)
			}
		}
	}
	return out, nil
}
