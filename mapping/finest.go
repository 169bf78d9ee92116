package mapping

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/gtap/sectors"
)

// Finest is the finest aggregation of GTAP's sectors that a source supports.
type Finest struct {
	Names gtap.Names
	// Map is the aggregate that holds each standard sector, in GTAP's order.
	Map []int
	// Shares are source product × aggregate.
	Shares gtap.Matrix
}

// NewFinest merges the standard sectors that a source does not tell apart. Its
// concordance must be to the Standard sectors of a classification. A product
// that straddles a mandatory split has to be divided: by the sizes of the
// standard sectors or, if size is nil, by their count.
func NewFinest(c *Concordance, size func(code string) float64) (*Finest, audit.Notes) {
	var notes audit.Notes
	pieces := &Concordance{Targets: c.Targets}
	var owner []int
	for p, parts := range c.Parts {
		for _, part := range parts {
			divided := splitMandatory(part, c.Targets, size)
			for _, piece := range divided {
				pieces.Sources, pieces.Parts, owner = append(pieces.Sources, c.Sources[p]), append(pieces.Parts, []Part{piece}), append(owner, p)
			}
			if len(divided) > 1 {
				noteDivided(&notes, c, p, divided, size != nil)
			}
		}
	}
	groups := pieces.Groups()
	for _, name := range pieces.unlinked() {
		groups = append(groups, Group{Targets: []int{c.Targets.Index(name)}})
	}
	slices.SortFunc(groups, func(a, b Group) int { return a.Targets[0] - b.Targets[0] })
	f := &Finest{Map: make([]int, len(c.Targets)), Shares: gtap.NewMatrix(len(c.Sources), len(groups))}
	for k, g := range groups {
		name := c.Targets[g.Targets[0]]
		if len(g.Targets) > 1 {
			name += "_" + c.Targets[g.Targets[len(g.Targets)-1]]
		}
		f.Names = append(f.Names, name)
		for _, t := range g.Targets {
			f.Map[t] = k
		}
		for _, piece := range g.Sources {
			f.Shares[owner[piece]][k] += pieces.Parts[piece][0].Share
		}
	}
	return f, notes
}

func splitMandatory(part Part, codes gtap.Names, size func(string) float64) []Part {
	var parts []Part
	var counts, sizes []float64
	for _, group := range []sectors.Mandatory{sectors.FarmAndFood, sectors.Energy, sectors.Other} {
		claims := slices.DeleteFunc(slices.Clone(part.Claims), func(c Claim) bool { return sectors.Group(codes[c.Target]) != group })
		if len(claims) == 0 {
			continue
		}
		count, total := 0.0, 0.0
		for _, claim := range claims {
			if count += claim.Weight; size != nil {
				total += claim.Weight * size(codes[claim.Target])
			}
		}
		parts, counts, sizes = append(parts, Part{Claims: claims}), append(counts, count), append(sizes, total)
	}
	if gtap.Sum(sizes) <= 0 {
		sizes = counts
	}
	for k := range parts {
		parts[k].Share = part.Share * sizes[k] / gtap.Sum(sizes)
	}
	return parts
}

func noteDivided(notes *audit.Notes, c *Concordance, p int, parts []Part, byBase bool) {
	var shares []string
	for _, part := range parts {
		shares = append(shares, fmt.Sprintf("%s to %s", audit.Percent(part.Share), sectors.Group(c.Targets[part.Claims[0].Target])))
	}
	how, remedy := "by a count of GTAP's sectors, which is a guess", "give its shares in --sectors, or give --base and --region"
	if byBase {
		how, remedy = "as the base's supply is", "give its shares in --sectors if you know them"
	}
	notes.Addf(audit.Warning, "mandatory-split-assumed", c.Sources[p], "it straddles a mandatory split, and was divided %s: %s", how, strings.Join(shares, ", ")).Advise(remedy)
}

// Links returns the aggregation as a map from the source's products.
func (f *Finest) Links(sources gtap.Names) *Map {
	m := &Map{}
	for p, shares := range f.Shares {
		for k, share := range shares {
			if share != 0 {
				m.Links = append(m.Links, Link{Source: sources[p], Target: f.Names[k], Share: share, Fixed: true})
			}
		}
	}
	return m
}

// Finest returns the base's sectors as an aggregation of a classification, or
// with 0 of their own. Sectors that share a standard sector are merged.
func (s *BaseSectors) Finest(c sectors.Classification) (*Finest, error) {
	if s.Classification == 0 || len(s.unheld()) > 0 {
		return nil, audit.Usagef("--base-sectors", "the base does not say where it holds %s, and SMAP must", audit.List(s.unheld())).Advise(baseSectorsHint)
	}
	c = cmp.Or(c, s.Classification)
	links := &Concordance{Sources: c.Codes(), Targets: s.Names}
	for _, code := range links.Sources {
		var part Part
		for _, u := range c.Units(code) {
			for _, holder := range s.holders[u] {
				part.Claims = append(part.Claims, Claim{Target: holder})
			}
		}
		links.Parts = append(links.Parts, []Part{part})
	}
	if empty := links.unlinked(); empty != nil {
		return nil, audit.Usagef("--base-sectors", "no GTAP sector is mapped to %s", joined(empty)).Advise(baseSectorsHint)
	}
	groups := links.Groups()
	f := &Finest{Map: make([]int, len(links.Sources)), Shares: gtap.NewMatrix(len(s.Names), len(groups))}
	for k, g := range groups {
		f.Names = append(f.Names, s.Names[g.Targets[0]])
		for _, standard := range g.Sources {
			f.Map[standard] = k
		}
		for _, holder := range g.Targets {
			f.Shares[holder][k] = 1
		}
	}
	return f, nil
}
