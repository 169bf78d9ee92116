package pipeline

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"github.com/samgraft/samgraft/emit"
	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/ingest"
	"github.com/samgraft/samgraft/ingest/sheet"
	"github.com/samgraft/samgraft/internal/recipe"
	"github.com/samgraft/samgraft/internal/safeout"
	"github.com/samgraft/samgraft/mapping"
)

// baseFiles returns the files of a base, with a prefix to their names.
func baseFiles(b *gtap.Base, prefix string) []safeout.File {
	var files []safeout.File
	for _, f := range b.Encode().List() {
		files = append(files, safeout.File{Name: prefix + f.Name, Write: f.Headers.Encode})
	}
	return files
}

// PageFile is the name of a report for people.
const PageFile = "report.html"

// PageFiles returns a page in both its forms.
func PageFiles(p *emit.Page) []safeout.File {
	return []safeout.File{{Name: PageFile, Write: p.WriteHTML}, {Name: "report.xlsx", Write: p.WriteWorkbook}}
}

// Write writes the base, its SAM, the report and the recipe, whole or not at all.
func (o *Outcome) Write(ctx context.Context, target safeout.Target) error {
	stage(ctx, "writing "+target.Path)
	files, err := o.files()
	if err != nil {
		return err
	}
	return target.WriteFolder(ctx, files)
}

func (o *Outcome) files() ([]safeout.File, error) {
	files := append(PageFiles(o.Report.Page()), safeout.File{Name: "report.json", Write: o.Report.WriteJSON})
	for k, b := range o.bases() {
		prefix := []string{"", MyGTAPFolder + "/"}[k]
		files = append(append(files, safeout.File{Name: prefix + emit.SAMFile, Write: emit.NewSAM(*b, emit.SAMOptions{}).WriteHAR}), baseFiles(*b, prefix)...)
	}
	repeat, err := o.repeat()
	return append(files, repeat...), err
}

// repeat returns the recipe that repeats the run, and the maps that it names.
func (o *Outcome) repeat() ([]safeout.File, error) {
	var files []safeout.File
	r, folder := o.recipe.Clone(), o.recipe.Output
	beside := func(name string, write func(io.Writer) error) string {
		files = append(files, safeout.File{Name: name, Write: write})
		return filepath.Join(folder, name)
	}
	r.Output = filepath.Join(folder, "rerun")
	if r.BaseSectors != "" {
		m, err := mapping.ReadMap(r.BaseSectors)
		if err != nil {
			return nil, err
		}
		r.BaseSectors = beside("base-sectors.csv", m.Write)
	}
	copies := r.Files()
	for _, s := range r.AllCountries() {
		c, prefix := o.countries[slices.IndexFunc(o.countries, func(c *country) bool { return c.settings.Region == s.Region })], ""
		if len(o.countries) > 1 {
			prefix = mapping.ProductName(c.report.Region) + "-"
		}
		s.Sectors, copies = beside(prefix+"sectors.csv", c.concordance.Map.Write), append(copies, &s.DetailWeights, &s.HouseholdMap, &s.HouseholdPopulations)
		if c.source.Lines != nil {
			s.Accounts = beside(prefix+"accounts.csv", func(w io.Writer) error { return ingest.WriteLines(w, c.source.Lines) })
		}
	}
	for k, path := range slices.DeleteFunc(copies, func(path *string) bool { return *path == "" }) {
		data, err := sheet.ReadFile(*path)
		if err != nil {
			return nil, err
		}
		*path = beside(fmt.Sprintf("map-%d%s", k+1, filepath.Ext(*path)), func(w io.Writer) error { _, err := w.Write(data); return err })
	}
	beside(recipe.FileName, func(w io.Writer) error { return r.Write(w, folder) })
	return files, nil
}
