package sheet

import (
	"math"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"github.com/samgraft/samgraft/gtap/audit"
)

// Decimal is the decimal mark of a file's numbers.
type Decimal string

// The decimal marks. With Detect the file's own numbers decide.
const (
	Detect Decimal = ""
	Point  Decimal = "point"
	Comma  Decimal = "comma"
)

// Number returns a cell's value. A blank, a dash and a row of dots are zero.
func (g *Grid) Number(r, c int) (float64, error) {
	v, n := g.readings(r, c)
	text := g.Text(r, c)
	switch {
	case n == 1:
		return v, nil
	case n > 1:
		return 0, audit.Usagef(g.Where(r, c), "%q can be read in two ways, and the other numbers of the file do not say which", text).
			Advise("give --decimal point or --decimal comma")
	case text == uncalculated:
		return 0, audit.Dataf("not-a-number", g.Where(r, c), "the cell has a formula but no stored value").
			Advise("open the workbook in Excel or LibreOffice and save it")
	}
	err := audit.Dataf("not-a-number", g.Where(r, c), "%q is not a number", text).Advise("put a number in the cell, or leave it empty for zero")
	if g.IsNumber(r, c) {
		err.What += " with a decimal " + string(g.decimal) + ", which the file's other numbers have"
	}
	return 0, err
}

// IsNumber reports whether a cell holds digits that make a number in some spelling.
func (g *Grid) IsNumber(r, c int) bool {
	text := g.Text(r, c)
	if !strings.ContainsFunc(text, unicode.IsDigit) {
		return false
	}
	if _, ok := parseNumber(text, '.'); ok {
		return true
	}
	_, ok := parseNumber(text, ',')
	return ok
}

// IsText reports whether a cell holds neither a number nor a way of writing zero.
func (g *Grid) IsText(r, c int) bool { return !isZeroMark(g.Text(r, c)) && !g.IsNumber(r, c) }

// readings returns a cell's value and in how many ways it can be read.
func (g *Grid) readings(r, c int) (value float64, n int) {
	text := g.Text(r, c)
	if text == "" {
		return 0, 1
	}
	if v, ok := g.exact[[2]int{r, c}]; ok {
		return v, 1
	}
	if g.decimal == Point || g.native && !g.asText[[2]int{r, c}] {
		if v, ok := parsePlain(text); ok {
			return v, 1
		}
	}
	point, asPoint := parseNumber(text, '.')
	comma, asComma := parseNumber(text, ',')
	asPoint, asComma = asPoint && g.decimal != Comma, asComma && g.decimal != Point
	switch {
	case asPoint && asComma && point != comma:
		return 0, 2
	case asPoint:
		return point, 1
	case asComma:
		return comma, 1
	}
	return 0, 0
}

// detectDecimal lets the cells that can be read in one way only decide the
// mark. Where none do, or they disagree, it is left as given.
func (g *Grid) detectDecimal(otherwise Decimal) {
	const majority = 9 // to one: codes and footnotes can look like numbers
	points, commas := 0, 0
	for r, row := range g.cells {
		for c, text := range row {
			if !strings.ContainsAny(text, ".,") {
				continue
			}
			if _, plain := parsePlain(text); plain && g.native && !g.asText[[2]int{r, c}] {
				continue
			}
			_, asPoint := parseNumber(text, '.')
			if _, asComma := parseNumber(text, ','); asPoint && !asComma {
				points++
			} else if asComma && !asPoint {
				commas++
			}
		}
	}
	switch {
	case points > majority*commas:
		g.decimal = Point
	case commas > majority*points:
		g.decimal = Comma
	case points+commas > 0:
		g.decimal = Detect
	default:
		g.decimal = otherwise
	}
}

// parsePlain reads digits with a sign, a point and an exponent, and nothing else.
func parsePlain(text string) (float64, bool) {
	for i := range len(text) {
		if c := text[i]; (c < '0' || c > '9') && c != '.' && c != '-' && c != '+' && c != 'e' && c != 'E' {
			return 0, false
		}
	}
	v, err := strconv.ParseFloat(text, 64)
	return v, err == nil && !math.IsInf(v, 0)
}

func isZeroMark(text string) bool { return strings.Trim(text, "-‐‑‒–—−.… ") == "" }

// parseNumber reads a number as people write it, given the decimal mark.
func parseNumber(text string, mark byte) (float64, bool) {
	if mark == '.' {
		if v, ok := parsePlain(text); ok {
			return v, true
		}
	}
	text, negative := cutSign(width.Fold.String(text))
	if isZeroMark(text) {
		return 0, true
	}
	exponent := ""
	if at := strings.IndexAny(text, "eE"); at >= 0 {
		text, exponent = text[:at], text[at:]
	}
	whole, fraction, _ := strings.Cut(text, string(mark))
	whole, ok := ungroup(whole)
	if !ok || !allDigits(fraction) {
		return 0, false
	}
	v, ok := parsePlain(whole + "." + fraction + exponent)
	if negative {
		v = 0 - v
	}
	return v, ok
}

// cutSign takes off a minus before or after, brackets, a plus and a currency sign.
func cutSign(text string) (rest string, negative bool) {
	trim := func(s string) string {
		return strings.TrimFunc(s, func(r rune) bool { return isBlank(r) || strings.ContainsRune("$€£¥'", r) })
	}
	text = trim(text)
	if strings.HasPrefix(text, "(") && strings.HasSuffix(text, ")") {
		return trim(text[1 : len(text)-1]), true
	}
	for _, minus := range []string{"-", "−", "–"} {
		if rest, ok := strings.CutPrefix(text, minus); ok {
			return trim(rest), true
		}
		if rest, ok := strings.CutSuffix(text, minus); ok {
			return trim(rest), true
		}
	}
	return trim(strings.TrimPrefix(text, "+")), false
}

// ungroup takes the separators out of a whole number whose groups are of three
// digits, or of two before the last as in India.
func ungroup(whole string) (string, bool) {
	at := strings.IndexFunc(whole, func(r rune) bool { return r < '0' || r > '9' })
	if at < 0 {
		return whole, true
	}
	separator := []rune(whole[at:])[0]
	if at == 0 || at > 3 || whole[0] == '0' || !isBlank(separator) && !strings.ContainsRune(".,'’", separator) {
		return "", false
	}
	groups := strings.Split(whole, string(separator))
	for k, group := range groups[1:] {
		if last := k == len(groups)-2; len(group) != 3 && (last || len(group) != 2) || !allDigits(group) {
			return "", false
		}
	}
	return strings.Join(groups, ""), true
}

func allDigits(s string) bool { return strings.Trim(s, "0123456789") == "" }

// spelling says of a workbook's cell whether it is such as 1.234, which as text has two
// readings, or can only have a decimal comma, which shows that the point may separate thousands.
func spelling(text string) (doubtful, european bool) {
	if !strings.ContainsAny(text, ".,") {
		return false, false
	}
	_, asComma := parseNumber(text, ',')
	if _, plain := parsePlain(text); plain || !asComma {
		return plain && asComma, false
	}
	_, asPoint := parseNumber(text, '.')
	return false, !asPoint
}
