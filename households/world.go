package households

import (
	"math"
	"slices"

	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/ingest/sheet"
)

// CloseWorld returns a MyGTAP base in which the world's inflow of each foreign
// flow equals its outflow. Regions with households of their own keep theirs, and
// so do those in a file, if path is not "". The rest take up the gap in proportion to GDP.
func CloseWorld(b *gtap.Base, path string, decimal sheet.Decimal) (*gtap.Base, audit.Notes, error) {
	b = b.WithHouseholds()
	var notes audit.Notes
	listed, err := readForeignFlows(b, path, decimal, &notes)
	if err != nil {
		return nil, nil, err
	}
	i, gdp := b.Institutions, make([]float64, len(b.Regions))
	for r := range gdp {
		if !i.HasDetail(r) && !listed[r] {
			gdp[r] = b.Country(r).Totals().GDP
		}
	}
	takers := "the regions without data of their own"
	if !normalise(gdp) {
		for r := range gdp {
			if !i.HasDetail(r) {
				gdp[r] = b.Country(r).Totals().GDP
			}
		}
		takers = "the regions in " + path + ", on top of its figures,"
	}
	var gaps []audit.Item
	for k := range gtap.ForeignFlowCount {
		gap, size := 0.0, 0.0
		for _, u := range i.Budgets {
			gap, size = gap+u.Inflows.RowSum(int(k))-u.Outflows.RowSum(int(k)), size+math.Abs(u.Inflows.RowSum(int(k)))
		}
		if gap == 0 {
			continue
		} else if !normalise(gdp) && math.Abs(gap) > 1e-12*size {
			return nil, nil, audit.Dataf("foreign-flows-unbalanced", k.String(), "the world receives %s more than it pays, and every region has households of its own", audit.Number(gap)).Advise("leave one region without --households")
		}
		for r, share := range gdp {
			i.Budgets[r].Outflows[k][column(i, k)] += max(gap, 0) * share
			i.Budgets[r].Inflows[k][column(i, k)] -= min(gap, 0) * share
		}
		if math.Abs(gap) > 1e-6*size {
			gaps = append(gaps, audit.Item{Where: k.String(), Amount: gap})
		}
	}
	if gaps != nil {
		notes.AddItems(audit.Warning, "foreign-flows-assumed", "so that the world balances, "+takers+" pay these net amounts in proportion to GDP, or receive them if negative", gaps)
		notes[len(notes)-1].Advise("give their true flows with --foreign-flows")
	}
	return b, notes, nil
}

// column returns where a region without detail has a foreign flow.
func column(i *gtap.Institutions, k gtap.ForeignFlow) int {
	if k == gtap.Aid {
		return 0
	}
	return i.Households.Index(gtap.MainHousehold)
}

// foreignFields are the region, and then the inflow and the outflow of each kind.
func foreignFields() []sheet.Field {
	fields := []sheet.Field{{Names: []string{"region", "reg", "country", "code"}}}
	for _, names := range [][]string{{"remittances in", "remi"}, {"remittances out", "remo"}, {"income in", "foreign income in", "fyi"}, {"income out", "foreign income out", "fyo"}, {"aid in", "aidi"}, {"aid out", "aido"}} {
		fields = append(fields, sheet.Field{Names: names, Optional: true})
	}
	return fields
}

// readForeignFlows sets the flows of the regions in a file, and returns which those are.
func readForeignFlows(b *gtap.Base, path string, decimal sheet.Decimal, notes *audit.Notes) ([]bool, error) {
	listed, seen, fields, i := make([]bool, len(b.Regions)), make([]bool, len(b.Regions)), foreignFields(), b.Institutions
	if path == "" {
		return listed, nil
	}
	g, err := sheet.First(path, decimal)
	if err != nil {
		return nil, err
	}
	const headings = "the headings are region, remittances in, remittances out, income in, income out, aid in and aid out"
	records, _ := g.List(fields...)
	for _, record := range records {
		r := b.Regions.Index(record.Text(0))
		switch {
		case r < 0 && record.Alone():
			continue
		case r < 0:
			return nil, audit.Dataf("unknown-region", record.Where(), "the base has no region %q", record.Text(0)).Advise(audit.Choices(record.Text(0), b.Regions))
		case record.StrayNumber() != "":
			return nil, audit.Dataf("bad-map-line", record.Where(), "there is a number under %q, which is not a foreign flow", record.StrayNumber()).Advise(headings)
		case seen[r]:
			return nil, audit.Dataf("repeated-link", record.Where(), "%s is given a second time", record.Text(0)).Advise("keep one of the lines")
		}
		if seen[r] = true; i.HasDetail(r) {
			notes.Addf(audit.Warning, "lines-unused", record.Where(), "%s has the foreign flows of its SAM, so this line was passed over", b.Regions[r])
			continue
		}
		for n := range fields[1:] {
			v, err := record.Number(n + 1)
			if err != nil {
				return nil, err
			} else if v < 0 {
				return nil, audit.Dataf("bad-map-line", record.Where(), "%s is below zero", fields[n+1].Names[0]).Advise("give inflows and outflows each as a positive amount, in USD million")
			}
			k := gtap.ForeignFlow(n / 2)
			[]gtap.Matrix{i.Budgets[r].Inflows, i.Budgets[r].Outflows}[n%2][k][column(i, k)], listed[r] = v, true
		}
	}
	if !slices.Contains(seen, true) {
		return nil, audit.Usagef(path, "no foreign flows found").Advise(headings)
	}
	return listed, nil
}
