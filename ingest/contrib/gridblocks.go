package contrib

import (
	"slices"
	"strconv"
	"strings"

	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/ingest/sheet"
)

// region is a rectangle of a sheet, without its end row and column.
type region struct {
	*sheet.Grid
	top, left, bottom, right int
}

// anchor is a cell that names an array.
type anchor struct {
	name        string
	row, column int
}

// addGrid adds the arrays of one sheet. A sheet may be named after its array, or
// hold blocks that each lie under or beside a cell with the array's name.
func (found blocks) addGrid(g *sheet.Grid, title string, size map[string]int) {
	var anchors []anchor
	for r := range g.Rows() {
		for c, text := range g.Row(r) {
			if first := text[:min(len(text), 1)]; first > "9" && arrayName(text) != "" {
				anchors = append(anchors, anchor{arrayName(text), r, c})
			}
		}
	}
	add := func(name string, r region, bonus int) {
		// A cover sheet may list the arrays too; the largest block of a name is the array.
		if n := r.filled() + bonus; n > size[name] && r.filled() > 1 {
			size[name], found[name] = n, r.block(name)
		}
	}
	whole, own := region{g, 0, 0, g.Rows(), g.Columns()}, arrayName(title)
	if own == "" && len(anchors) == 1 {
		own = anchors[0].name
	}
	others := slices.DeleteFunc(slices.Clone(anchors), func(a anchor) bool { return a.name == own })
	// Other names in a sheet that is named after an array are blocks only if it has its own name too.
	if own != "" && (len(others) == 0 || len(others) == len(anchors)) {
		const named = 1 << 30
		add(own, whole, named)
		return
	}
	for _, a := range anchors {
		add(a.name, whole.of(a, anchors), 0)
	}
}

// of returns the part of a sheet from one anchor to the next ones beside and below it.
func (r region) of(a anchor, all []anchor) region {
	r.top, r.left = a.row, a.column
	for _, o := range all {
		if o.row == a.row && o.column > a.column && o.name != a.name {
			r.right = min(r.right, o.column)
		}
	}
	for _, o := range all {
		if o.row > a.row && o.column < r.right && o.name != a.name && (o.column >= a.column || r.Text(o.row-1, o.column) == "") {
			r.bottom = min(r.bottom, o.row)
		}
	}
	return r
}

func (r region) filled() int {
	n := 0
	for i := r.top; i < r.bottom; i++ {
		for j := r.left; j < min(r.right, len(r.Row(i))); j++ {
			if r.Text(i, j) != "" {
				n++
			}
		}
	}
	return n
}

func (r region) block(name string) *block {
	b := &block{name: name, where: r.Name(), numbers: func() (*numbers, error) { return r.numbers(name) }}
	var rows []int
	for i := r.top; i < r.bottom && (name == "SSET" || name == "SMAP"); i++ {
		cells := make([]string, r.right-r.left)
		for j := range cells {
			if text := r.Text(i, r.left+j); arrayName(text) != name {
				cells[j] = text
			}
		}
		if strings.Join(cells, "") != "" {
			b.cells, rows = append(b.cells, cells), append(rows, i)
		}
	}
	b.place = func(i, j int) string { return r.Where(rows[i], r.left+j) }
	return b
}

// extent returns the smallest region that holds all numbers.
func (r region) extent() region {
	box := region{r.Grid, r.bottom, r.right, 0, 0}
	for i := r.top; i < r.bottom; i++ {
		for j := r.left; j < min(r.right, len(r.Row(i))); j++ {
			if r.Text(i, j) != "" && !r.IsText(i, j) {
				box = region{r.Grid, min(box.top, i), min(box.left, j), max(box.bottom, i+1), max(box.right, j+1)}
			}
		}
	}
	return box
}

// counts reports whether cells start 1, 2, 3, as numbered labels do, perhaps after a corner.
func counts(cell func(k int) string) bool {
	return slices.ContainsFunc([]int{0, 1}, func(skip int) bool {
		return !slices.ContainsFunc([]int{0, 1, 2}, func(k int) bool { return cell(skip+k) != strconv.Itoa(k+1) })
	})
}

