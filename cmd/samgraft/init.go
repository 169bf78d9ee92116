package main

import (
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/internal/pipeline"
	"github.com/samgraft/samgraft/internal/recipe"
	"github.com/samgraft/samgraft/internal/safeout"
)

func (a *app) initCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "init SOURCE -o DIR",
		Short: "Draft a recipe and the maps for a table",
		Long: `Init reads a table as far as it can, and drafts recipe.toml, accounts.csv (what each
account, row or column is) and sectors.csv (GTAP sectors, proposed from codes and
descriptions). What it is unsure of is marked with ?, and run refuses a map in which
such a mark is left.`,
		Example: "  samgraft init table.xlsx --base gtap --region ken -o kenya\n  samgraft run kenya/recipe.toml",
		Args:    cobra.ExactArgs(1),
	}
	read := settings(cmd.Flags(), outputFlag, baseFlags, unitFlags, sourceFlags, methodFlags)
	force := forceFlag(cmd.Flags())
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		r, err := read(args[0])
		if err != nil {
			return err
		}
		target := safeout.Target{Path: r.Output, Force: *force, Inputs: r.Inputs()}
		if err := target.CheckFolder(); err != nil {
			return err
		}
		draft, err := pipeline.Init(r)
		if err != nil {
			return err
		}
		if err := target.WriteFolder(cmd.Context(), draft.Files); err != nil {
			return err
		}
		a.tell(draft.Notes...)
		var p page
		p.linef("Wrote %s, with %s and %s marked ? to check", r.Output, audit.Count(draft.UnsureAccounts, "account"), audit.Count(draft.UnsureSectors, "sector"))
		if draft.Missing != nil {
			p.linef("The recipe still needs: %s", strings.Join(draft.Missing, ", "))
		}
		p.linef("Then: samgraft run %s", filepath.Join(r.Output, recipe.FileName))
		return p.flush(a.out)
	}
	return cmd
}
