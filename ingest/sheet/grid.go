// Package sheet turns the bytes of a workbook or a text file into a grid of
// cells with addresses. It deals with encodings, separators and the spellings
// of numbers, and knows nothing of what the cells mean.
package sheet

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/samgraft/samgraft/gtap/audit"
)

// Grid is one sheet. Rows and columns count from 0, and a cell outside it is blank.
type Grid struct {
	File, Sheet string
	// Notes say what was assumed in reading the file.
	Notes audit.Notes

	cells    [][]string
	columns  int
	decimal  Decimal
	mirrored bool
	// native is set for a workbook, whose numbers are stored in one spelling.
	// The exceptions are the cells in asText.
	native bool
	asText map[[2]int]bool
	// exact holds the numbers that a recipe has put in.
	exact map[[2]int]float64
}

// NewGrid returns a grid of the given cells, with a point as the decimal mark.
func NewGrid(file, sheet string, cells [][]string) *Grid {
	g := &Grid{File: file, Sheet: sheet, cells: cells, decimal: Point}
	for r, row := range cells {
		width := 0
		for c := range row {
			if row[c] = clean(row[c]); row[c] != "" {
				width = c + 1
			}
		}
		cells[r], g.columns = row[:width], max(g.columns, width)
	}
	for len(g.cells) > 0 && len(g.cells[len(g.cells)-1]) == 0 {
		g.cells = g.cells[:len(g.cells)-1]
	}
	return g
}

// Rows returns the number of rows up to the last that has anything in it.
func (g *Grid) Rows() int { return len(g.cells) }

// Columns returns the width of the widest row.
func (g *Grid) Columns() int { return g.columns }

// Row returns a row's cells up to the last that is not blank. The caller must not change them.
func (g *Grid) Row(r int) []string {
	if r < 0 || r >= len(g.cells) {
		return nil
	}
	return g.cells[r]
}

// Text returns a cell without the spaces around it.
func (g *Grid) Text(r, c int) string {
	if row := g.Row(r); c >= 0 && c < len(row) {
		return row[c]
	}
	return ""
}

// Name returns the file and, for a workbook, the sheet.
func (g *Grid) Name() string {
	if g.Sheet == "" {
		return g.File
	}
	return fmt.Sprintf("%s, sheet %q", g.File, g.Sheet)
}

// Where returns the file, the sheet and the address of a cell.
func (g *Grid) Where(r, c int) string { return g.Name() + ", " + g.Cell(r, c) }

// Cell returns where a cell is in its sheet, as "cell B7".
func (g *Grid) Cell(r, c int) string {
	if g.mirrored {
		c = g.columns - 1 - c
	}
	return "cell " + Address(r, c)
}

// Mirrored returns the grid from right to left, for a table whose labels are on its right.
func (g *Grid) Mirrored() *Grid {
	cells := make([][]string, len(g.cells))
	for r, row := range g.cells {
		cells[r] = make([]string, g.columns)
		copy(cells[r], row)
		slices.Reverse(cells[r])
	}
	m := NewGrid(g.File, g.Sheet, cells)
	m.Notes, m.columns, m.decimal, m.native, m.mirrored = g.Notes, g.columns, g.decimal, g.native, !g.mirrored
	m.asText, m.exact = mirror(g.asText, g.columns), mirror(g.exact, g.columns)
	return m
}

func mirror[T bool | float64](cells map[[2]int]T, columns int) map[[2]int]T {
	out := map[[2]int]T{}
	for at, v := range cells {
		out[[2]int{at[0], columns - 1 - at[1]}] = v
	}
	return out
}

// Address returns a cell's address as a spreadsheet shows it.
func Address(r, c int) string { return ColumnName(c) + strconv.Itoa(r+1) }

// ColumnName returns a column's letters.
func ColumnName(c int) string {
	name := ""
	for c++; c > 0; c = (c - 1) / 26 {
		name = string(rune('A'+(c-1)%26)) + name
	}
	return name
}

func isBlank(r rune) bool { return unicode.IsSpace(r) || r == '\uFEFF' || r == '\u200B' || r == '\x1a' }

// clean trims a cell and takes off the apostrophe that keeps text from being a formula.
func clean(cell string) string {
	cell = strings.TrimFunc(cell, isBlank)
	if rest, ok := strings.CutPrefix(cell, "'"); ok && looksLikeFormula(rest) {
		return rest
	}
	// ="0101" is how a CSV file keeps leading zeros from Excel.
	if rest, ok := strings.CutPrefix(cell, `="`); ok && len(rest) > 0 && strings.Index(rest, `"`) == len(rest)-1 {
		return rest[:len(rest)-1]
	}
	return cell
}

// Key returns the form in which labels are compared. Letter case, the width and
// composition of letters, a closing full stop and the leading zeros of a number
// do not count, and spaces, hyphens and underscores are all alike.
func Key(label string) string {
	parts := strings.FieldsFunc(norm.NFKC.String(label), func(r rune) bool { return isBlank(r) || r == '-' || r == '_' })
	key := strings.TrimSuffix(strings.ToLower(strings.Join(parts, " ")), ".")
	if strings.Trim(key, "0123456789") == "" && strings.Trim(key, "0") != "" {
		return strings.TrimLeft(key, "0")
	}
	return key
}

// Words reduces a label to lower-case words and numbers with single spaces between.
func Words(label string) string {
	return strings.Join(strings.FieldsFunc(strings.ToLower(label), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r)
	}), " ")
}

// totalWords are the labels of totals and of check rows and columns.
var totalWords = regexp.MustCompile(`\b(sub ?)?tota(l|ls|le|les|ux|al)\b|^(tot|ttl|sum|sums|somme|summe|gesamt|(row|col|column) ?(sum|tot|total)s?|check|chk|diff|difference|balance|gap|error)$`)

// IsTotal reports whether a label is that of a total, or of a row or column of checks.
func IsTotal(label string) bool { return totalWords.MatchString(Words(label)) }
