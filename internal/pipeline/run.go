// Package pipeline runs the stages in order, for each command.
package pipeline

import (
	"context"
	"slices"

	"github.com/rs/zerolog"

	"github.com/samgraft/samgraft/emit"
	"github.com/samgraft/samgraft/estimate"
	"github.com/samgraft/samgraft/globalfit"
	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/ingest"
	"github.com/samgraft/samgraft/internal/recipe"
	"github.com/samgraft/samgraft/mapping"
	"github.com/samgraft/samgraft/optimize"
)

// Outcome is a finished run that has not been written yet.
type Outcome struct {
	Base   *gtap.Base
	Report *emit.Report

	recipe    *recipe.Recipe
	countries []*country
}

// country is one source on its way into the base.
type country struct {
	settings recipe.Country
	region   int
	source   *ingest.Accounts
	files    []string
	links    *mapping.Map
	balanced *gtap.Country
	report   emit.CountryReport
}

// Run does the whole job in memory.
func Run(ctx context.Context, r *recipe.Recipe) (*Outcome, error) {
	if err := checkSettings(r); err != nil {
		return nil, err
	}
	stage(ctx, "reading the base")
	base, sectors, notes, err := loadBase(r)
	if err != nil {
		return nil, err
	}
	c := &country{settings: r.Country}
	if err := c.prepare(ctx, base, sectors); err != nil {
		return nil, err
	}
	stage(ctx, "re-fitting the other regions")
	world, err := globalfit.Graft(ctx, base, map[int]*gtap.Country{c.region: c.balanced})
	if err != nil {
		return nil, err
	}
	o := &Outcome{Base: world.Base, recipe: r, countries: []*country{c}}
	notes.Extend(world.Notes)
	return o, o.conclude(world.Effects, notes)
}

// prepare takes a source through the method to a balanced country.
func (c *country) prepare(ctx context.Context, base *gtap.Base, sectors *mapping.BaseSectors) (err error) {
	if c.region, err = base.Region(c.settings.Region); err != nil {
		return err
	}
	c.report = emit.CountryReport{Region: base.Regions[c.region], Before: base.Country(c.region).Totals()}
	stage(ctx, "reading "+c.settings.Source)
	if err := c.read(); err != nil {
		return err
	}
	if err := c.convert(); err != nil {
		return err
	}
	concordance, notes, err := link(c.source, c.settings.Sectors, sectors)
	if err != nil {
		return err
	}
	c.links, c.report.Concordance = concordance.Map, concordance.Map.Origin
	stage(ctx, "balancing "+c.report.Region)
	first, err := estimate.New(c.source, concordance, base, c.region, c.settings.Technology)
	if err != nil {
		return err
	}
	balanced, err := optimize.Balance(first)
	if err != nil {
		return err
	}
	c.balanced = balanced.Country
	c.report.Steps, c.report.Shares, c.report.Targets, c.report.Balance = first.Steps, first.Shares, balanced.Outcomes, balanced.Work
	c.report.Notes = slices.Concat(c.report.Notes, notes, first.Notes, balanced.Notes)
	return nil
}

// conclude checks the new base against every identity, and makes the report.
func (o *Outcome) conclude(effects []globalfit.Effect, notes audit.Notes) error {
	verdict := o.Base.Check(gtap.ExactTolerance())
	if err := verdict.Findings.Err(); err != nil {
		return err
	}
	notes.Extend(verdict.Findings)
	notes.Extend(o.Base.Stale())
	inputs, err := o.inputs()
	o.Report = &emit.Report{
		Format: emit.ReportFormat, Version: Version(), Layout: o.Base.Layout, Inputs: inputs,
		Partners: effects, Identities: verdict.Identities, Notes: append(audit.Notes{}, notes...),
	}
	for _, c := range o.countries {
		c.report.Result = o.Base.Country(c.region).Totals()
		c.report.Steps = append(c.report.Steps, estimate.Step{Name: "balancing", Totals: c.report.Result})
		o.Report.Countries = append(o.Report.Countries, c.report)
	}
	return err
}

func checkSettings(r *recipe.Recipe) error {
	for _, s := range []struct{ value, name, what string }{
		{r.Source, "source", "the national table"}, {r.Base, "--base", "the GTAP data base: a folder, a zip or a data file"},
		{r.Region, "--region", "the region to replace"},
	} {
		if s.value == "" {
			return audit.Usagef(s.name, "this setting is needed").Advise("give " + s.what)
		}
	}
	return nil
}

// stage logs the start of a piece of work.
func stage(ctx context.Context, name string) { zerolog.Ctx(ctx).Debug().Msg(name) }
