package sheet

import (
	"bytes"
	"errors"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/samgraft/samgraft/gtap/audit"
)

// uncalculated stands in a grid for a formula that has no stored value.
const uncalculated = "#UNCALCULATED"

func (b *Book) openXLSX(data []byte) error {
	if err := checkZip(b.Path, data); err != nil {
		return err
	}
	// With equal limits excelize keeps every part in memory, and leaves no temporary file.
	f, err := excelize.OpenReader(bytes.NewReader(data),
		excelize.Options{RawCellValue: true, UnzipSizeLimit: maxUnzippedBytes, UnzipXMLSizeLimit: maxUnzippedBytes})
	if err != nil {
		return audit.Usagef(b.Path, "the workbook cannot be read: %v", err).Advise("open it in Excel and save it as .xlsx")
	}
	if b.Sheets = f.GetSheetList(); len(b.Sheets) == 0 {
		return audit.Usagef(b.Path, "this zip file is not an Excel workbook").Advise("save the table as .xlsx or CSV")
	}
	if err := checkParts(b.Path, f); err != nil {
		return err
	}
	b.read = func(sheet string) (*Grid, error) { return readXLSX(f, b.Path, sheet) }
	return nil
}

func readXLSX(f *excelize.File, path, sheet string) (*Grid, error) {
	fail := func(err error) (*Grid, error) {
		return nil, audit.Usagef(path, "sheet %q cannot be read: %v", sheet, err).Advise("open the workbook in Excel and save it again")
	}
	rows, err := f.Rows(sheet)
	if err != nil {
		return fail(err)
	}
	var cells [][]string
	for count := 0; rows.Next(); {
		row, err := rows.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return fail(err)
		}
		if count += len(row) + 1; count > maxCells {
			return nil, tooManyCells(path)
		}
		cells = append(cells, row)
	}
	if err := rows.Error(); err != nil {
		return fail(err)
	}
	if last := len(cells) - 1; last >= 0 && !slices.Equal(cells[last], []string{endMark}) {
		return fail(errors.New("it is damaged, or has a character that XML does not allow"))
	}
	cells = cells[:max(len(cells)-1, 0)]
	// Programs other than spreadsheets write formulas without values.
	if anySheetHas(f, "</f></c>", "</f><v/>", "</f><v />", "</f><v></v>") {
		markUncalculated(f, sheet, cells)
	}
	if anySheetHas(f, ` t="b"`) {
		markTruths(f, sheet, cells)
	}
	g := NewGrid(path, sheet, cells)
	g.native, g.asText = true, numbersAsText(f, g)
	g.detectDecimal(Detect)
	return g, nil
}

// anySheetHas looks in the raw sheets for the sign of a rare kind of cell, since asking cell by cell is slow.
func anySheetHas(f *excelize.File, signs ...string) (found bool) {
	f.Pkg.Range(func(name, part any) bool {
		xml, _ := part.([]byte)
		if path, _ := name.(string); strings.Contains(path, "worksheets/") {
			found = slices.ContainsFunc(signs, func(sign string) bool {
				return bytes.Contains(xml, []byte(sign))
			})
		}
		return !found
	})
	return found
}

func markUncalculated(f *excelize.File, sheet string, cells [][]string) {
	for r, row := range cells {
		for c, text := range row {
			if text != "" {
				continue
			}
			// A formula whose stored value is empty text, as =IF(x=0,"",x) gives, is a blank.
			formula, _ := f.GetCellFormula(sheet, Address(r, c))
			if kind, _ := f.GetCellType(sheet, Address(r, c)); formula != "" && (kind != excelize.CellTypeFormula || !strings.Contains(formula, `"`)) {
				row[c] = uncalculated
			}
		}
	}
}

// markTruths keeps TRUE and FALSE, which are stored as 1 and 0, from being read as numbers.
func markTruths(f *excelize.File, sheet string, cells [][]string) {
	words := map[string]string{"0": "FALSE", "1": "TRUE"}
	for r, row := range cells {
		for c, text := range row {
			if word := words[text]; word != "" {
				if kind, _ := f.GetCellType(sheet, Address(r, c)); kind == excelize.CellTypeBool {
					row[c] = word
				}
			}
		}
	}
}

// numbersAsText finds the cells such as 1.234 that are text, in a sheet whose
// other text shows that the point may separate thousands.
func numbersAsText(f *excelize.File, g *Grid) map[[2]int]bool {
	var doubtful [][2]int
	european := false
	for r, row := range g.cells {
		for c, text := range row {
			inDoubt, withComma := spelling(text)
			if european = european || withComma; inDoubt {
				doubtful = append(doubtful, [2]int{r, c})
			}
		}
	}
	asText := map[[2]int]bool{}
	for _, at := range doubtful {
		if !european {
			break
		}
		kind, _ := f.GetCellType(g.Sheet, Address(at[0], at[1]))
		asText[at] = kind != excelize.CellTypeUnset && kind != excelize.CellTypeNumber
	}
	return asText
}
