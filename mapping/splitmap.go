package mapping

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/ingest/sheet"
)

// aspect is what some weights are shares of.
type aspect string

const (
	ofOutput  aspect = "output"
	ofExports aspect = "exports"
	ofImports aspect = "imports"
	ofTrade   aspect = "trade"   // exports and imports
	ofFreight aspect = "freight" // the supply of international transport
	ofCosts   aspect = "costs"   // of one input
	ofSales   aspect = "sales"   // to one user
)

// weightKey says where some weights apply. Names are in lower case, and "" for all.
type weightKey struct {
	of           aspect
	with, region string
}

// Division says how one sector is divided.
type Division struct {
	Sector string
	Parts  gtap.Names

	where   string
	weights map[weightKey][]float64
	// holds are the standard commodities of each part, or nil for a part that may hold any.
	holds []gtap.Names
}

// newDivision divides a sector by the same shares in every region and every respect.
func newDivision(sector string, parts gtap.Names, shares []float64) *Division {
	return &Division{Sector: sector, Parts: parts, where: sector, weights: map[weightKey][]float64{{of: ofOutput}: shares}}
}

// ReadDivisions reads a list with the columns source, target and share and,
// optionally, of (output, exports, imports, trade, freight, costs or sales), with (the
// input or the user) and region.
func ReadDivisions(path string, s *gtap.Sets) ([]*Division, error) {
	records, err := sheet.ReadList(path, sourceField(), targetField(), shareField(false),
		sheet.Field{Names: []string{"of", "kind", "flow", "type"}, Optional: true},
		sheet.Field{Names: []string{"with", "item", "input", "user"}, Optional: true},
		sheet.Field{Names: []string{"region", "reg"}, Optional: true})
	if err != nil {
		return nil, err
	}
	r := divisionReader{sets: s}
	for _, record := range records {
		if !record.Alone() || s.Commodities.Index(record.Text(0)) >= 0 {
			if err := r.add(record); err != nil {
				return nil, err
			}
		}
	}
	if r.divisions == nil {
		return nil, audit.Usagef(path, "the map has no lines").Advise("it should have the columns source, target and share")
	}
	return r.divisions, r.finish()
}

type divisionReader struct {
	sets      *gtap.Sets
	divisions []*Division
	groups    []*weightGroup
}

// weightGroup is the lines whose weights must add up to 1.
type weightGroup struct {
	division *Division
	key      weightKey
	where    string
	shares   map[int]float64
}

func (r *divisionReader) add(record sheet.Record) error {
	s, where := r.sets, record.Where()
	sector := s.Commodities.Index(record.Text(0))
	if sector < 0 {
		return audit.Dataf("unknown-sector", where, "the base has no sector %q", record.Text(0)).Advise(audit.Choices(record.Text(0), s.Commodities))
	}
	at := slices.IndexFunc(r.divisions, func(d *Division) bool { return d.Sector == s.Commodities[sector] })
	if at < 0 {
		at, r.divisions = len(r.divisions), append(r.divisions, &Division{Sector: s.Commodities[sector], where: where, weights: map[weightKey][]float64{}})
	}
	d, part := r.divisions[at], record.Text(1)
	if d.Parts.Index(part) < 0 {
		taken := slices.Concat(s.Commodities, s.Activities, s.Factors).Index(part) >= 0 || slices.ContainsFunc(r.divisions, func(o *Division) bool { return o.Parts.Index(part) >= 0 })
		if !strings.EqualFold(part, d.Sector) && taken {
			return audit.Dataf("name-shared", where, "the name %s is taken", part).Advise("give the new sector a name of its own")
		} else if err := CheckName(part, where); err != nil && !strings.EqualFold(part, d.Sector) {
			return err
		}
		d.Parts = append(d.Parts, part)
	}
	key, err := r.key(record)
	if err != nil {
		return err
	}
	share, err := record.Share(2)
	if err != nil {
		return err
	}
	at = slices.IndexFunc(r.groups, func(g *weightGroup) bool { return g.division == d && g.key == key })
	if at < 0 {
		at, r.groups = len(r.groups), append(r.groups, &weightGroup{d, key, where, map[int]float64{}})
	}
	if _, twice := r.groups[at].shares[d.Parts.Index(part)]; twice {
		return audit.Dataf("repeated-link", where, "this weight of %s is given a second time", part).Advise("keep one of the lines")
	}
	r.groups[at].shares[d.Parts.Index(part)] = share
	return nil
}

