package mapping

import (
	"slices"
	"testing"

	"github.com/samgraft/samgraft/gtap/sectors"
)

// A misspelt target would drop out of a map without a word.
func TestTablesHoldOnlyStandardSectors(t *testing.T) {
	var entries [][]string
	for _, table := range []string{isic3Sectors, isic4Sectors, nace1Sectors, nace2Sectors, cpc1Sectors, cpc2Sectors, beaSectors} {
		for _, entry := range parseLinks(table) {
			entries = append(entries, entry)
		}
	}
	for _, k := range slices.Concat(parseKeywords(particularWords), parseKeywords(generalWords)) {
		entries = append(entries, k.targets)
	}
	for _, entry := range entries {
		c := sectors.GTAP65
		for _, code := range entry {
			if code == "/" {
				c = sectors.GTAP57
			} else if c.Units(code) == nil {
				t.Errorf("%v: %s is not among the %d", entry, code, c)
			}
		}
	}
}

func TestARevisionKeepsEveryDivisionAndNoLeavesOverlap(t *testing.T) {
	for _, pair := range [][2]*edition{{isic3(), nace1()}, {isic4(), nace2()}, {cpc1(), cpc2()}} {
		for k, e := range pair {
			for i, l := range e.leaves {
				if slices.ContainsFunc(e.leaves[:i], func(o leaf) bool { return o.meets(l.span) }) {
					t.Errorf("%s: %v overlaps another", e.name, l.span)
				}
				for _, division := range []string{l.first[:2], l.last[:2]} {
					if !pair[1-k].has(spanOf(division, division)) {
						t.Errorf("%s lacks %s", pair[1-k].name, division)
					}
				}
			}
		}
	}
}
