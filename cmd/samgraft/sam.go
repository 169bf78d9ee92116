package main

import (
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/samgraft/samgraft/emit"
	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/internal/pipeline"
	"github.com/samgraft/samgraft/internal/safeout"
)

func (a *app) samCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "sam BASE -o FILE",
		Short: "Write the global SAM of a base",
		Long: `Sam writes a base as one social accounting matrix for each region, in GTAP's own
order of accounts. The file's ending chooses the format: .har, .gdx, .xlsx with a
sheet for each region, or .csv with a line for each cell (region,row,column,value).`,
		Example: "  samgraft sam demo/out -o world.har\n  samgraft sam demo/out --region Verdania -o verdania.csv",
		Args:    cobra.ExactArgs(1),
	}
	output := cmd.Flags().StringP("output", "o", "", "the `FILE` to write")
	region := cmd.Flags().String("region", "", "write only the region with this `CODE`")
	merge := cmd.Flags().Bool("merge-partners", false, "give all trading partners one account, as GTAP's header ASAM does")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		write, ok := map[string]func(*emit.SAM, io.Writer) error{
			".har": (*emit.SAM).WriteHAR, ".csv": (*emit.SAM).WriteCSV, ".gdx": (*emit.SAM).WriteGDX, ".xlsx": (*emit.SAM).WriteWorkbook,
		}[strings.ToLower(filepath.Ext(*output))]
		if !ok {
			return audit.Usagef("-o", "%q does not name a file of a known format", *output).Advise("give -o FILE, ending in .har, .csv, .xlsx or .gdx")
		}
		base, notes, err := pipeline.Settled(cmd.Context(), args[0])
		if err != nil {
			return err
		}
		options := emit.SAMOptions{MergePartners: *merge}
		if *region != "" {
			r, err := base.Region(*region)
			if err != nil {
				return err
			}
			options.Regions = []int{r}
		}
		target := safeout.Target{Path: *output, Inputs: base.Files.Paths}
		if err := target.WriteFile(cmd.Context(), func(w io.Writer) error { return write(emit.NewSAM(base, options), w) }); err != nil {
			return err
		}
		return a.wrote(*output, notes)
	}
	return cmd
}
