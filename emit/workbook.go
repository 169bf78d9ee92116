package emit

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"github.com/samgraft/samgraft/ingest/sheet"
)

// workbook writes its sheets one after another, so that each can be dropped in turn.
type workbook struct {
	file   *excelize.File
	styles map[style]int
	sheets int
	err    error
}

func newWorkbook() *workbook {
	w := &workbook{file: excelize.NewFile(), styles: map[style]int{}}
	const wholeThousands, thousands, twoDecimalPercent = 3, 4, 10 // Excel's built-in formats
	for s, format := range []excelize.Style{
		heading:    {Font: &excelize.Font{Bold: true}, Fill: excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"E8EEF4"}}},
		amount:     {NumFmt: thousands},
		percentage: {NumFmt: twoDecimalPercent},
		whole:      {NumFmt: wholeThousands},
	} {
		id, err := w.file.NewStyle(&format)
		w.styles[style(s)], w.err = id, errors.Join(w.err, err)
	}
	return w
}

func (w *workbook) add(t tab) {
	if w.err == nil {
		w.err = w.write(t)
	}
}

// newSheet adds a sheet, and returns what writes its rows.
func (w *workbook) newSheet(name string) (_ *excelize.StreamWriter, err error) {
	if w.sheets++; w.sheets == 1 {
		err = w.file.SetSheetName("Sheet1", name)
	} else {
		_, err = w.file.NewSheet(name)
	}
	if err != nil {
		return nil, err
	}
	return w.file.NewStreamWriter(name)
}

// sumFormula adds up the cells between two corners, counted from 0.
func sumFormula(top, left, bottom, right int) string {
	return "SUM(" + sheet.Address(top, left) + ":" + sheet.Address(bottom, right) + ")"
}

func (w *workbook) write(t tab) error {
	stream, err := w.newSheet(t.name)
	if err != nil {
		return err
	}
	for c, width := range t.widths() {
		err = errors.Join(err, stream.SetColWidth(c+1, c+1, width))
	}
	if corner, _ := excelize.CoordinatesToCellName(t.frozen[1]+1, t.frozen[0]+1); t.frozen != [2]int{} {
		pane := map[bool]string{true: "bottomRight", false: "bottomLeft"}[t.frozen[1] > 0]
		err = errors.Join(err, stream.SetPanes(&excelize.Panes{Freeze: true, YSplit: t.frozen[0], XSplit: t.frozen[1], TopLeftCell: corner, ActivePane: pane}))
	}
	for r, row := range t.rows {
		cells := make([]any, len(row))
		for c, e := range row {
			if e.style == plainText || e.style == heading {
				cells[c] = excelize.Cell{StyleID: w.styles[e.style], Value: e.text, Formula: e.formula}
			} else if e.style != blank {
				cells[c] = excelize.Cell{StyleID: w.styles[e.style], Value: e.number, Formula: e.formula}
			}
		}
		first, _ := excelize.CoordinatesToCellName(1, r+1)
		err = errors.Join(err, stream.SetRow(first, cells))
	}
	return errors.Join(err, stream.Flush())
}

func (t tab) widths() []float64 {
	const narrowest, widest = 14, 70
	var widths []float64
	for _, row := range t.rows {
		for c, e := range row {
			if c == len(widths) {
				widths = append(widths, narrowest)
			}
			if e.style == whole {
				widths[c] = max(widths[c], float64(len(e.html().Text)+2))
			}
			widths[c] = max(widths[c], float64(min(utf8.RuneCountInString(e.text)+2, widest)))
		}
	}
	return widths
}

func (w *workbook) finish(out io.Writer) error {
	if w.err == nil {
		w.err = w.inOrder(out)
	}
	return errors.Join(w.err, w.file.Close())
}

// inOrder writes the workbook's parts by name. The library's own order changes from run to run.
func (w *workbook) inOrder(out io.Writer) error {
	packed, err := w.file.WriteToBuffer()
	if err != nil {
		return err
	}
	parts, err := zip.NewReader(bytes.NewReader(packed.Bytes()), int64(packed.Len()))
	if err != nil {
		return err
	}
	slices.SortFunc(parts.File, func(x, y *zip.File) int { return strings.Compare(x.Name, y.Name) })
	sorted := zip.NewWriter(out)
	for _, part := range parts.File {
		err = cmp.Or(err, sorted.Copy(part))
	}
	return cmp.Or(err, sorted.Close())
}
