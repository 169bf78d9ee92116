package sheet

import (
	"archive/zip"
	"bytes"
	"iter"

	"github.com/xuri/excelize/v2"

	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/internal/unzipped"
)

// checkZip refuses a workbook that unzips to too much. Other faults are left to excelize.
func checkZip(path string, data []byte) error {
	var sizes []uint64
	if archive, _ := zip.NewReader(bytes.NewReader(data), int64(len(data))); archive != nil {
		for _, f := range archive.File {
			sizes = append(sizes, f.UncompressedSize64)
		}
	}
	if err := unzipped.Check(path, int64(len(data)), sizes, maxUnzippedBytes); err != nil {
		return err.Advise("copy the table to a new workbook, or save it as CSV")
	}
	return nil
}

// checkParts measures the raw sheets and texts, before excelize builds anything from them.
func checkParts(path string, f *excelize.File) (err error) {
	// excelize fills each row up to its last cell, even one that has only a format.
	const mostFormatted, freeBlanks, blanksPerCell = 1_000_000, 5_000_000, 100
	cells := 0
	f.Pkg.Range(func(name, part any) bool {
		xml, _ := part.([]byte)
		e := measure(xml)
		switch cells += e.filled; {
		case e.widest > excelize.MaxColumns:
			err = tooMany(path, excelize.MaxColumns, "columns")
		case e.strings > maxSharedStrings:
			err = tooMany(path, maxSharedStrings, "shared texts")
		case e.rows > maxRows:
			err = tooMany(path, maxRows, "rows")
		case cells > maxCells, e.unaddressed && e.formatted > maxCells:
			err = tooManyCells(path)
		case e.filled > max(freeBlanks, blanksPerCell*e.contents):
			err = audit.Usagef(path, "a sheet spreads %s entries over %s cells, and the limit is %d cells for each", audit.Number(float64(e.contents)), audit.Number(float64(e.filled)), blanksPerCell).
				Advise("delete what lies far to the right of the table, or save it as CSV")
		case e.formatted-e.filled > mostFormatted && !e.unaddressed:
			f.Pkg.Store(name, withoutEmptyCells(xml))
		}
		return err == nil
	})
	return err
}

// extent is the size of one part of a workbook.
type extent struct {
	rows, widest, strings int
	// contents counts the cells that are not empty.
	contents int
	// filled adds up the rows' widths to their last cell with contents, and formatted to their last cell.
	filled, formatted int
	// unaddressed is set if some cell has its place only from the cell before.
	unaddressed bool
}

func measure(xml []byte) (e extent) {
	var column, filled, formatted int
	for t := range tags(xml) {
		switch string(t.name) {
		case "si":
			e.strings++
		case "row":
			e.rows, column, filled, formatted = e.rows+1, 0, 0, 0
		case "c":
			if at := t.column(); at > 0 {
				column = at
			} else {
				column, e.unaddressed = column+1, true
			}
			if column > formatted {
				e.widest, e.formatted, formatted = max(e.widest, column), e.formatted+column-formatted, column
			}
			if !t.empty {
				e.contents++
			}
			if column > filled && !t.empty {
				e.filled, filled = e.filled+column-filled, column
			}
		}
	}
	return e
}

func withoutEmptyCells(xml []byte) []byte {
	kept, from := make([]byte, 0, len(xml)), 0
	for t := range tags(xml) {
		if t.empty && string(t.name) == "c" {
			kept, from = append(kept, xml[from:t.start]...), t.end
		}
	}
	return append(kept, xml[from:]...)
}

// tag opens an XML element. If that is empty, start and end enclose all of it.
type tag struct {
	name, attributes []byte // the name has no prefix
	start, end       int
	empty            bool
}

// tags finds the opening tags in a small part of the time that an XML decoder takes.
func tags(xml []byte) iter.Seq[tag] {
	return func(yield func(tag) bool) {
		for at := 0; ; {
			_, rest, _ := bytes.Cut(xml[at:], []byte("<"))
			inside, rest, closed := bytes.Cut(rest, []byte(">"))
			if !closed {
				return
			}
			at = len(xml) - len(rest)
			n := 0
			for n < len(inside) && inside[n] > ' ' && inside[n] != '/' {
				n++
			}
			if n == 0 {
				continue
			}
			t := tag{inside[bytes.IndexByte(inside[:n], ':')+1 : n], inside[n:], at - len(inside) - len("<>"), at, inside[len(inside)-1] == '/'}
			if !t.empty && bytes.HasPrefix(rest, []byte("</c>")) {
				t.empty, t.end, at = true, at+len("</c>"), at+len("</c>")
			}
			if !yield(t) {
				return
			}
		}
	}
}

// column returns the column of a cell's address, from 1, or 0 if it has none.
func (t tag) column() (column int) {
	_, address, _ := bytes.Cut(t.attributes, []byte(" r="))
	for _, letter := range bytes.TrimLeft(address, `"'$`) {
		if letter |= 'a' - 'A'; letter < 'a' || letter > 'z' || column > excelize.MaxColumns {
			break
		}
		column = 26*column + int(letter-'a') + 1
	}
	return column
}
