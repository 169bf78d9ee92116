package main

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/samgraft/samgraft/emit"
	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/gtap/diff"
	"github.com/samgraft/samgraft/internal/pipeline"
)

func (a *app) diffCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "diff BASE BASE",
		Short: "Say what differs between two bases",
		Long: `Diff compares two bases of any layout by region, sector and kind of flow, and lists
the largest cells and the other headers that differ. It exits with 0 whether or not they do.`,
		Example: "  samgraft diff demo/base demo/out\n  samgraft diff demo/base demo/out -o diff.html",
		Args:    cobra.ExactArgs(2),
	}
	asJSON := cmd.Flags().Bool("json", false, "print the differences as JSON")
	target := pageFlags(cmd.Flags())
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		var bases [2]*gtap.Base
		for k, path := range args {
			base, notes, err := gtap.Load(path)
			if err != nil {
				return err
			}
			a.tell(notes.Only(audit.Warning)...)
			bases[k] = base
		}
		d := &emit.Diff{Names: [2]string(args), Difference: diff.Compare(bases[0], bases[1])}
		target.Inputs = slices.Concat(bases[0].Files.Paths, bases[1].Files.Paths)
		if err := a.writePage(cmd.Context(), target, d.Page(pipeline.Version())); err != nil {
			return err
		} else if *asJSON {
			return d.WriteJSON(a.out)
		}
		return a.printDiff(d)
	}
	return cmd
}

func (a *app) printDiff(d *emit.Diff) error {
	const shown = 8
	var p page
	p.linef("%s", d.Verdict())
	for _, m := range d.Members {
		for k, only := range []gtap.Names{m.OnlyFirst, m.OnlySecond} {
			if len(only) > 0 {
				p.linef("Only %s has the %s %s", d.Names[k], m.Set, audit.List(only))
			}
		}
	}
	var regions []diff.Part
	for _, r := range d.Regions {
		regions = append(regions, r.Part)
	}
	for k, parts := range [][]diff.Part{regions, d.Sectors, d.Kinds} {
		rows := [][]string{{"", "first", "second", "moved", "share"}}
		for _, part := range parts[:min(len(parts), shown)] {
			if part.Moved > 0 {
				rows = append(rows, []string{part.Name, audit.Number(part.First), audit.Number(part.Second), audit.Number(part.Moved), audit.Percent(part.Share)})
			}
		}
		if len(rows) > 1 {
			p.linef("\nAll flows by %s, in USD million", []string{"region", "sector", "kind"}[k])
			p.table(rows)
		}
	}
	rows := [][]string{{"", "first", "second"}}
	for _, c := range d.Cells[:min(len(d.Cells), shown)] {
		rows = append(rows, []string{strings.Join([]string{c.Region, c.Kind, c.Row, c.Column}, ", "), audit.Number(c.First), audit.Number(c.Second)})
	}
	if len(rows) > 1 {
		p.linef("\nLargest cells")
		p.table(rows)
	}
	var headers []string
	for _, h := range d.Headers {
		headers = append(headers, h.Name)
	}
	if headers != nil {
		p.linef("\nOther headers that differ: %s", strings.Join(headers, ", "))
	}
	return p.flush(a.out)
}
