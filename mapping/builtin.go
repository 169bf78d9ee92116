package mapping

import (
	"slices"
	"strings"

	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/gtap/sectors"
	"github.com/samgraft/samgraft/ingest"
)

// scheme is a list of codes that is known without a map.
type scheme struct {
	name           string
	classification sectors.Classification
	// targets returns the targets of each code, nil for one that the scheme lacks.
	targets func(codes []string) [][]string
}

func each(target func(code string) []string) func([]string) [][]string {
	return func(codes []string) [][]string {
		targets := make([][]string, len(codes))
		for k, code := range codes {
			targets[k] = target(code)
		}
		return targets
	}
}

// known returns the codes that the scheme has.
func (s scheme) known(codes []string) []string {
	var known []string
	for k, targets := range s.targets(codes) {
		if targets != nil {
			known = append(known, codes[k])
		}
	}
	return known
}

// targetClassification is the base's, or the finer one if the base does not say.
func targetClassification(base *BaseSectors) sectors.Classification {
	if base.Classification == sectors.GTAP57 {
		return sectors.GTAP57
	}
	return sectors.GTAP65
}

func newCodeTable(a *ingest.Accounts, base *BaseSectors) codeTable {
	t := codeTable{source: a.Source, to: targetClassification(base)}
	for p, product := range a.Products {
		if a.Idle(p) {
			t.idle = append(t.idle, product.Code)
		} else {
			t.codes = append(t.codes, product.Code)
		}
	}
	return t
}

// choose returns the scheme of a list or, without one, the scheme that knows the most codes.
func (t codeTable) choose(list string, base *BaseSectors) (scheme, error) {
	own := scheme{"the base's own names", 0, each(func(code string) []string {
		if at := base.Names.Index(code); at >= 0 {
			return []string{base.Names[at]}
		}
		return nil
	})}
	standard := scheme{"GTAP's codes", 0, each(func(code string) []string {
		if sectors.GTAP65.AnyUnits(code) != nil {
			return []string{sectors.Canonical(code)}
		}
		return nil
	})}
	nexus := scheme{"the built-in Nexus concordance", sectors.GTAP65, nexusTargets}
	bea, isBEA := beaScheme(t.codes, t.to)
	if s, ok := map[string]scheme{"gtap": standard, "nexus": nexus, "bea": bea}[list]; ok {
		return s, nil
	}
	if list != "" {
		return t.agreed(t.editions(list))
	}
	best := slices.MaxFunc([]scheme{own, standard, nexus}, func(a, b scheme) int { return len(a.known(t.codes)) - len(b.known(t.codes)) })
	if len(best.known(t.codes)) == len(t.codes) {
		return best, nil
	}
	if isBEA {
		return bea, nil
	}
	if editions := t.editions(""); editions != nil {
		return t.agreed(editions)
	}
	return best, t.unproved()
}

// partialMap returns the links of the codes that a built-in list knows, and the
// codes that it lacks. Most codes must fit a list that nobody named, since a few may by chance.
func partialMap(a *ingest.Accounts, base *BaseSectors) (m *Map, missing []string, err error) {
	list, err := listNamed(a.CodeList)
	if err != nil {
		return nil, nil, err
	}
	if a.Holds != nil && (list == "" || list == "gtap") {
		m = &Map{Origin: "the table's own map", Classification: a.Classification}
		for p, codes := range a.Holds {
			for _, code := range codes {
				m.Links = append(m.Links, Link{Source: a.Products[p].Code, Target: code})
			}
		}
		return m, nil, nil
	}
	t := newCodeTable(a, base)
	s, err := t.choose(list, base)
	if err != nil {
		return nil, nil, err
	}
	m = &Map{Origin: s.name, Classification: s.classification}
	for k, targets := range s.targets(t.codes) {
		if targets == nil {
			missing = append(missing, t.codes[k])
		}
		for _, target := range targets {
			m.Links = append(m.Links, Link{Source: t.codes[k], Target: target})
		}
	}
	if list == "" && 2*len(missing) > len(t.codes) {
		return nil, nil, audit.Dataf("unmapped-sector", a.Source, "no built-in concordance knows these sectors: %s", joined(t.codes)).Advise(mapHint)
	}
	return m, missing, nil
}

const mapHint = "give --sectors FILE, a CSV file with the columns source, target and, if you wish, share"

// Builtin returns the map of the list of codes that the accounts name, or else
// of the one that their codes prove. It is an error if that leaves any product out.
func Builtin(a *ingest.Accounts, base *BaseSectors) (*Map, error) {
	m, missing, err := partialMap(a, base)
	if len(missing) > 0 {
		return nil, audit.Dataf("unmapped-sector", a.Source, "these sectors are not in %s: %s", m.Origin, joined(missing)).Advise(mapHint)
	}
	return m, err
}

// parseLinks reads entries that are a code and its targets, parted by semicolons or lines.
func parseLinks(table string) map[string][]string {
	links := map[string][]string{}
	for entry := range strings.FieldsFuncSeq(table, func(r rune) bool { return r == ';' || r == '\n' }) {
		if fields := strings.Fields(entry); len(fields) > 1 {
			links[fields[0]] = fields[1:]
		}
	}
	return links
}
