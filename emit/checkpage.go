package emit

import (
	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/gtap/audit"
)

// Page returns the findings on a file for people.
func (f *Findings) Page(file, version string) *Page {
	p := &Page{title: "Check of " + file, subtitle: "Checked by samgraft " + version + ". Amounts are in the file's own unit."}
	errors, warnings := len(f.Findings.Only(audit.Fault)), len(f.Findings.Only(audit.Warning))
	switch {
	case errors > 0:
		p.verdict = verdict{Severity: audit.Fault, Text: "It has " + audit.Count(errors, "error") + " to be corrected, and " + audit.Count(warnings, "warning") + "."}
	case warnings > 0:
		p.verdict = verdict{Severity: audit.Warning, Text: "It has no errors, and " + audit.Count(warnings, "warning") + " to read."}
	default:
		p.verdict = verdict{Severity: audit.Info, Text: "It has no errors and no warnings."}
	}
	p.lookAt(f.Findings)
	if f.Family != "" {
		p.verdict.Figures = []figure{{"gdp", audit.Fixed(f.Totals.GDP, 1), "GDP, in the file's unit"}}
		totals, shares := newTable("National accounts", "Total", "Amount", "Share of GDP"), series{}
		for k, name := range gtap.TotalNames() {
			share := gtap.Ratio(f.Totals.Values()[k], f.Totals.GDP, 0)
			totals.add(text(name), number(f.Totals.Values()[k]), percent(share))
			shares.values = append(shares.values, 100*share)
		}
		names := gtap.TotalNames()[1:]
		p.add("National accounts", block{Text: "It was read as: " + f.Family + ".", Chart: bars("Share of GDP, %", len(names), names, series{values: shares.values[1:]}), Table: totals})
	}
	p.add("Findings", block{Text: "All that is wrong or unusual, worst first.", Table: notesTable("Findings", f.Findings)})
	for _, c := range f.Comparisons {
		t, own, theirs := newTable("Cost shares", "Input", "User", "Share", "Their share", "Entropy"), series{name: "This table"}, series{name: "Theirs"}
		var names []string
		for _, d := range c.Differences {
			t.add(text(d.Input), text(d.User), percent(d.Share), percent(d.Reference), precise(d.Entropy))
			names, own.values, theirs.values = append(names, d.Input+" to "+d.User), append(own.values, 100*d.Share), append(theirs.values, 100*d.Reference)
		}
		p.add("Beside "+c.With, block{Text: "The cost shares that differ most from those of " + c.With + ".", Chart: bars("Share of the user's costs, %", len(names), names, theirs, own), Table: t})
	}
	p.add("Checks", identitiesBlock(f.Identities, "Each identity was checked in every place, allowing for single precision."))
	return p
}
