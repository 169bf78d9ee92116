package households

import (
	"slices"
	"strings"

	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/ingest"
	"github.com/samgraft/samgraft/ingest/sheet"
	"github.com/samgraft/samgraft/mapping"
)

// groups are the households of the new base, and the source's that each holds.
type groups struct {
	names    gtap.Names
	accounts []ingest.Label
	of       []int // by account
}

// newGroups gives each household a group of its own, or that which a map says.
func newGroups(accounts []ingest.Label, path string) (*groups, error) {
	g := &groups{accounts: accounts, of: slices.Repeat([]int{-1}, len(accounts))}
	if path == "" {
		for k, a := range accounts {
			g.of[k], g.names = k, append(g.names, mapping.FreeName(a.Code, func(name string) bool { return g.names.Index(name) < 0 && !strings.EqualFold(name, gtap.MainHousehold) }))
		}
		return g, nil
	}
	records, err := sheet.ReadList(path, householdField(), sheet.Field{Names: []string{"target", "to", "new", "group"}})
	if err != nil {
		return nil, err
	}
	for _, r := range records {
		k, target := g.find(r.Text(0)), r.Text(1)
		switch {
		case k < 0 && r.Alone():
			continue
		case k < 0:
			return nil, audit.Dataf("unknown-household", r.Where(), "the source has no household %q", r.Text(0)).Advise(audit.Choices(r.Text(0), g.codes()))
		case g.of[k] >= 0:
			return nil, audit.Dataf("repeated-link", r.Where(), "%s is mapped a second time", r.Text(0)).Advise("keep one of the lines")
		case strings.EqualFold(target, gtap.MainHousehold):
			return nil, audit.Dataf("name-shared", r.Where(), "%s is the household of the regions without detail", target).Advise("give the group another name")
		}
		if err := mapping.CheckName(target, r.Where()); err != nil {
			return nil, err
		}
		if g.names.Index(target) < 0 {
			g.names = append(g.names, target)
		}
		g.of[k] = g.names.Index(target)
	}
	if k := slices.Index(g.of, -1); k >= 0 {
		return nil, audit.Dataf("unmapped-household", path, "the household %s has no line", accounts[k].Code).Advise("add a line for each household, even if it stays by itself")
	}
	return g, nil
}

func householdField() sheet.Field {
	return sheet.Field{Names: []string{"source", "from", "old", "code", "household", "account"}}
}

func (g *groups) codes() (codes []string) {
	for _, a := range g.accounts {
		codes = append(codes, a.Code)
	}
	return codes
}

// find returns the source's household that has a code, or the words of a name; -1 if not exactly one has.
func (g *groups) find(text string) int {
	words := func(text string) string {
		fields := slices.DeleteFunc(strings.Fields(sheet.Words(text)), func(w string) bool { return strings.HasPrefix(w, "household") })
		return strings.Join(fields, " ")
	}
	for _, match := range []func(ingest.Label) bool{
		func(a ingest.Label) bool { return sheet.Key(a.Code) == sheet.Key(text) },
		func(a ingest.Label) bool { return sheet.Words(a.Code) == sheet.Words(text) },
		func(a ingest.Label) bool {
			return words(text) != "" && (words(a.Name) == words(text) || words(a.Code) == words(text))
		},
	} {
		if k := slices.IndexFunc(g.accounts, match); k >= 0 && !slices.ContainsFunc(g.accounts[k+1:], match) {
			return k
		}
	}
	return -1
}

// populations reads the people of each group, in any unit. A line names a
// household of the source or a group, by its code or its name.
func (g *groups) populations(path string, notes *audit.Notes) ([]float64, error) {
	records, err := sheet.ReadList(path, householdField(), sheet.Field{Names: []string{"population", "number", "people", "persons", "pop", "value"}})
	if err != nil {
		return nil, err
	}
	byAccount, byGroup := make([]float64, len(g.accounts)), make([]float64, len(g.names))
	var unused []string
	for _, r := range records {
		var cell *float64
		for _, text := range append([]string{r.Text(0)}, r.Texts()...) {
			if k := g.find(text); cell == nil && k >= 0 {
				cell = &byAccount[k]
			} else if k := g.names.Index(text); cell == nil && k >= 0 {
				cell = &byGroup[k]
			}
		}
		if cell == nil {
			unused = append(unused, r.Text(0))
			continue
		}
		people, err := r.Number(1)
		if err != nil {
			return nil, err
		} else if people <= 0 || *cell != 0 {
			return nil, audit.Dataf("bad-map-line", r.Where(), "%s needs one population, above zero", r.Text(0)).Advise("give each household one line with its number of people")
		}
		*cell = people
	}
	people := slices.Clone(byGroup)
	for k, v := range byAccount {
		if byGroup[g.of[k]] == 0 && v == 0 {
			return nil, audit.Dataf("unmapped-household", path, "the household %s has no line", g.accounts[k].Code).Advise("give its population under its code or its name")
		} else if byGroup[g.of[k]] == 0 {
			people[g.of[k]] += v
		}
	}
	if unused != nil {
		notes.Addf(audit.Info, "lines-unused", path, "these lines name no household, and were passed over: %s", audit.List(unused))
	}
	return people, nil
}
