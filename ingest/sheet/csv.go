package sheet

import (
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/samgraft/samgraft/gtap/audit"
)

func readCSV(path string, data []byte) (*Grid, error) {
	text, notes, err := DecodeText(path, data)
	if err != nil {
		return nil, err
	}
	var separator rune
	if first, rest, _ := strings.Cut(text, "\n"); len(first) == len("sep=;") && strings.EqualFold(first[:4], "sep=") {
		separator, text = rune(first[4]), rest
	} else {
		separator = findSeparator(text)
	}
	if err := checkText(path, text, separator); err != nil {
		return nil, err
	}
	rows, err := splitRows(text, separator)
	if err != nil {
		return nil, audit.Usagef(path, "%v", err).Advise("save the table again as CSV")
	}
	g := NewGrid(path, "", rows)
	g.Notes = notes
	// Programs that part fields with commas do not write decimal commas.
	if separator == ',' {
		g.detectDecimal(Point)
	} else {
		g.detectDecimal(Detect)
	}
	return g, nil
}

// findSeparator returns the separator that most lines have outside quotes. The
// comma comes last, because a file with another separator has commas in its numbers.
func findSeparator(text string) rune {
	const candidates, sampleLines, sampleBytes = "\t;|,", 2000, 4 << 20
	lines, quoted, count := make([]int, len(candidates)), false, 0
	var seen [len(candidates)]bool
	for line := range strings.Lines(text[:min(len(text), sampleBytes)]) {
		for _, r := range strings.TrimRight(line, " \t\n") {
			if r == '"' {
				quoted = !quoted
			} else if k := strings.IndexRune(candidates, r); k >= 0 && !quoted && !seen[k] {
				seen[k] = true
				lines[k]++
			}
		}
		if count++; count == sampleLines {
			break
		} else if !quoted {
			clear(seen[:])
		}
	}
	most := slices.Max(lines)
	for k, n := range lines {
		if n > 0 && 3*n >= 2*most {
			return rune(candidates[k])
		}
	}
	return ','
}

// splitRows keeps blank lines as rows, so that addresses are those that a spreadsheet shows.
func splitRows(text string, separator rune) ([][]string, error) {
	r := csv.NewReader(strings.NewReader(text))
	r.Comma, r.FieldsPerRecord, r.LazyQuotes, r.TrimLeadingSpace = separator, -1, true, separator != '\t'
	var rows [][]string
	for next := 1; ; {
		record, err := r.Read()
		if errors.Is(err, io.EOF) {
			return rows, nil
		} else if err != nil {
			return nil, err
		}
		line, _ := r.FieldPos(0)
		rows = append(append(rows, make([][]string, max(line-next, 0))...), record)
		last, _ := r.FieldPos(len(record) - 1)
		next = last + strings.Count(record[len(record)-1], "\n") + 1
	}
}
