package main

import (
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/internal/pipeline"
)

func (a *app) checkCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "check PATH",
		Short: "Check a contributed table, a national table or a base",
		Long: `Check prints the totals of a table or a GTAP data base, and all that is wrong or
unusual in it, worst first. It exits with 1 if it finds an error. With --base it also
ranks a table's cost shares that differ most from the world's and from --region's.`,
		Example: "  samgraft check demo/sam.csv -o check.html\n  samgraft check demo/out --json",
		Args:    cobra.ExactArgs(1),
	}
	read := settings(cmd.Flags(), sourceFlags, baseFlags, sectorFlags)
	asJSON := cmd.Flags().Bool("json", false, "print the findings as JSON")
	target := pageFlags(cmd.Flags())
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		r, err := read(args[0])
		if err != nil {
			return err
		}
		findings, err := pipeline.Check(r)
		if err != nil {
			return err
		}
		target.Inputs = r.Inputs()
		if err := a.writePage(cmd.Context(), target, findings.Page(filepath.Base(r.Source), pipeline.Version())); err != nil {
			return err
		}
		if *asJSON {
			err = findings.WriteJSON(a.out)
		} else {
			err = a.printFindings(r.Source, findings)
		}
		if err == nil && len(findings.Findings.Only(audit.Fault)) > 0 {
			return errFindings
		}
		return err
	}
	return cmd
}
