package mapping

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var (
	// agencyPrefix is how Eurostat and the OECD mark products.
	agencyPrefix = regexp.MustCompile(`^(CPA|TTL|DOM|IMP)[_ ]`)
	namePrefix   = regexp.MustCompile(`^(ISIC|NACE|SIC|CPC|CPA)[_ ]?`)
	listMark     = regexp.MustCompile(`[,;&+]| AND `)
	rangeMark    = regexp.MustCompile(`^([A-U]{1,2}|[A-U]{0,2}[\d.]+) ?TO? ?([A-U]{1,2}|[A-U]{0,2}[\d.]+)$`)
	// plainCode is a section, figures, and the mark of a residual or of a lettered part.
	plainCode = regexp.MustCompile(`^([A-U]{0,2}) ?(?:(\d[\d.]*) ?(OTHER|REST|NEC|[A-E])?)?$`)
	// restMark joins such a mark to its figures, where it would else be read as a list.
	restMark = regexp.MustCompile(`[_-](OTHER|REST|NEC)$`)
)

// term is a section, a number or a range of either.
type term struct {
	span
	letter, digits string
	// part is a lettered part of a division, such as 68A.
	part     string
	residual bool
}

// reading is what a code stands for in an edition. It has no terms if it is not of that edition.
type reading struct {
	terms   []term
	without []span
}

func isNumber(s string) bool { return s != "" && strings.Trim(s, "0123456789") == "" }

func tidy(code string) string {
	return strings.ToUpper(strings.Join(strings.Fields(strings.NewReplacer("–", "-", "—", "-").Replace(code)), " "))
}

// bare returns a code without what only says where it comes from.
func bare(code string) string {
	return namePrefix.ReplaceAllString(agencyPrefix.ReplaceAllString(tidy(code), ""), "")
}

// codeReader reads the codes of one table.
type codeReader struct {
	*edition
	// prefixed says that the table's one letter is the OECD's prefix and no section.
	prefixed bool
}

func (e *edition) readAll(codes []string) []reading {
	r := codeReader{e, e.prefixes(codes)}
	table := make([]reading, len(codes))
	for k, code := range codes {
		table[k] = r.read(code)
	}
	return table
}

// prefixes reports whether the OECD's is the only letter that stands before figures.
func (e *edition) prefixes(codes []string) bool {
	return e.prefix != "" && !slices.ContainsFunc(codes, func(code string) bool {
		code = bare(code)
		at := strings.IndexAny(code, "0123456789")
		return at > 0 && code[:at] != e.prefix && e.sections[code[:at]] != span{}
	})
}

// read reads a code, which may say after an X what it leaves out.
func (r codeReader) read(code string) reading {
	whole, except, found := strings.Cut(restMark.ReplaceAllString(bare(code), "$1"), "X")
	out := reading{terms: r.list(whole)}
	if found {
		for _, t := range r.list(except) {
			if t.part != "" || t.residual {
				return reading{}
			}
			out.without = append(out.without, t.span)
		}
		if out.without == nil {
			return reading{}
		}
	}
	return out
}

func (r codeReader) list(text string) []term {
	var terms []term
	for _, item := range listMark.Split(text, -1) {
		var last term
		pieces := strings.Split(strings.ReplaceAll(item, "/", "_"), "_")
		for _, piece := range pieces {
			t, ok := r.run(strings.TrimSpace(piece), last)
			// Eurostat means C10 and C12 by C10_12, but others mean C11 too.
			if !ok || len(pieces) == 2 && strings.Contains(item, "_") && last.first != "" && r.between(last.span, t.span) {
				return nil
			}
			terms, last = append(terms, t), t
		}
	}
	return terms
}

// between reports whether the edition has codes after one span and before another.
func (r codeReader) between(a, b span) bool {
	number := func(code string) int {
		n, _ := strconv.Atoi(code) // spans hold only figures
		return n
	}
	text := func(n int) string { return strconv.Itoa(100000 + n)[1:] }
	from, to := number(a.last)+1, number(b.first)-1
	return from <= to && r.has(span{text(from), text(to)})
}

// run reads a code or a range.
func (r codeReader) run(text string, before term) (term, bool) {
	from, to, isRange := strings.Cut(text, "-")
	if m := rangeMark.FindStringSubmatch(text); m != nil {
		from, to, isRange = m[1], m[2], true
	}
	first, ok := r.single(from, before)
	if !ok || !isRange {
		return first, ok
	}
	last, ok := r.single(to, first)
	// 241-43 may end at 243 or at division 43.
	uneven := last.letter == "" && len(last.digits) < len(first.digits)
	if !ok || uneven || last.first <= first.first || first.part+last.part != "" || first.residual || last.residual {
		return term{}, false
	}
	first.last, first.digits = last.last, last.digits
	return first, true
}

// single reads one code. A lone figure takes the rest from the code before it, as in C102_3.
func (r codeReader) single(text string, before term) (term, bool) {
	m := plainCode.FindStringSubmatch(strings.TrimSpace(text))
	if m == nil {
		return term{}, false
	}
	t := term{letter: m[1], digits: strings.ReplaceAll(m[2], ".", "")}
	section, isSection := r.sections[t.letter]
	switch head, _, _ := strings.Cut(m[2], "."); {
	case t.digits == "":
		t.span = section
		return t, isSection
	case len(head) == 1 && t.letter != "":
		return term{}, false
	case len(t.digits) == 1 && len(before.digits) > 1:
		if t.digits = before.digits[:len(before.digits)-1] + t.digits; t.digits <= before.digits {
			return term{}, false
		}
	case len(head) == 1 && r.sections != nil: // a spreadsheet dropped the zero
		t.digits = "0" + t.digits
	}
	t.span = spanOf(t.digits, t.digits)
	if t.residual = len(m[3]) > 1; len(m[3]) == 1 {
		t.part = t.digits + m[3]
	}
	agrees := t.letter == "" || isSection && section.holds(t.span) || r.prefixed && t.letter == r.prefix
	return t, agrees && len(t.digits) <= codeDigits && r.has(t.span)
}
