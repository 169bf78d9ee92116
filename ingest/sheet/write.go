package sheet

import (
	"encoding/csv"
	"io"
	"slices"
	"strings"
	"unicode/utf8"
)

func looksLikeFormula(text string) bool {
	text = strings.TrimLeft(text, "'")
	return text != "" && strings.ContainsRune("=+-@#\t\r", rune(text[0]))
}

// AsText returns a label as a CSV cell that no spreadsheet takes for a formula,
// and no list for a comment. This package reads it back as it was.
func AsText(label string) string {
	if looksLikeFormula(label) {
		return "'" + label
	}
	return label
}

// WriteCSV writes rows whose labels have been through AsText. A file with
// other than ASCII starts with the mark by which Excel knows UTF-8.
func WriteCSV(w io.Writer, rows [][]string) error {
	if slices.ContainsFunc(rows, func(row []string) bool {
		return slices.ContainsFunc(row, func(s string) bool { return utf8.RuneCountInString(s) != len(s) })
	}) {
		if _, err := io.WriteString(w, "\uFEFF"); err != nil {
			return err
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}