func (r *divisionReader) key(record sheet.Record) (weightKey, error) {
	s, where := r.sets, record.Where()
	key := weightKey{aspect(cmp.Or(strings.ToLower(record.Text(3)), string(ofOutput))), strings.ToLower(record.Text(4)), strings.ToLower(record.Text(5))}
	if key.region == "*" || key.region == "all" && s.Regions.Index("all") < 0 {
		key.region = ""
	}
	if key.region != "" && s.Regions.Index(key.region) < 0 {
		return key, audit.Dataf("unknown-region", where, "the base has no region %q", record.Text(5)).Advise(audit.Choices(key.region, s.Regions))
	}
	partners, ok := map[aspect]gtap.Names{
		ofOutput: nil, ofExports: nil, ofImports: nil, ofTrade: nil, ofFreight: nil, ofCosts: slices.Concat(s.Commodities, s.Factors), ofSales: s.UserNames(),
	}[key.of]
	switch {
	case !ok:
		return key, audit.Dataf("bad-map-line", where, "a weight cannot be of %q", key.of).Advise("give output, exports, imports, trade, freight, costs or sales")
	case key.with != "" && partners == nil:
		return key, audit.Dataf("bad-map-line", where, "a weight of %s takes nothing in the column with", key.of).Advise("with names the input for costs, and the user for sales")
	case key.with != "" && partners.Index(key.with) < 0:
		return key, audit.Dataf("bad-map-line", where, "the base has no %q among the %s of a sector", record.Text(4), key.of).Advise(audit.Choices(key.with, partners))
	}
	return key, nil
}

func (r *divisionReader) finish() error {
	for _, g := range r.groups {
		shares := make([]float64, len(g.division.Parts))
		for k, v := range g.shares {
			shares[k] = v
		}
		if sum := gtap.Sum(shares); math.Abs(sum-1) > shareSlack {
			return audit.Dataf("shares-do-not-add-up", g.where, "the weights of %s for %s add up to %s", g.division.Sector, strings.Join(strings.Fields(string(g.key.of)+" "+g.key.with+" "+g.key.region), ", "), audit.Number(sum)).
				Advise("make them add up to 1 (or 100%)")
		}
		g.division.weights[g.key] = shares
	}
	for _, d := range r.divisions {
		if len(d.Parts) < 2 {
			return audit.Dataf("bad-map-line", d.where, "%s is divided into one part", d.Sector).Advise("give a line for each part; aggregate renames a sector")
		}
	}
	return nil
}

// leastShare keeps every part of a flow above zero, so that balancing can move it.
const leastShare = 1e-7

// given returns the weights for a region, or else for all regions, or nil.
func (d *Division) given(of aspect, with, region string) []float64 {
	for _, r := range []string{strings.ToLower(region), ""} {
		if w := d.weights[weightKey{of, strings.ToLower(with), r}]; w != nil {
			return normalised(w)
		}
	}
	return nil
}

// first returns the first weights that are given, of some aspects.
func (d *Division) first(region string, aspects ...aspect) []float64 {
	for _, of := range aspects {
		if w := d.given(of, "", region); w != nil {
			return w
		}
	}
	return nil
}

func normalised(weights []float64) []float64 {
	out := make([]float64, len(weights))
	for k, w := range weights {
		out[k] = max(gtap.Ratio(w, gtap.Sum(weights), 0), leastShare)
	}
	total := gtap.Sum(out)
	for k := range out {
		out[k] /= total
	}
	return out
}
