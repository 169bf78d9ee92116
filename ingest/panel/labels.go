package panel

import (
	"slices"
	"strconv"
	"strings"

	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/ingest/sheet"
)

// panel reads some rows of the frame, leaving one label column out.
func (f *frame) panel(rows []int, skip int) *Panel {
	p := &Panel{Source: f.Name(), File: f.File, Sheet: f.Sheet, Faults: map[[2]int]error{}, Notes: f.Notes}
	p.Range = sheet.Address(rows[0], f.left) + ":" + sheet.Address(rows[len(rows)-1], f.right-1)
	title := []string{f.Sheet}
	for r := f.titles; r < f.top; r++ {
		if r < f.header {
			title = append(title, f.Row(r)...)
		} else {
			title = append(title, f.cells(r, 0, f.left)...)
		}
	}
	p.Title = strings.Join(strings.Fields(strings.Join(title, " ")), " ")
	var down, across [][]string // by level
	for c := f.labels; c < f.left; c++ {
		level := make([]string, len(rows))
		for k, r := range rows {
			level[k] = f.Text(r, c)
		}
		if c != skip {
			down = append(down, level)
		}
	}
	for r := f.header; r < f.top; r++ {
		across = append(across, f.cells(r, f.left, f.right))
	}
	p.Rows = lines(down, len(rows), func(k int) string { return strconv.Itoa(rows[k] + 1) })
	p.Columns = lines(across, f.right-f.left, func(k int) string { return sheet.ColumnName(f.left + k) })
	p.Values = gtap.NewMatrix(len(p.Rows), len(p.Columns))
	for i, r := range rows {
		for j := range p.Columns {
			var err error
			if p.Values[i][j], err = f.Number(r, f.left+j); err != nil {
				p.Faults[[2]int{i, j}] = err
			}
		}
	}
	return p
}

// lines makes one line of the labels that each has at several levels.
func lines(levels [][]string, count int, at func(k int) string) []Line {
	codes, groups := -1, -1
	summaries := make([]summary, len(levels))
	for k, level := range levels {
		summaries[k] = describe(level)
		switch n := summaries[k]; {
		case n.filled > count/2 && n.distinct <= min(n.filled/4, 6):
			groups = k
		case n.distinct > count/4 && (codes < 0 || summaries[codes].worseCodes(n)):
			codes = k
		}
	}
	out := make([]Line, count)
	for i := range out {
		// A level that is mostly empty has headings over several lines, or odd codes.
		var full, sparse []string
		for k, level := range levels {
			switch text := strings.Join(strings.Fields(level[i]), " "); {
			case k == groups:
				out[i].Group = text
			case text == "" || text == "0" && k != codes:
			case k == codes:
				full = append([]string{text}, full...)
			case summaries[k].filled > count/2:
				full = append(full, text)
			default:
				sparse = append(sparse, text)
			}
		}
		if full == nil {
			full = slices.Concat(sparse, []string{""})
		}
		out[i].At, out[i].Code, out[i].Name = at(i), full[0], slices.MaxFunc(full, func(a, b string) int { return len(a) - len(b) })
	}
	return out
}

// summary is what one level of labels is like.
type summary struct {
	filled, distinct, letters int
	// counting is set for 1, 2, 3, and so on.
	counting bool
}

func describe(level []string) summary {
	var s summary
	seen, inOrder := map[string]bool{}, 0
	for _, text := range level {
		if text == "" || text == "0" {
			continue
		}
		if s.filled++; text == strconv.Itoa(s.filled) {
			inOrder++
		}
		seen[text], s.letters = true, s.letters+len(text)
	}
	s.distinct, s.counting = len(seen), 2*inOrder > s.filled
	return s
}

// worseCodes reports whether a later level makes better codes: the first short one is best, unless it only counts.
func (s summary) worseCodes(later summary) bool {
	const longestCode = 12
	short := func(x summary) bool { return x.letters <= longestCode*x.filled }
	return short(later) && !later.counting && (s.counting || !short(s)) || !short(s) && !short(later) && later.letters < s.letters
}
