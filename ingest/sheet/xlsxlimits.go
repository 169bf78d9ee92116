package sheet

import (
	"archive/zip"
	"bytes"
	"slices"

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
	cells, texts, sheets := 0, 0, map[string]extent{}
	f.Pkg.Range(func(name, part any) bool {
		xml, _ := part.([]byte)
		e := measure(xml)
		if key, _ := name.(string); e.rows > 0 {
			sheets[key] = e
		}
		texts += e.strings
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
	for name, e := range sheets {
		if err == nil && !e.disordered && e.shared <= texts {
			markEnd(f, name)
		}
	}
	return err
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

// endMark is the one cell of a row that is put after the last of a sound sheet. excelize reports
// no fault in a sheet: it stops at broken XML, and shifts or drops a cell that is out of place.
const endMark = "#END OF SHEET"

func markEnd(f *excelize.File, name string) {
	part, _ := f.Pkg.Load(name)
	xml, _ := part.([]byte)
	if at := bytes.LastIndex(xml, []byte("sheetData>")); at > 0 {
		at = max(bytes.LastIndexByte(xml[:at], '<'), 0)
		f.Pkg.Store(name, slices.Concat(xml[:at], []byte(`<row><c t="str"><v>`+endMark+`</v></c></row>`), xml[at:]))
	}
}
