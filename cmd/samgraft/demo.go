package main

import (
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/internal/example"
	"github.com/samgraft/samgraft/internal/pipeline"
)

func (a *app) demoCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "demo [DIR]",
		Short: "Invent a world and a SAM, and graft the one onto the other",
		Long: `Demo writes an invented GTAP-style data base, an invented national SAM and a recipe
to DIR (default demo), and runs the recipe into DIR/out. No number in it is real.`,
		Example: "  samgraft demo\n  samgraft demo big --size full",
		Args:    cobra.MaximumNArgs(1),
	}
	size := cmd.Flags().String("size", "small", "small (57 sectors, 8 regions) or full (65 sectors, 160 regions)")
	force := forceFlag(cmd.Flags())
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		folder := append(args, "demo")[0]
		shape, ok := map[string]example.Shape{"small": example.Small(), "full": example.Full()}[*size]
		if !ok {
			return audit.Usagef("--size", "%q is not a size", *size).Advise("give small or full")
		}
		outcome, err := pipeline.Demo(cmd.Context(), folder, shape, *force)
		if err != nil {
			return err
		}
		return a.summarise(outcome, filepath.Join(folder, pipeline.DemoOutput))
	}
	return cmd
}
