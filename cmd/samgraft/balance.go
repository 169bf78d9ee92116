package main

import (
	"cmp"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/samgraft/samgraft/emit"
	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/internal/pipeline"
	"github.com/samgraft/samgraft/internal/safeout"
	"github.com/samgraft/samgraft/optimize"
)

// largestShown is how many gaps, and how many changes, the terminal shows.
const largestShown = 10

func (a *app) balanceCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "balance SOURCE -o FILE",
		Short: "Balance a national SAM by itself",
		Long: `Balance moves the cells of a SAM as little as will make each account's row equal
its column, keeping signs and zeros. The quadratic loss may drive a cell to zero;
the entropy method (GRAS) never does. The file's ending chooses the format: .csv,
.gdx, or .xlsx with a second sheet of all changes. SOURCE may be a recipe.`,
		Example: "  samgraft balance demo/sam.csv -o balanced.xlsx\n  samgraft balance sam.xlsx --method entropy --fix fix.csv --totals totals.csv -o balanced.csv",
		Args:    cobra.ExactArgs(1),
	}
	var options pipeline.BalanceOptions
	flags := cmd.Flags()
	output := flags.StringP("output", "o", "", "the `FILE` to write")
	method := flags.String("method", string(optimize.Quadratic), "the `LOSS`: quadratic, or entropy (also called gras or ras)")
	flags.StringVar(&options.Fix, "fix", "", "a CSV `FILE` (row,column[,value]) of cells to hold, at the value if one is given")
	flags.StringVar(&options.Totals, "totals", "", "a CSV `FILE` (account,total) of what rows and columns must add up to")
	read := settings(flags, sourceFlags)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		write, ok := map[string]func(*emit.Balanced, io.Writer) error{
			".csv": (*emit.Balanced).WriteCSV, ".xlsx": (*emit.Balanced).WriteWorkbook,
			".gdx": (*emit.Balanced).WriteGDX,
		}[strings.ToLower(filepath.Ext(*output))]
		if !ok {
			return audit.Usagef("-o", "%q does not name a file of a known format", *output).Advise("give -o FILE, ending in .csv, .xlsx or .gdx")
		}
		if options.Loss, ok = map[string]optimize.Loss{
			"quadratic": optimize.Quadratic, "entropy": optimize.Entropy, "gras": optimize.Entropy, "ras": optimize.Entropy,
		}[strings.ToLower(*method)]; !ok {
			return audit.Usagef("--method", "%q is not a method", *method).Advise(audit.Choices(*method, []string{"quadratic", "entropy", "gras", "ras"}))
		}
		r, err := read(args[0])
		if err != nil {
			return err
		}
		b, err := pipeline.Balance(r, options)
		if err != nil {
			return err
		}
		target := safeout.Target{Path: *output, Inputs: b.Inputs}
		if err := target.WriteFile(cmd.Context(), func(w io.Writer) error { return write(&b.Balanced, w) }); err != nil {
			return err
		}
		var p page
		p.notes("", b.Suspects)
		p.gaps(&b.Balanced)
		p.changes(&b.Balanced, options.Loss)
		if err := p.flush(a.out); err != nil {
			return err
		}
		return a.wrote(*output, b.Notes)
	}
	return cmd
}

func (p *page) gaps(b *emit.Balanced) {
	const rounding = 1e-13 // of a sum, relative to it
	type sides struct {
		account     string
		row, column float64
	}
	var open []sides
	for i, account := range b.Accounts {
		if row, column := b.Cells.RowSum(i), b.Cells.ColumnSum(i); math.Abs(row-column) > rounding*math.Abs(row) {
			open = append(open, sides{account.Code, row, column})
		}
	}
	if len(open) == 0 {
		return
	}
	slices.SortStableFunc(open, func(x, y sides) int { return cmp.Compare(math.Abs(y.row-y.column), math.Abs(x.row-x.column)) })
	rows := [][]string{{"account", "row", "column", "gap"}}
	for _, s := range open[:min(len(open), largestShown)] {
		rows = append(rows, []string{s.account, audit.Number(s.row), audit.Number(s.column), audit.Number(s.row - s.column)})
	}
	p.linef("Largest gaps before")
	p.table(rows)
	p.linef("")
}

func (p *page) changes(b *emit.Balanced, loss optimize.Loss) {
	changes := b.Changes()
	if len(changes) == 0 {
		p.linef("The SAM is balanced already, and no cell was changed.")
		return
	}
	rows := [][]string{{"row", "column", "before", "after", "change"}}
	for _, c := range changes[:min(len(changes), largestShown)] {
		rows = append(rows, []string{c.Row, c.Column, audit.Number(c.Before), audit.Number(c.After), audit.Number(c.After - c.Before)})
	}
	p.linef("Largest changes")
	p.table(rows)
	p.linef("\nBalancing by the %s loss changed %s, and moved %s of all flows.", loss, audit.Count(len(changes), "cell"), audit.Percent(b.Moved()))
}
