package recipe

import (
	"reflect"
	"slices"
	"strings"

	"github.com/samgraft/samgraft/gtap/audit"
)

// The operations that a Step can be.
const (
	Aggregate = "aggregate"
	Split     = "split"
	Update    = "update"
	Convert   = "convert"
)

// Step is one operation on the base. Exactly one of its settings is given.
type Step struct {
	Aggregate string `toml:"aggregate,omitempty"`
	Split     string `toml:"split,omitempty"`
	Update    string `toml:"update,omitempty"`
	Convert   string `toml:"convert,omitempty"`
}

// Operation returns which operation the step is, and its file or layout.
func (s Step) Operation() (name, argument string, err error) {
	for k, value := range []string{s.Aggregate, s.Split, s.Update, s.Convert} {
		if value != "" && name != "" {
			name = ""
			break
		} else if value != "" {
			name, argument = []string{Aggregate, Split, Update, Convert}[k], value
		}
	}
	if name == "" {
		return "", "", audit.Usagef("the recipe's [[before]] or [[after]]", "a step needs exactly one of aggregate, split, update and convert").Advise("give each operation a heading of its own, in order")
	}
	return name, argument, nil
}

// Files returns the settings that name files for the steps and for the world.
func (r *Recipe) Files() []*string {
	paths := []*string{&r.ForeignFlows}
	for _, steps := range [][]Step{r.Before, r.After} {
		for k := range steps {
			paths = append(paths, &steps[k].Aggregate, &steps[k].Split, &steps[k].Update)
		}
	}
	return paths
}

// AllCountries returns the top level's country, if it has a source, and those under [[country]].
func (r *Recipe) AllCountries() []*Country {
	var all []*Country
	if r.Source != "" {
		all = append(all, &r.Country)
	}
	for k := range r.Countries {
		all = append(all, &r.Countries[k])
	}
	return all
}

// Check refuses a recipe that lacks a setting. It returns the countries by
// region, so that nothing depends on their order in the file.
func (r *Recipe) Check() ([]Country, error) {
	missing := func(name, what string) error {
		return audit.Usagef(name, "this setting is needed").Advise("give " + what)
	}
	if r.Base == "" {
		return nil, missing("--base", "the GTAP data base: a folder, a zip or a data file")
	}
	if r.Source == "" && (!reflect.DeepEqual(r.Country, Country{Decimal: r.Decimal}) || len(r.Countries)+len(r.Before)+len(r.After) == 0) {
		return nil, missing("source", "the national table; in a recipe with [[country]], each country has its own settings")
	}
	var countries []Country
	for _, c := range r.AllCountries() {
		switch {
		case c.Source == "":
			return nil, missing("source", "the national table of each [[country]]")
		case c.Region == "":
			return nil, missing("--region", "the region to replace or, with --new-from, to add")
		case !c.Households && c.HouseholdMap+c.HouseholdPopulations != "":
			return nil, missing("--households", "it too, or leave out the files about households")
		case !(c.Population >= 0 && c.Population < 1e5):
			return nil, audit.Usagef("--population", "%g is not a population in millions", c.Population)
		case slices.ContainsFunc(countries, func(o Country) bool { return strings.EqualFold(o.Region, c.Region) }):
			return nil, audit.Usagef("[[country]]", "the region %s is given twice", c.Region).Advise("keep one table for each region")
		}
		countries = append(countries, *c)
	}
	slices.SortFunc(countries, func(a, b Country) int { return strings.Compare(strings.ToLower(a.Region), strings.ToLower(b.Region)) })
	return countries, nil
}
