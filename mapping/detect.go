package mapping

import (
	"regexp"
	"slices"
	"strings"

	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/gtap/sectors"
)

// provingShare is how many of the codes with figures must fit an edition that
// nobody named. A national list that borrows ISIC's letters fits far less.
const provingShare = 0.9

var (
	oecdRange = regexp.MustCompile(`^[CD]?\d\d+T\d\d+$`)
	naceForm  = regexp.MustCompile(`^CPA|^NACE|\d\.\d`)
)

// codeTable is the codes of a source, and the classification that they are to be linked to.
type codeTable struct {
	source      string
	codes, idle []string
	to          sectors.Classification
}

func (t codeTable) known(e *edition) []string { return e.scheme(t.idle, t.to).known(t.codes) }

// fittest returns the editions that know the most codes.
func (t codeTable) fittest(editions ...*edition) []*edition {
	var best []*edition
	most := 0
	for _, e := range editions {
		switch n := len(t.known(e)); {
		case n > most:
			best, most = []*edition{e}, n
		case n == most:
			best = append(best, e)
		}
	}
	return best
}

// variants returns ISIC, NACE or both, as far as the codes and their spelling tell.
func (t codeTable) variants(isic, nace *edition) []*edition {
	if slices.ContainsFunc(t.codes, func(code string) bool { return naceForm.MatchString(tidy(code)) }) {
		return t.fittest(nace, isic)[:1]
	}
	return t.fittest(isic, nace)
}

// editions returns those that a list's name may mean or, without one, that the codes prove.
func (t codeTable) editions(list string) []*edition {
	switch list {
	case "isic3":
		return t.variants(isic3(), nace1())[:1]
	case "isic4":
		return t.variants(isic4(), nace2())[:1]
	case "nace1":
		return []*edition{nace1()}
	case "nace2":
		return []*edition{nace2()}
	case "cpc":
		return t.fittest(cpc1(), cpc2())
	case "cpc1":
		return []*edition{cpc1()}
	case "cpc2":
		return []*edition{cpc2()}
	}
	fitting := t.fittest(slices.Concat(t.variants(isic4(), nace2()), t.variants(isic3(), nace1()))...)
	apart := func(e *edition) bool { return disjoint(e.readAll(t.codes)) }
	if slices.ContainsFunc(fitting, apart) {
		fitting = slices.DeleteFunc(fitting, func(e *edition) bool { return !apart(e) })
	}
	// Proof of one is not enough if another fits as well, so all are kept, and have to agree.
	if slices.ContainsFunc(fitting, t.proves) {
		return fitting
	}
	return nil
}

// proves reports whether the codes are written as only an edition's would be.
func (t codeTable) proves(e *edition) bool {
	known := t.known(e)
	numbered := func(codes []string) float64 {
		return float64(len(slices.DeleteFunc(slices.Clone(codes), func(code string) bool { return !strings.ContainsAny(code, "0123456789") })))
	}
	if 2*len(known) <= len(t.codes) || numbered(known) < provingShare*numbered(t.codes) {
		return false
	}
	marked, lettered, ranged := true, true, false
	agreeing, sections := map[string]bool{}, 0
	for k, r := range e.readAll(known) {
		first := r.terms[0]
		marked = marked && agencyPrefix.MatchString(tidy(known[k]))
		lettered = lettered && first.letter != ""
		ranged = ranged || oecdRange.MatchString(bare(known[k]))
		if first.digits == "" {
			sections++
		} else if first.letter != "" {
			agreeing[first.letter] = true
		}
	}
	switch {
	case marked:
		return numbered(known) > 0
	case lettered:
		return len(agreeing) > 1 || ranged && e.prefixes(known)
	}
	return ranged && sections > 1 && disjoint(e.readAll(known))
}

// disjoint reports whether no two codes overlap, as sections and divisions of different revisions would.
func disjoint(table []reading) bool {
	var seen []span
	for _, r := range table {
		for _, t := range r.terms {
			if slices.ContainsFunc(seen, t.meets) {
				return false
			}
			seen = append(seen, t.span)
		}
	}
	return true
}

// agreed returns the scheme of some editions, which must give every code the same sectors.
func (t codeTable) agreed(editions []*edition) (scheme, error) {
	s := editions[0].scheme(t.idle, t.to)
	targets := s.targets(t.codes)
	for _, e := range editions[1:] {
		for k, other := range e.scheme(t.idle, t.to).targets(t.codes) {
			if first := editions[0]; !slices.Equal(other, targets[k]) {
				return s, audit.Dataf("ambiguous-codes", t.source, "the sectors' codes fit both %s and %s, in which %s means different things", first.title, e.title, t.codes[k]).
					Advise("give --classification " + first.name + " or " + e.name + ", or a map with --sectors FILE")
			}
		}
	}
	return s, t.checkZeros(editions[0])
}

// checkZeros refuses a number such as 111 among longer ones, if none has a
// leading zero: a spreadsheet may have made it of 0111.
func (t codeTable) checkZeros(e *edition) error {
	longest := 0
	for _, code := range slices.Concat(t.codes, t.idle) {
		if code = tidy(code); isNumber(code) {
			if code[0] == '0' {
				return nil
			}
			longest = max(longest, len(code))
		}
	}
	for _, code := range t.codes {
		if code = tidy(code); isNumber(code) && len(code) < longest && (len(code) > 1 || e.sections == nil) && e.has(spanOf("0"+code, "0"+code)) {
			return audit.Dataf("ambiguous-codes", t.source, "the sector %s may be 0%[1]s of %s, without its leading zero", code, e.title).
				Advise("write the codes as text, with their zeros, or give a map with --sectors FILE")
		}
	}
	return nil
}

// unproved returns the error for codes that some lists could read but that prove none, or else nil.
func (t codeTable) unproved() error {
	numbers := 0
	for _, code := range t.codes {
		if code = tidy(code); code != "" && strings.Trim(code, "0123456789.,-_&/+T ") == "" {
			numbers++
		}
	}
	found := "are bare numbers, which may be ISIC rev. 3, ISIC rev. 4, CPC or just a numbering"
	if 2*numbers <= len(t.codes) {
		e := t.fittest(isic4(), nace2(), isic3(), nace1())[0]
		if len(t.known(e)) < len(t.codes) {
			return nil
		}
		found = "could be those of " + e.title + ", but do not prove it"
	}
	return audit.Dataf("ambiguous-codes", t.source, "the sectors' codes (%s) %s", audit.List(t.codes), found).
		Advise("say which list they follow with --classification (" + joined(CodeLists()) + "), or give a map with --sectors FILE")
}
