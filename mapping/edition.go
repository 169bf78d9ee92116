package mapping

import (
	"maps"
	"slices"
	"strings"

	"github.com/samgraft/samgraft/gtap/sectors"
)

// codeDigits is the length of the finest codes, the subclasses.
const codeDigits = 5

// span is a run of subclasses, by its first and last.
type span struct{ first, last string }

func spanOf(from, to string) span {
	return span{(from + "00000")[:codeDigits], (to + "99999")[:codeDigits]}
}

func (s span) holds(o span) bool { return s.first <= o.first && o.last <= s.last }
func (s span) meets(o span) bool { return s.first <= o.last && o.first <= s.last }

// divisions returns the whole divisions that a span lies in.
func (s span) divisions() span { return spanOf(s.first[:2], s.last[:2]) }

// leaf is a run of codes that all have the same GTAP sectors.
type leaf struct {
	span
	targets []string
	// minor leaves do not count in their whole division. A link claims an equal part of its
	// target, so hunting would otherwise give agriculture half of the base's fishing.
	minor bool
}

// edition is one revision of a classification with decimal codes.
type edition struct {
	name, title string
	leaves      []leaf
	// parts are the targets of lettered parts of a division, such as 68A.
	parts map[string][]string
	// sections is nil if the classification has no letters.
	sections map[string]span
	// prefix is the letter that the OECD puts before every code, whatever its section.
	prefix string
}

// newEdition reads entries that are a code or a range and its targets among the
// 65 sectors. After a slash come those among the 57, if they are not the nearest.
// A star after the code marks a minor leaf.
func newEdition(name, title, table string) *edition {
	e := &edition{name: name, title: title, parts: map[string][]string{}}
	for code, targets := range parseLinks(table) {
		code, minor := strings.CutSuffix(code, "*")
		ends := strings.Split(code, "-")
		if isNumber(ends[0]) {
			e.leaves = append(e.leaves, leaf{spanOf(ends[0], ends[len(ends)-1]), targets, minor})
		} else {
			e.parts[code] = targets
		}
	}
	return e
}

func (e *edition) lettered(sections, prefix string) *edition {
	e.sections, e.prefix = map[string]span{}, prefix
	for letter, ends := range parseLinks(sections) {
		e.sections[letter] = spanOf(ends[0], ends[1])
	}
	return e
}

// revised returns an edition in which the divisions of a table replace e's.
func (e *edition) revised(name, title, table string) *edition {
	r := newEdition(name, title, table)
	r.sections, r.prefix = e.sections, e.prefix
	kept := slices.DeleteFunc(slices.Clone(e.leaves), func(old leaf) bool {
		return slices.ContainsFunc(r.leaves, func(l leaf) bool { return l.divisions().meets(old.span) })
	})
	r.leaves = append(r.leaves, kept...)
	maps.Copy(r.parts, e.parts)
	return r
}

func (e *edition) has(s span) bool {
	return slices.ContainsFunc(e.leaves, func(l leaf) bool { return l.meets(s) })
}

// within returns the targets of a span, without those of the leaves that others hold whole.
func (e *edition) within(s span, others []span, c sectors.Classification) []string {
	var targets []string
	for _, l := range e.leaves {
		if l.minor && s.holds(l.divisions()) {
			continue
		}
		if l.meets(s) && !slices.ContainsFunc(others, func(o span) bool { return o.holds(l.span) }) {
			targets = append(targets, inClassification(l.targets, c)...)
		}
	}
	return inOrder(targets, c)
}

// scheme reads codes beside the idle ones of their table, which a residual does not hold either.
func (e *edition) scheme(idle []string, c sectors.Classification) scheme {
	return scheme{"the built-in concordance for " + e.title, c, func(codes []string) [][]string {
		table := e.readAll(slices.Concat(codes, idle))
		targets := make([][]string, len(codes))
		for k := range codes {
			targets[k] = e.targets(table, k, c)
		}
		return targets
	}}
}

// targets returns nil if any term of the code has none.
func (e *edition) targets(table []reading, k int, c sectors.Classification) []string {
	var all []string
	for _, t := range table[k].terms {
		targets := e.within(t.span, table[k].without, c)
		switch {
		case t.residual:
			targets = e.rest(t.span, slices.Concat(table[:k], table[k+1:]), c)
		case e.parts[t.part] != nil:
			targets = inClassification(e.parts[t.part], c)
		case t.part != "" && len(targets) > 1: // nothing says which of them the part is
			return nil
		}
		if len(targets) == 0 {
			return nil
		}
		all = append(all, targets...)
	}
	return inOrder(all, c)
}

// rest returns the targets of what the other codes of a table leave of a span.
func (e *edition) rest(s span, others []reading, c sectors.Classification) []string {
	var held []span
	var named []string
	for _, o := range others {
		for _, t := range o.terms {
			switch {
			case !s.holds(t.span):
			case t.part != "":
				named = append(named, inClassification(e.parts[t.part], c)...)
			case t.span != s && o.without == nil:
				held = append(held, t.span)
			}
		}
	}
	targets := e.within(s, held, c)
	if left := slices.DeleteFunc(slices.Clone(targets), func(g string) bool { return slices.Contains(named, g) }); len(left) > 0 {
		return left
	}
	return targets
}

// inClassification returns the targets that an entry of a table has in a classification.
func inClassification(entry []string, c sectors.Classification) []string {
	slash := slices.Index(entry, "/")
	switch {
	case slash < 0:
		return translate(entry, sectors.GTAP65, c)
	case c == sectors.GTAP57:
		return inOrder(entry[slash+1:], c)
	}
	return inOrder(entry[:slash], c)
}

func translate(codes []string, from, to sectors.Classification) []string {
	var targets []string
	for _, code := range codes {
		for _, u := range from.AnyUnits(code) {
			targets = append(targets, to.Code(u))
		}
	}
	return inOrder(targets, to)
}

// inOrder returns each of the codes once, in GTAP's order, and nil for none.
func inOrder(codes []string, c sectors.Classification) []string {
	if len(codes) < 2 {
		return slices.Clone(codes)
	}
	return slices.DeleteFunc(c.Codes(), func(code string) bool { return !slices.Contains(codes, code) })
}
