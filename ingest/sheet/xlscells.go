package sheet

import (
	"math"
	"strconv"
	"strings"
)

// xlsCells gathers the cells of one sheet from its records.
type xlsCells struct {
	biff
	book  *xlsBook
	cells [][]string
	// doubtful are the cells of text such as 1.234, and european is set if
	// other text shows that the point may separate thousands.
	doubtful map[[2]int]bool
	european bool
	// awaited is the cell of a formula whose text is in a record still to come.
	awaited *[2]int
	// empty are the formulas with an empty value, and calculated is set if any has another.
	empty      [][2]int
	calculated bool
}

func (x *xlsBook) readSheet(sheet xlsSheet) (*Grid, error) {
	s := &xlsCells{biff: biff{rest: sheet.records}, book: x, doubtful: map[[2]int]bool{}}
	if s.next() != recordBegin {
		return nil, errDamaged
	}
	// A chart lies within its sheet, and has records like those of cells.
	for depth := 1; depth > 0 && s.err == nil; {
		switch kind := s.next(); {
		case kind == recordBegin:
			depth++
		case kind == recordEnd:
			depth--
		case depth == 1:
			s.record(kind)
		}
	}
	// Programs other than spreadsheets leave every formula empty. Otherwise an
	// empty one is a blank, as =IF(x=0,"",x) gives.
	if !s.calculated {
		for _, at := range s.empty {
			s.put(at, uncalculated)
		}
	}
	if s.err != nil {
		return nil, s.err
	}
	g := NewGrid(x.path, sheet.name, s.cells)
	if g.native = true; s.european {
		g.asText = s.doubtful
	}
	g.detectDecimal(Detect)
	return g, nil
}

func (s *xlsCells) record(kind int) {
	switch kind {
	case recordNumber:
		s.putNumber(s.place(), math.Float64frombits(s.uint64()))
	case recordPacked:
		s.putNumber(s.place(), s.packed())
	case recordPackedRun:
		s.packedRun()
	case recordSharedText:
		if at, k := s.place(), s.uint32(); int64(k) < int64(len(s.book.strings)) {
			s.putText(at, s.book.strings[k])
		} else {
			s.fail(errDamaged)
		}
	case recordText, recordRichText:
		s.putText(s.place(), s.text())
	case recordTruth:
		s.put(s.place(), truthOrError(s.uint8(), s.uint8() != 0))
	case recordFormula:
		s.formula(s.place(), s.uint64())
	case recordFormulaText:
		if s.awaited != nil {
			s.putText(*s.awaited, s.text())
			s.awaited, s.calculated = nil, true
		}
	}
}

// place reads the row and column with which a cell's record starts, and passes over its format.
func (s *xlsCells) place() [2]int {
	at := [2]int{s.uint16(), s.uint16()}
	s.uint16()
	return at
}

func (s *xlsCells) packedRun() {
	const bytesPerCell = 6
	at := [2]int{s.uint16(), s.uint16()}
	for ; len(s.body) >= bytesPerCell; at[1]++ {
		s.uint16()
		s.putNumber(at, s.packed())
	}
	if last := s.uint16(); last != at[1]-1 {
		s.fail(errDamaged)
	}
}

// formula takes a formula's stored value: a float, or else a mark with a kind and a code.
func (s *xlsCells) formula(at [2]int, value uint64) {
	const mark, text, truth, failure, empty = 0xffff, 0, 1, 2, 3
	switch kind, code := value&0xff, int(value>>16&0xff); {
	case value>>48 != mark:
		s.putNumber(at, math.Float64frombits(value))
		s.calculated = true
	case kind == text:
		s.put(at, uncalculated)
		s.awaited = &at
	case kind == truth, kind == failure:
		s.put(at, truthOrError(code, kind == failure))
		s.calculated = true
	case kind == empty:
		s.empty = append(s.empty, at)
	default:
		s.fail(errDamaged)
	}
}

// truthOrError returns the word that Excel shows, so that neither passes for a number.
func truthOrError(code int, isError bool) string {
	if !isError {
		return strings.ToUpper(strconv.FormatBool(code != 0))
	}
	if name, ok := map[int]string{0x00: "#NULL!", 0x07: "#DIV/0!", 0x0f: "#VALUE!", 0x17: "#REF!", 0x1d: "#NAME?", 0x24: "#NUM!", 0x2a: "#N/A"}[code]; ok {
		return name
	}
	return "#ERROR!"
}

func (s *xlsCells) putNumber(at [2]int, v float64) {
	// Between these a number has no exponent, since it may be an account's code.
	const small, large = 1e-5, 1e21
	switch size := math.Abs(v); {
	case math.IsNaN(v) || math.IsInf(v, 0):
		s.put(at, "#NUM!")
	case size >= small && size < large:
		s.put(at, strconv.FormatFloat(v, 'f', -1, 64))
	default:
		s.put(at, strconv.FormatFloat(v, 'g', -1, 64))
	}
}

func (s *xlsCells) putText(at [2]int, text string) {
	s.put(at, text)
	doubtful, european := spelling(clean(text))
	if s.european = s.european || european; doubtful {
		s.doubtful[at] = true
	}
}

func (s *xlsCells) put(at [2]int, text string) {
	// A long text counts as several cells, because many cells can share one.
	const maxColumns, bytesPerCell = 256, 32
	r, c := at[0], at[1]
	if c >= maxColumns {
		s.fail(errDamaged)
	}
	if s.err != nil {
		return
	}
	rows := max(r+1-len(s.cells), 0)
	s.cells = append(s.cells, make([][]string, rows)...)
	columns := max(c+1-len(s.cells[r]), 0)
	if s.book.room -= rows + columns + len(text)/bytesPerCell; s.book.room < 0 {
		s.fail(tooManyCells(s.book.path))
		return
	}
	s.cells[r] = append(s.cells[r], make([]string, columns)...)
	s.cells[r][c] = text
}
