package pipeline

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/samgraft/samgraft/emit"
	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/ingest"
	"github.com/samgraft/samgraft/internal/recipe"
)

// Check examines the recipe's source, which may be a table or a base. Faults in
// the data are findings; the error is for what cannot be read at all.
func Check(r *recipe.Recipe) (*emit.Findings, error) {
	f, check := &emit.Findings{Kind: "national"}, checkNational
	if isBase(r.Source) {
		f.Kind, check = "base", checkBase
	}
	if err := check(r, f); err != nil && !f.Findings.AddError(err) {
		return nil, err
	}
	f.Findings = f.Findings.WorstFirst()
	return f, nil
}

func isBase(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir() || slices.Contains([]string{".har", ".zip"}, strings.ToLower(filepath.Ext(path)))
}

func checkBase(r *recipe.Recipe, f *emit.Findings) error {
	base, _, err := gtap.Load(r.Source)
	if err != nil {
		return err
	}
	verdict := base.CheckFiles()
	f.Family = fmt.Sprintf("GTAP data base in layout %s: %d regions, %d commodities, %d activities, %d factors",
		base.Layout, len(base.Regions), len(base.Commodities), len(base.Activities), len(base.Factors))
	f.Totals, f.Findings, f.Identities = base.World().Totals(), verdict.Findings, verdict.Identities
	return nil
}

func checkNational(r *recipe.Recipe, f *emit.Findings) error {
	source, notes, err := ingest.Read(r.Source, r.Options())
	if err != nil {
		return err
	}
	f.Family = fmt.Sprintf("%s: %d products, %d industries, %d factors", source.Family, len(source.Products), len(source.Industries), len(source.Factors))
	notes.Extend(source.Check())
	f.Totals, f.Findings = source.Totals(), notes
	return nil
}
