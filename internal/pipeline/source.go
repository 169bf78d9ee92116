package pipeline

import (
	"slices"

	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/ingest/contrib"
)

// How many times GDP may be off the region's in the base before a warning, and before a refusal.
const (
	doubtfulSize   = 2
	incredibleSize = 50
)

func (c *country) read() error {
	in, err := openTable(&c.settings)
	if err != nil {
		return err
	}
	c.source, c.files, c.report.Family = in.accounts, in.files, in.accounts.Family
	if c.report.Notes, err = in.check(contrib.ForGraft); err != nil {
		return err
	}
	if c.settings.Sectors != "" { // which takes the place of SMAP
		c.report.Notes = slices.DeleteFunc(c.report.Notes, func(n audit.Note) bool { return n.Code == "no-map" })
	}
	return c.report.Notes.Err()
}

// convert brings the source to USD million, and checks its size against the base's.
func (c *country) convert() error {
	s, own, before := &c.settings, c.source.Totals().GDP, c.report.Before.GDP
	scale, err := s.ScaleFor(own, before)
	if err != nil {
		return err
	}
	notes := &c.report.Notes
	for i := range *notes { // those so far are in the file's unit
		(*notes)[i].Amount *= scale
	}
	gdp := scale * own
	times := max(gdp/before, before/gdp)
	const sizes = "the source's GDP comes to USD %s million, %s times the %s of %s in the base"
	const remedy = "check --unit and --rate (the source's currency per US dollar), or set the size with --gdp N or --gdp base"
	// Without a rate, only a GDP near the base's shows that the table is in dollars.
	if !(times > 0) || s.GDP == "" && (times >= incredibleSize || times > doubtfulSize && s.Rate == 0) {
		return audit.Dataf("size-incredible", c.source.Source, sizes, audit.Number(gdp), audit.Number(gdp/before), audit.Number(before), c.report.Region).Advise(remedy)
	}
	if times > doubtfulSize {
		notes.Addf(audit.Warning, "size-doubtful", c.source.Source, sizes, audit.Number(gdp), audit.Number(gdp/before), audit.Number(before), c.report.Region).
			Sized(gdp - before).Advise("growth since the base's year can explain it; otherwise " + remedy)
	}
	if s.GDP == "" && (s.Unit == "" || s.Rate == 0) {
		notes.Addf(audit.Warning, "unit-assumed", c.source.Source, "without --unit the table is taken to be in millions, and without --rate in US dollars").Advise("give both")
	}
	notes.Addf(audit.Info, "converted", c.source.Source, "one unit of the source is USD %.8g million, which gives a GDP of %s", scale, audit.Number(gdp))
	c.source = c.source.Scaled(scale)
	c.report.Scale, c.report.Source = scale, c.source.Totals()
	return nil
}
