// Package recipe holds the settings of a run, and reads and writes them as TOML.
package recipe

import (
	"math"
	"strconv"
	"strings"

	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/ingest"
	"github.com/samgraft/samgraft/ingest/sheet"
)

// Format is the version of the recipe. Keys are only ever added to a version.
const Format = 1

// Recipe is the settings of a run. Its keys are the names of the flags.
type Recipe struct {
	Format      int    `toml:"format"`
	Output      string `toml:"output,omitempty"`
	Base        string `toml:"base,omitempty"`
	BaseSectors string `toml:"base-sectors,omitempty"`
	Country

	// Path is the file that the recipe was read from, if any.
	Path string `toml:"-"`
}

// Country is the settings of one source and its region.
type Country struct {
	Region   string        `toml:"region,omitempty"`
	Source   string        `toml:"source,omitempty"`
	Sheet    string        `toml:"sheet,omitempty"`
	Decimal  sheet.Decimal `toml:"decimal,omitempty"`
	Accounts string        `toml:"accounts,omitempty"`
	Sectors  string        `toml:"sectors,omitempty"`
	Unit     string        `toml:"unit,omitempty"`
	Rate     float64       `toml:"rate,omitempty"`
	GDP      GDP           `toml:"gdp,omitempty"`
}

// Options returns how the source is to be read.
func (c *Country) Options() ingest.Options {
	return ingest.Options{Sheet: c.Sheet, Decimal: c.Decimal, Kinds: c.Accounts}
}

// GDP is a number of USD million, or "base", or "" for none. A recipe may give it with or without quotes.
type GDP string

// UnmarshalText takes a TOML number as well as a string.
func (g *GDP) UnmarshalText(text []byte) error {
	*g = GDP(text)
	return nil
}

// value returns the GDP that is meant, given the region's in the base.
func (g GDP) value(base float64) (float64, error) {
	if strings.EqualFold(string(g), "base") {
		if !(base > 0) {
			return 0, audit.Usagef("--gdp", "there is no region of a base to take GDP from").Advise("give --base and --region, or a number")
		}
		return base, nil
	}
	v, err := strconv.ParseFloat(strings.ReplaceAll(string(g), "_", ""), 64)
	if err != nil || !(v > 0) || math.IsInf(v, 0) {
		return 0, audit.Usagef("--gdp", "%q is neither a number above zero nor the word base", g).Advise("give GDP in USD million, without separators")
	}
	return v, nil
}

// ScaleFor returns USD million per unit of the source, given its own GDP and the
// region's in the base. A unit that is not given counts as million, and a rate as 1.
func (c *Country) ScaleFor(own, base float64) (float64, error) {
	scale, err := c.byUnit()
	if err != nil || c.GDP == "" {
		return scale, err
	}
	gdp, err := c.GDP.value(base)
	return gdp / own, err
}

func (c *Country) byUnit() (float64, error) {
	units := map[string]float64{"one": 1e-6, "thousand": 1e-3, "million": 1, "billion": 1e3, "trillion": 1e6, "": 1}
	unit, ok := units[strings.TrimSuffix(strings.ToLower(c.Unit), "s")]
	if !ok {
		return 0, audit.Usagef("--unit", "%q is not a unit", c.Unit).Advise(audit.Choices(c.Unit, []string{"one", "thousand", "million", "billion", "trillion"}))
	}
	if c.Rate == 0 {
		return unit, nil
	}
	if !(c.Rate > 0) || math.IsInf(c.Rate, 0) {
		return 0, audit.Usagef("--rate", "%g is not an exchange rate", c.Rate).Advise("give the source's currency per US dollar")
	}
	return unit / c.Rate, nil
}

// paths returns the settings that name files.
func (r *Recipe) paths() []*string {
	return []*string{&r.Output, &r.Base, &r.BaseSectors, &r.Source, &r.Accounts, &r.Sectors}
}

// Inputs returns the files and folders that a run of the recipe reads.
func (r *Recipe) Inputs() []string {
	var inputs []string
	for _, path := range append(r.paths()[1:], &r.Path) {
		if *path != "" {
			inputs = append(inputs, *path)
		}
	}
	return inputs
}
