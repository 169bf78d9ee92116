package mapping

import (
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

func schemes(base *BaseSectors) []scheme {
	return []scheme{
		{"the base's own names", 0, each(func(code string) []string {
			if at := base.Names.Index(code); at >= 0 {
				return []string{base.Names[at]}
			}
			return nil
		})},
		{"GTAP's codes", 0, each(func(code string) []string {
			if sectors.GTAP65.AnyUnits(code) != nil {
				return []string{sectors.Canonical(code)}
			}
			return nil
		})},
		{"the built-in Nexus concordance", sectors.GTAP65, nexusTargets},
	}
}

// Builtin returns the map of the known list of codes that covers most of the
// products. It is an error if that leaves any out.
func Builtin(a *ingest.Accounts, base *BaseSectors) (*Map, error) {
	if a.Holds != nil {
		m := &Map{Origin: "the table's own map", Classification: a.Classification}
		for p, codes := range a.Holds {
			for _, code := range codes {
				m.Links = append(m.Links, Link{Source: a.Products[p].Code, Target: code})
			}
		}
		return m, nil
	}
	var codes []string
	for p, product := range a.Products {
		if !a.Idle(p) {
			codes = append(codes, product.Code)
		}
	}
	best, missing := &Map{}, codes
	for _, s := range schemes(base) {
		m := &Map{Origin: s.name, Classification: s.classification}
		var unknown []string
		for k, targets := range s.targets(codes) {
			if targets == nil {
				unknown = append(unknown, codes[k])
			}
			for _, target := range targets {
				m.Links = append(m.Links, Link{Source: codes[k], Target: target})
			}
		}
		if len(unknown) < len(missing) {
			best, missing = m, unknown
		}
	}
	if len(missing) == 0 {
		return best, nil
	}
	const hint = "give --sectors FILE, a CSV file with the columns source, target and, if you wish, share"
	if 2*len(missing) > len(codes) {
		return nil, audit.Dataf("unmapped-sector", a.Source, "no built-in concordance knows these sectors: %s", joined(codes)).Advise(hint)
	}
	return nil, audit.Dataf("unmapped-sector", a.Source, "these sectors are not in %s: %s", best.Origin, joined(missing)).Advise(hint)
}
