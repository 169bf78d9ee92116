package emit

import (
	"fmt"
	"io"
	"strings"

	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/gtap/diff"
)

// Diff is what differs between two bases that have these names.
type Diff struct {
	Names [2]string `json:"bases"`
	*diff.Difference
}

// WriteJSON writes the difference as diff --json prints it.
func (d *Diff) WriteJSON(w io.Writer) error { return writeJSON(w, d) }

// Verdict says in a sentence how far apart the bases are.
func (d *Diff) Verdict() string {
	differing := 0
	for _, r := range d.Regions {
		if r.Moved > 0 {
			differing++
		}
	}
	switch {
	case d.Same:
		return "The bases are the same, to single precision."
	case differing == 0:
		return "The flows are the same, to single precision. Other things differ."
	}
	return fmt.Sprintf("Flows differ in %d of %s, most in %s.", differing, audit.Count(len(d.Regions), "region"), d.Regions[0].Name)
}

// Page returns the difference for people.
func (d *Diff) Page(version string) *Page {
	p := &Page{title: "What differs between two bases", verdict: verdict{Severity: audit.Info, Text: d.Verdict()}, subtitle: fmt.Sprintf(
		"The first is %s (%s) and the second %s (%s). Compared by samgraft %s. Amounts are in USD million.", d.Names[0], d.Layouts[0], d.Names[1], d.Layouts[1], version)}
	members := newTable("Sets", "Set", "Only in the first", "Only in the second")
	for _, m := range d.Members {
		members.add(text(m.Set), text(strings.Join(m.OnlyFirst, ", ")), text(strings.Join(m.OnlySecond, ", ")))
	}
	p.add("Sets", block{Text: "Members are matched by name. The flows of one that a base lacks count as zero there.", Table: members})
	var parts []diff.Part
	accounts := newTable("National accounts", "Region", "First GDP", "Second GDP", "GDP", "Households", "Government", "Investment", "Exports", "Imports")
	for _, r := range d.Regions {
		row := []entry{text(r.Name), number(r.Totals[0].GDP), number(r.Totals[1].GDP)}
		for k, v := range r.Totals[0].Values() {
			row = append(row, growth(v, r.Totals[1].Values()[k]))
		}
		accounts.add(row...)
		parts = append(parts, r.Part)
	}
	p.add("By region", d.parts("Region", parts), block{Heading: "National accounts", Text: "GDP in each base, and the change in each total.", Table: accounts})
	p.add("By sector", d.parts("Sector", d.Sectors))
	p.add("By kind of flow", d.parts("Kind", d.Kinds))
	cells := newTable("Largest cells", "Region", "Kind", "Row", "Column", "First", "Second", "Change")
	for _, c := range d.Cells {
		cells.add(text(c.Region), text(c.Kind), text(c.Row), text(c.Column), number(c.First), number(c.Second), number(c.Second-c.First))
	}
	p.add("Largest cells", block{Text: "The single flows that differ most. Trade is listed under its exporter.", Table: cells})
	headers := newTable("Other headers", "File", "Header", "Difference")
	for _, h := range d.Headers {
		headers.add(text(h.File), text(h.Name), text(h.How))
	}
	p.add("Other headers", block{Text: "Parameters, satellites and stocks that differ.", Table: headers})
	return p
}

func (d *Diff) parts(what string, parts []diff.Part) block {
	b := block{Text: "Moved is the sum of the cells' differences without their signs, and its share is of the larger base's flows.", Table: newTable(what+"s", what, "Flows in the first", "Flows in the second", "Moved", "Share")}
	var names []string
	var shares series
	for _, part := range parts {
		b.Table.add(text(part.Name), number(part.First), number(part.Second), number(part.Moved), percent(part.Share))
		names, shares.values = append(names, part.Name), append(shares.values, 100*part.Share)
	}
	const shown = 10
	if len(d.Cells) > 0 {
		b.Chart = bars("Share of flows that moved, %", shown, names, shares)
	}
	return b
}
