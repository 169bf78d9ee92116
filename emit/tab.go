package emit

import (
	"cmp"
	"encoding/csv"
	"io"
	"strconv"

	"github.com/samgraft/samgraft/ingest/sheet"
)

// entry is a cell of a workbook: text, a number, or a formula with its value.
// Text is stored as text, so that no label is ever taken for a formula.
type entry struct {
	text    string
	number  float64
	formula string
	style   style
}

type style int

// The styles. Those from amount on are of numbers.
const (
	blank style = iota
	plainText
	heading
	amount
	exact // a number in Excel's general format
	percentage
	whole
)

func text(s string) entry     { return entry{text: s, style: plainText} }
func title(s string) entry    { return entry{text: s, style: heading} }
func number(v float64) entry  { return entry{number: v, style: amount} }
func precise(v float64) entry { return entry{number: v, style: exact} }

func titles(labels ...string) []entry {
	row := make([]entry, len(labels))
	for k, label := range labels {
		row[k] = title(label)
	}
	return row
}

// tab is one sheet of a workbook.
type tab struct {
	name string
	rows [][]entry
	// frozen is how many rows and columns stay in view.
	frozen [2]int
}

// writeCSV writes a sheet as CSV, a row at a time, with every digit of its numbers.
func (t tab) writeCSV(w io.Writer) error {
	var texts, line []string
	for _, row := range t.rows {
		for _, e := range row {
			if e.text != "" {
				texts = append(texts, e.text)
			}
		}
	}
	_, err := io.WriteString(w, sheet.Mark(texts))
	out := csv.NewWriter(w)
	for _, row := range t.rows {
		line = line[:0]
		for _, e := range row {
			if e.style < amount {
				line = append(line, sheet.AsText(e.text))
			} else {
				line = append(line, strconv.FormatFloat(e.number, 'g', -1, 64))
			}
		}
		err = cmp.Or(err, out.Write(line))
	}
	out.Flush()
	return cmp.Or(err, out.Error())
}
