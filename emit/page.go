package emit

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/samgraft/samgraft/gtap/audit"
)

// Page is a report for people. It is written as one HTML file that needs no network, or as a workbook of its tables.
type Page struct {
	title, subtitle string
	verdict         verdict
	sections        []section
}

// verdict is what a page starts with.
type verdict struct {
	Severity audit.Severity
	Text     string
	Figures  []figure
	// Look are the few notes to read first, and More how many others there are.
	Look audit.Notes
	More int
}

type figure struct{ ID, Value, Label string }

type section struct {
	Title  string
	Blocks []block
}

// block is a heading and a sentence, with a chart or a table or both.
type block struct {
	Heading, Text string
	Chart         chart
	// Table has its headings in its first row. Its name is that of its sheet.
	Table *tab
}

func (p *Page) add(title string, blocks ...block) {
	blocks = slices.DeleteFunc(blocks, func(b block) bool { return b.Table != nil && len(b.Table.rows) == 1 })
	if len(blocks) > 0 {
		p.sections = append(p.sections, section{title, blocks})
	}
}

// lookAt puts the worst notes under the verdict.
func (p *Page) lookAt(notes audit.Notes) {
	const few = 6
	worst := slices.DeleteFunc(notes.WorstFirst(), func(n audit.Note) bool { return n.Severity == audit.Info })
	p.verdict.Look, p.verdict.More = worst[:min(len(worst), few)], max(len(worst)-few, 0)
}

func newTable(name string, headings ...string) *tab {
	return &tab{name: name, rows: [][]entry{titles(headings...)}, frozen: [2]int{1, 1}}
}

func (t *tab) add(cells ...entry) { t.rows = append(t.rows, cells) }

func percent(share float64) entry { return entry{number: share, style: percentage} }

// growth is a relative change, or blank if there was nothing before.
func growth(before, after float64) entry {
	if before == 0 {
		return entry{}
	}
	return percent((after - before) / math.Abs(before))
}

// notesTable lists notes, and under each the largest of the places that it covers.
func notesTable(name string, notes audit.Notes) *tab {
	const places = 25
	t := newTable(name, "Kind", "Where", "What", "Amount", "What to do")
	for _, n := range notes.WorstFirst() {
		size := entry{}
		if n.Amount != 0 {
			size = number(n.Amount)
		}
		where := n.Where
		if len(n.Items) > 1 {
			var items []string
			for _, item := range n.Items[:min(len(n.Items), places)] {
				items = append(items, item.Where+" ("+audit.Number(item.Amount)+")")
			}
			if where = strings.Join(items, ", "); len(n.Items) > places {
				where += fmt.Sprintf(" and %d more", len(n.Items)-places)
			}
		}
		t.add(text(strings.Replace(string(n.Severity), string(audit.Info), "note", 1)), text(where), text(n.Message), size, text(n.Remedy))
	}
	return t
}
