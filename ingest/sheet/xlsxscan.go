package sheet

import (
	"bytes"
	"cmp"
	"iter"
	"math"
	"strconv"

	"github.com/xuri/excelize/v2"
)

// extent is the size of one part of a workbook.
type extent struct {
	rows, widest, strings int
	// contents counts the cells that are not empty.
	contents int
	// filled adds up the rows' widths to their last cell with contents, and formatted to their last cell.
	filled, formatted int
	// unaddressed is set if some cell has its place only from the cell before.
	unaddressed bool
	// disordered is set if a row or a cell is not after the one before it.
	disordered bool
	// shared is how many shared texts the cells need.
	shared int
}

func measure(xml []byte) (e extent) {
	var row, column, filled, formatted int
	isShared := false
	for t := range tags(xml) {
		switch string(t.name) {
		case "si":
			e.strings++
		case "v":
			if isShared && !t.empty {
				e.shared = max(e.shared, sharedNeeded(xml[t.end:]))
			}
		case "row":
			_, at := t.address()
			e.disordered, row = e.disordered || at != 0 && at <= row, cmp.Or(at, row+1)
			e.rows, column, filled, formatted = e.rows+1, 0, 0, 0
		case "c":
			at, in := t.address()
			e.disordered = e.disordered || at != 0 && (at <= column || in != row)
			column, e.unaddressed = cmp.Or(at, column+1), e.unaddressed || at == 0
			isShared = bytes.Contains(t.attributes, []byte(`t="s"`))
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

// address returns the column and the row in a tag's address, from 1. Each is 0 if it has none.
func (t tag) address() (column, row int) {
	_, address, _ := bytes.Cut(t.attributes, []byte(" r="))
	for _, c := range bytes.TrimLeft(address, `"'`) {
		switch letter := c | ('a' - 'A'); {
		case c == '$':
		case letter >= 'a' && letter <= 'z':
			column = min(26*column+int(letter-'a')+1, excelize.MaxColumns+1)
		case c >= '0' && c <= '9':
			row = min(10*row+int(c-'0'), excelize.TotalRows+1)
		case c == '-':
			return column, -1
		default:
			return column, row
		}
	}
	return column, row
}

// sharedNeeded returns how many shared texts there must be for the value at the start of some XML.
func sharedNeeded(xml []byte) int {
	value, _, _ := bytes.Cut(xml, []byte("<"))
	if value = bytes.TrimSpace(value); len(value) == 0 {
		return 0
	}
	if at, err := strconv.ParseUint(string(value), 10, 30); err == nil {
		return int(at) + 1
	}
	return math.MaxInt
}
