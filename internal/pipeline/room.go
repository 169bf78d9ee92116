package pipeline

import (
	"context"
	"path/filepath"
	"slices"

	"github.com/samgraft/samgraft/estimate"
	"github.com/samgraft/samgraft/globalfit"
	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/mapping"
)

// keepDetail divides the base's sectors in which a source is finer, in every region.
func (o *Outcome) keepDetail(ctx context.Context, c *country) error {
	if !c.settings.KeepDetail && c.settings.DetailWeights == "" {
		return nil
	}
	details, how, err := c.details(o.Base.Standard())
	if err != nil {
		return err
	}
	var names []string
	for _, d := range details {
		stage(ctx, "dividing "+d.Sector)
		if err := o.divide(ctx, d.Division, &c.report.Notes); err != nil {
			return err
		}
		for _, other := range o.countries {
			if other == c {
				other.concordance = other.concordance.Refined(d)
			} else {
				other.concordance = other.concordance.Refined(mapping.NewDetail(d.Division))
			}
		}
		names = append(names, d.Sector)
	}
	switch {
	case names == nil:
		c.report.Notes.Addf(audit.Warning, "detail-kept", c.report.Region, "the source is nowhere finer than the base, so no sector was divided")
	case c.settings.DetailWeights == "":
		c.report.Notes.Addf(audit.Warning, "detail-kept", audit.List(names), "divided in every region by %s", how).Advise("other regions' true shares will differ; give them with --detail-weights")
	default:
		c.report.Notes.Addf(audit.Info, "detail-kept", audit.List(names), "divided in every region by %s", how)
	}
	return nil
}

func (c *country) details(base *gtap.Base) (details []mapping.Detail, how string, err error) {
	if path := c.settings.DetailWeights; path != "" {
		divisions, err := mapping.ReadDivisions(path, &base.Sets)
		for _, d := range divisions {
			details = append(details, mapping.NewDetail(d))
		}
		return details, "the weights in " + filepath.Base(path), err
	}
	first, err := estimate.New(c.source, c.concordance, base, c.guide, c.settings.Technology)
	if err != nil {
		return nil, "", err
	}
	shares := map[[2]string]float64{}
	for _, s := range first.Shares {
		shares[[2]string{s.Source, s.Target}] += s.Share
	}
	supply := func(p, t int) float64 {
		return shares[[2]string{c.concordance.Sources[p], base.Commodities[t]}] * (c.source.Make.RowSum(p) + c.source.Imports[p])
	}
	return c.concordance.Details(supply, slices.Concat(base.Commodities, base.Activities, base.Factors)), "the country's own shares of output and imports", nil
}

// makeRoom adds a region for a new country, and gives it its population.
func (o *Outcome) makeRoom(c *country) error {
	if c.balanced.Population = c.settings.Population; c.settings.NewFrom == "" {
		return nil
	}
	parent, taken := o.Base.Regions[c.guide], 0.0
	for _, other := range o.countries {
		if other.settings.NewFrom != "" && other.guide == c.guide {
			taken += other.report.Source.GDP
		}
	}
	if taken >= c.report.Before.GDP*(1-1e-9) {
		return audit.Dataf("larger-than-parent", c.source.Source, "a GDP of USD %s million does not fit inside %s, which has %s in the base", audit.Number(taken), parent, audit.Number(c.report.Before.GDP)).
			Advise("give the country's GDP in the base's year with --gdp, or first update the base")
	}
	if people := o.Base.Economies[c.guide].Population; c.balanced.Population >= people && people > 0 {
		return audit.Dataf("larger-than-parent", "--population", "%s million people do not fit inside %s, which has %s", audit.Number(c.balanced.Population), parent, audit.Number(people)).Advise("give the population of the base's year, in millions")
	} else if c.balanced.Population == 0 && people > 0 {
		c.balanced.Population = people * c.report.Source.GDP / c.report.Before.GDP
		c.report.Notes.Addf(audit.Warning, "population-assumed", c.report.Region, "its population is taken to be %s million, its share of the GDP of %s", audit.Number(c.balanced.Population), parent).Advise("give --population")
	}
	base, notes := globalfit.AddRegion(o.Base, c.report.Region, c.guide)
	o.Base, c.region = base, len(base.Regions)-1
	c.report.Notes.Extend(notes)
	return nil
}