// numbers finds the numbers of a region and the labels around them.
func (r region) numbers(name string) (*numbers, error) {
	box := r.extent()
	if box.bottom == 0 {
		return &numbers{}, nil
	}
	numbered := box
	if box.bottom-box.top > 1 && counts(func(k int) string { return r.Text(box.top, box.left+k) }) {
		numbered.top++
	}
	if box.right-box.left > 1 && counts(func(k int) string { return r.Text(box.top+k, box.left) }) {
		numbered.left++
	}
	if box = numbered.extent(); box.bottom == 0 {
		return &numbers{}, nil
	}
	// Vectors side by side share the labels to the left of the first, and likewise those in rows.
	r.left, r.top = r.labelStart(r.left, box.left, box.top, r.IsText), r.labelStart(r.top, box.top, box.left, func(j, i int) bool { return r.IsText(i, j) })
	rows := lines{r.top, r.bottom, box.top, box.bottom, r.left, box.left, r.Text}
	columns := lines{r.left, r.right, box.left, box.right, r.top, box.top, func(j, i int) string { return r.Text(i, j) }}
	n := &numbers{}
	var at [2][]int
	at[0], n.rows = rows.labelled(name, box.right-box.left > 1)
	at[1], n.columns = columns.labelled(name, box.bottom-box.top > 1)
	if box.right-box.left == 1 && len(at[1]) < 3 { // a vector, perhaps beside a column of remarks
		at[1], n.columns = []int{box.left}, nil
	}
	n.values, n.place = gtap.NewMatrix(len(at[0]), len(at[1])), func(i, j int) string { return r.Where(at[0][i], at[1][j]) }
	for i, row := range at[0] {
		for j, column := range at[1] {
			var err error
			if n.values[i][j], err = r.Number(row, column); err != nil && !n.faults.AddError(err) {
				return nil, err
			}
		}
	}
	return n, nil
}

// labelStart returns where a block's labels begin: within its region or, if its
// numbers start at the edge, at the nearest text before a run of other numbers.
func (r region) labelStart(edge, first, along int, isText func(along, across int) bool) int {
	for k := first - 1; edge == first && k >= 0; k-- {
		if isText(along, k) {
			return k
		}
	}
	return edge
}

// lines are the rows, or the columns, of a region.
type lines struct {
	from, to     int // the region
	first, last  int // the lines with numbers
	labels, data int // across: where labels may start, and where numbers do
	text         func(line, across int) string
}

// labelled returns the lines of the array and their labels. With labels, blank
// lines and totals are left out and a labelled line without numbers is kept.
func (l lines) labelled(name string, wide bool) (at []int, labels [][]string) {
	var levels []int
	for across := l.labels; across < l.data; across++ {
		filled, words := 0, 0
		for line := l.first; line < l.last; line++ {
			if text := l.text(line, across); text != "" && arrayName(text) != name {
				filled++
				if _, err := strconv.ParseFloat(text, 64); err != nil {
					words++
				}
			}
		}
		if filled > 1 && (words > 0 || wide || counts(func(k int) string { return l.text(l.first+k, across) })) {
			levels = append(levels, across)
		}
	}
	of := func(line int) (texts []string) {
		for _, across := range levels {
			if text := l.text(line, across); text != "" {
				texts = append(texts, text)
			}
		}
		return texts
	}
	first, last := l.first, l.last
	blank := func(line int) bool { return l.text(line, l.data) == "" && l.text(line, l.data+1) == "" }
	for first > l.from && of(first-1) != nil && blank(first-1) && arrayName(of(first - 1)[0]) == "" {
		first--
	}
	for last < l.to && of(last) != nil && blank(last) {
		last++
	}
	for line := first; line < last; line++ {
		texts := of(line)
		if levels == nil || (texts != nil || !blank(line)) && !slices.ContainsFunc(texts, sheet.IsTotal) {
			at, labels = append(at, line), append(labels, texts)
		}
	}
	if levels == nil {
		return at, nil
	}
	return at, labels
}
