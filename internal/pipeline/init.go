package pipeline

import (
	"io"
	"path/filepath"
	"strings"

	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/gtap/sectors"
	"github.com/samgraft/samgraft/ingest"
	"github.com/samgraft/samgraft/ingest/sheet"
	"github.com/samgraft/samgraft/internal/recipe"
	"github.com/samgraft/samgraft/internal/safeout"
	"github.com/samgraft/samgraft/mapping"
)

// Draft is a recipe and its two maps, for the user to complete.
type Draft struct {
	Files []safeout.File
	// How many accounts and how many sectors are marked as unsure.
	UnsureAccounts, UnsureSectors int
	// Missing are the settings that a run still needs.
	Missing []string
	Notes   audit.Notes
}

// Init drafts, for the recipe's output folder, all that a run of its source needs.
func Init(r *recipe.Recipe) (*Draft, error) {
	g, err := openGuide(r)
	if err != nil {
		return nil, err
	}
	to := mapping.Standard(sectors.GTAP65)
	if g != nil {
		to = g.sectors
	}
	source, err := draftSource(r)
	if err != nil {
		return nil, err
	}
	d, out, folder := &Draft{Notes: source.Notes}, r.Clone(), r.Output
	if source.Problem != nil && !d.Notes.AddError(source.Problem) {
		d.Notes.Addf(audit.Fault, "not-recognised", r.Source, "the layout was not recognised, so the recipe has a [[range]] to check")
	}
	for i := range d.Notes { // the draft is how these get mended
		if d.Notes[i].Severity == audit.Fault {
			d.Notes[i].Severity, d.Notes[i].Remedy = audit.Warning, ""
		}
	}
	out.Output, out.Sectors = filepath.Join(folder, "out"), filepath.Join(folder, "sectors.csv")
	if source.Range != nil {
		out.Ranges = []ingest.Range{*source.Range}
	}
	if source.Lines != nil {
		out.Accounts = filepath.Join(folder, "accounts.csv")
		d.Files = append(d.Files, safeout.File{Name: "accounts.csv", Write: func(w io.Writer) error { return ingest.WriteLines(w, source.Lines) }})
	}
	for _, line := range source.Lines {
		if strings.HasPrefix(line.Kind, ingest.Unsure) {
			d.UnsureAccounts++
		}
	}
	if _, err := mapping.Builtin(source.Accounts, to); r.Classification != "" && !new(audit.Notes).AddError(err) && err != nil {
		return nil, err // the classification is not one that is known
	}
	rows := d.sectorRows(mapping.Propose(source.Accounts, to))
	hints := d.missing(out, g)
	d.Files = append(d.Files,
		safeout.File{Name: "sectors.csv", Write: func(w io.Writer) error { return sheet.WriteCSV(w, rows) }},
		safeout.File{Name: recipe.FileName, Write: func(w io.Writer) error {
			if _, err := io.WriteString(w, hints); err != nil {
				return err
			}
			return out.Write(w, folder)
		}})
	return d, nil
}

func draftSource(r *recipe.Recipe) (*ingest.Draft, error) {
	if in, err := openTable(&r.Country); in != nil && in.contributed || err == nil && in.accounts.SAM == nil {
		if err != nil {
			return nil, err
		}
		return &ingest.Draft{Accounts: in.accounts, Lines: in.accounts.Lines, Notes: in.notes}, nil
	}
	return ingest.NewDraft(r.Source, r.Options())
}

func (d *Draft) sectorRows(proposals []mapping.Proposal) [][]string {
	rows := [][]string{{"source", "target", "share", "description", "GTAP's description", "basis"}}
	for _, p := range proposals {
		mark, targets := "", p.Targets
		if !p.Sure {
			mark = ingest.Unsure
			d.UnsureSectors++
		}
		if len(targets) == 0 {
			targets = []string{""}
		}
		classification := sectors.Classify(targets, sectors.GTAP65)
		for _, target := range targets {
			rows = append(rows, []string{sheet.AsText(p.Source), mark + target, "", sheet.AsText(p.Name), classification.Describe(target), sheet.AsText(p.Why)})
		}
	}
	return rows
}

// missing lists the settings that a run still needs, and returns them as comments to fill in.
func (d *Draft) missing(r *recipe.Recipe, g *guide) string {
	var b strings.Builder
	b.WriteString("# Check accounts.csv and sectors.csv, and take away each ? that marks a guess.\n")
	for _, s := range []struct {
		absent       bool
		key, example string
	}{
		{r.Base == "", "base", "'the folder, zip or data file of the GTAP data base'"},
		{r.BaseSectors == "" && g != nil && g.sectors.Classification == 0, "base-sectors", "'the .agg or CSV file from GTAP sectors to those of the base'"},
		{r.Region == "", "region", "'the region to replace'"},
		{r.Unit == "" && r.GDP == "", "unit", "'million'"},
		{r.Rate == 0 && r.GDP == "", "rate", "1.0  # the table's currency per US dollar; or give gdp = 'base'"},
	} {
		if s.absent {
			d.Missing = append(d.Missing, s.key)
			b.WriteString("# " + s.key + " = " + s.example + "\n")
		}
	}
	return b.String()
}
