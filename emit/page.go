package emit

import (
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/samgraft/samgraft/gtap/audit"
)

//go:embed page
var pageFiles embed.FS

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

// htmlCell is an entry as the template shows it. Key is what a number sorts by.
type htmlCell struct{ Text, Class, Key string }

type htmlTable struct {
	Name     string
	Headings []htmlCell
	Rows     [][]htmlCell
	// Long tables get a filter, and sort.
	Long bool
}

func (t *tab) html() htmlTable {
	const short = 8
	out := htmlTable{Name: t.name, Long: len(t.rows) > short+1}
	var columns []int // those that are not empty
	for c := range t.rows[0] {
		if slices.ContainsFunc(t.rows[1:], func(row []entry) bool { return row[c].text != "" || row[c].style >= amount }) {
			columns = append(columns, c)
		}
	}
	for _, row := range t.rows {
		cells := make([]htmlCell, len(columns))
		for k, c := range columns {
			if cells[k] = row[c].html(); row[c].style >= amount && out.Headings != nil {
				out.Headings[k].Class = "n"
			}
		}
		if out.Headings == nil {
			out.Headings = cells
		} else {
			out.Rows = append(out.Rows, cells)
		}
	}
	return out
}

func (e entry) html() htmlCell {
	const prose = 40
	c := htmlCell{Text: e.text, Class: "n", Key: strconv.FormatFloat(e.number, 'g', 7, 64)}
	switch e.style {
	case amount:
		if c.Text = audit.Fixed(e.number, 1); math.Abs(e.number) < 1 && math.Abs(e.number) >= 5e-4 {
			c.Text = audit.Fixed(e.number, 3)
		}
	case whole:
		c.Text = audit.Fixed(e.number, 0)
	case percentage:
		c.Text = audit.Fixed(100*e.number, 2) + "%"
	case exact:
		c.Text = strconv.FormatFloat(e.number, 'g', 2, 64)
	case heading:
		c.Class, c.Key = "b", ""
	default:
		if c.Class, c.Key = "", ""; len(e.text) > prose {
			c.Class = "p"
		}
	}
	return c
}

// WriteHTML writes the page. Its policy lets the browser run the page's own script and load nothing.
func (p *Page) WriteHTML(w io.Writer) error {
	script, err := pageFiles.ReadFile("page/page.js")
	if err != nil {
		return err
	}
	styles, err := pageFiles.ReadFile("page/page.css")
	if err != nil {
		return err
	}
	t, err := template.New("page.html").Funcs(template.FuncMap{"table": (*tab).html, "svg": chart.svg}).ParseFS(pageFiles, "page/page.html")
	if err != nil {
		return err
	}
	// A browser hashes the script with plain line ends, whatever a checkout has made of them.
	code := strings.ReplaceAll(string(script), "\r\n", "\n")
	sum := sha256.Sum256([]byte(code))
	return t.Execute(w, struct {
		Title, Subtitle, Hash string
		Verdict               verdict
		Sections              []section
		Script                template.JS
		Styles                template.CSS
	}{p.title, p.subtitle, base64.StdEncoding.EncodeToString(sum[:]), p.verdict, p.sections, template.JS(code), template.CSS(styles)})
}

// WriteWorkbook writes a sheet of contents, and one for each of the page's tables.
func (p *Page) WriteWorkbook(w io.Writer) error {
	contents := tab{name: "Contents", rows: [][]entry{titles(p.title), {text(p.subtitle)}, {text(p.verdict.Text)}, nil, titles("Sheet", "Part", "Holds")}}
	var tabs []tab
	for _, s := range p.sections {
		for _, b := range s.Blocks {
			if b.Table == nil {
				continue
			}
			t := *b.Table
			for n := 2; slices.ContainsFunc(tabs, func(o tab) bool { return o.name == t.name }); n++ {
				t.name = b.Table.name + " " + strconv.Itoa(n)
			}
			contents.add(text(t.name), text(s.Title), text(b.Text))
			tabs = append(tabs, t)
		}
	}
	book := newWorkbook()
	for _, t := range append([]tab{contents}, tabs...) {
		book.add(t)
	}
	return book.finish(w)
}
