package contrib

import (
	"math"
	"slices"
	"strings"

	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/gtap/sectors"
)

const (
	// Small is the share of a sector's supply up to which a fault counts as very
	// small, so that Repair may put it into stocks. The paper gives no figure.
	Small = 0.005
	// smallLoss narrows that share for capital, whose losses are real and need a decision.
	smallLoss = 0.02
	// rounding is the share of a sector's output, and dust the share of GDP, below which a gap is none.
	rounding = 1e-5
	dust     = 1e-9
	// highRate is the tax rate that GTAP queries.
	highRate = 2
	// fewestSectors is how many sectors GTAP asks for.
	fewestSectors = 30
	// publicShare is the least share of government spending that usually goes on government services.
	publicShare = 0.5
)

const repairRemedy = "it is small: convert --repair puts it into stocks"

// Purpose is what a table is checked for.
type Purpose int

// The purposes. For a graft, what the balancing mends and what only GTAP's rules forbid are warnings.
const (
	ForSubmission Purpose = iota
	ForGraft
)

type checker struct {
	*Table
	purpose      Purpose
	gdp          float64
	inputs, uses gtap.Names
	notes        audit.Notes
}

// Check returns all that is wrong or unusual in a table with an import matrix.
func (t *Table) Check(purpose Purpose) audit.Notes {
	c := checker{Table: t, purpose: purpose, gdp: t.Accounts().Totals().GDP, inputs: t.Labels(ByInput), uses: t.Labels(ByUse)}
	if !(c.gdp > 0) {
		c.notes.Addf(audit.Fault, "no-gdp", t.Source, "GDP by expenditure is %s", audit.Number(c.gdp)).Advise("fill in the final uses")
	}
	c.balance()
	for i, row := range t.UF {
		for j := range row {
			c.cell(i, j)
		}
	}
	c.absences()
	if t.Map != nil {
		c.classification()
		c.economics()
	}
	return c.notes
}

// rule returns the severity of breaking one of GTAP's rules that a graft does not need.
func (c *checker) rule() audit.Severity {
	if c.purpose == ForGraft {
		return audit.Warning
	}
	return audit.Fault
}

// sectorOf returns the sector of a cell: its good or, for a factor, its user.
func (t *Table) sectorOf(i, j int) int {
	if i >= t.Row(0) {
		return j
	}
	return i % len(t.Sectors)
}

// isSmall reports whether an amount is at most a share of a sector's supply.
func (t *Table) isSmall(v float64, sector int, share float64) bool {
	return math.Abs(v) <= share*(math.Abs(t.OP[sector])+math.Abs(t.MF[sector]))
}

// gap returns by how much a sector's sales exceed its output, or 0 if only by rounding.
func (t *Table) gap(sector int, gdp float64) float64 {
	if gap := t.UF.RowSum(sector) - t.OP[sector]; math.Abs(gap) > max(rounding*math.Abs(t.OP[sector]), dust*gdp) {
		return gap
	}
	return 0
}

func (c *checker) balance() {
	output := map[Format]string{Unified: "its output, OP,", Original: "the sum of its costs"}[c.Format]
	for i, name := range c.Sectors {
		if gap := c.gap(i, c.gdp); gap != 0 {
			severity, remedy := audit.Fault, "find the wrong cell in the sector's row or column; only a small gap may go into stocks"
			if c.isSmall(gap, i, Small) {
				severity, remedy = audit.Warning, repairRemedy
			}
			c.notes.Addf(severity, "sales-not-costs", c.where("OP", i, 0), "the sales of %s are %s but %s is %s: off by %s",
				name, audit.Number(c.UF.RowSum(i)), output, audit.Number(c.OP[i]), audit.Number(gap)).Sized(gap).Advise(remedy)
		}
		const unusual = 0.5
		if tax, costs := c.OutputTax(i), c.UP.ColumnSum(i); math.Abs(tax) > max(unusual*math.Abs(c.OP[i]), dust*c.gdp) {
			severity := audit.Warning
			if costs <= 0 || c.OP[i] <= 0 {
				severity = audit.Fault
			}
			c.notes.Addf(severity, "output-tax-implied", c.where("OP", i, 0), "the inputs of %s in UP add up to %s and its output is %s, which implies other indirect taxes of %s",
				name, audit.Number(costs), audit.Number(c.OP[i]), audit.Number(tax)).Sized(tax).Advise("check the sector's column in UP, and OP")
		}
		c.duty(i)
	}
}

func (c *checker) duty(i int) {
	duty, landed := c.DutyOn(i), c.UF.RowSum(c.ImportsOf(i))
	severity := audit.Warning
	switch {
	case math.Abs(duty) <= max(dust*c.gdp, rounding*landed):
		return
	case c.MF[i] <= 0 || landed <= 0:
		severity = audit.Fault
	case duty > 0 && duty <= highRate*c.MF[i]:
		return
	}
	c.notes.Addf(severity, "duty-implied", c.where("MF", i, 0), "the imports of %s in UF add up to %s and MF is %s, which implies a duty of %s, or %s",
		c.Sectors[i], audit.Number(landed), audit.Number(c.MF[i]), audit.Number(duty), audit.Percent(gtap.Ratio(duty, c.MF[i], 0))).
		Sized(duty).Advise("check the row of imports and MF: UF is with duty, and MF without")
}

// cell checks the three sign conditions, the tax rate, and cells that must be empty.
func (c *checker) cell(i, j int) {
	before, after := c.UF[i][j], c.UP[i][j]
	if before == 0 && after == 0 {
		return
	}
	isFactor, input, user := i >= c.Row(0), c.inputs[i], c.uses[j]
	fault := func(code, array, message, remedy string, v float64) {
		severity := audit.Fault
		if c.smallBreach(i, j, Small) {
			severity, remedy = c.rule(), repairRemedy
		}
		c.notes.Addf(severity, code, c.where(array, i, j), "%s", message).Sized(v).Advise(remedy)
	}
	switch use := "the use of " + input + " by " + user + " is " + audit.Number(before); {
	case isFactor && j >= len(c.Sectors):
		fault("factor-in-final-use", "UF", use+", but only sectors employ factors", "move it to the sector that makes the service", before)
	case i == c.Row(Capital) && before < 0:
		fault("negative-factor", "UF", "capital earns "+audit.Number(before)+" in "+user,
			"if the losses are usual, convert --repair --usual-losses "+user+" counts them as a subsidy; if not, --unusual-losses puts them into stocks", before)
	case isFactor && before < 0:
		fault("negative-factor", "UF", use+", and factor payments cannot be negative", "correct the cell", before)
	case !isFactor && i >= len(c.Sectors) && j == c.Column(Exports):
		c.notes.Addf(c.rule(), "re-exports", c.where("UF", i, j), "%s has re-exports of %s, and GTAP has none", c.Sectors[c.sectorOf(i, j)], audit.Number(before)).
			Sized(before).Advise("take them out of both exports and imports (MF)")
	case j == c.Column(Stocks):
	case before < 0:
		fault("negative-use", "UF", use+", and only changes in stocks may be negative", "correct the cell, or move it to stocks if goods were sold off", before)
	case before > 0 && after <= 0:
		fault("taxed-to-nothing", "UP", use+" before tax but "+audit.Number(after)+" after it", "a subsidy must be less than the value; correct the cell", before)
	case before == 0 && math.Abs(after) > dust*c.gdp:
		fault("tax-without-flow", "UP", use+" before tax but "+audit.Number(after)+" after it", "fill in UF, or clear UP", after)
	case after > (1+highRate)*before && after-before > dust*c.gdp:
		c.notes.Addf(audit.Warning, "high-tax-rate", c.where("UP", i, j), "%s pays a tax of %s on %s, and GTAP queries rates above 200%%", user, audit.Percent(after/before-1), input).
			Sized(after - before).Advise("check UF and UP; if the rate is right, say so in the documentation")
	}
}

// smallBreach reports whether a cell breaks a sign condition, or has a tax
// without a flow, by no more than a share of its sector's supply.
func (t *Table) smallBreach(i, j int, share float64) bool {
	before, after := t.UF[i][j], t.UP[i][j]
	if i == t.Row(Capital) {
		share *= smallLoss
	}
	return j != t.Column(Stocks) && (i < t.Row(0) || j < len(t.Sectors)) && (before < 0 || before > 0 && after <= 0 || before == 0 && after != 0) &&
		t.isSmall(max(math.Abs(before), math.Abs(after)), t.sectorOf(i, j), share)
}

func (t *Table) hasDuty() bool {
	for i := range t.Sectors {
		if t.DutyOn(i) != 0 {
			return true
		}
	}
	return false
}

func (t *Table) hasLand() bool { return t.UF.RowSum(t.Row(Land)) != 0 }

// absences notes what GTAP fills in itself.
func (c *checker) absences() {
	if !c.hasLand() {
		c.notes.Addf(audit.Info, "no-land", "Land", "the table has no payments to land").Advise("convert --repair --base splits land from capital")
	}
	if !c.hasDuty() {
		c.notes.Addf(audit.Info, "no-duty", "MF", "the table has no import duties").Advise("convert --repair --base takes their rates from a base")
	}
}

func (c *checker) classification() {
	if len(c.Sectors) < fewestSectors {
		c.notes.Addf(c.rule(), "too-few-sectors", "SSET", "the table has %d sectors, and GTAP asks for at least %d", len(c.Sectors), fewestSectors).Advise("split sectors where your sources allow")
	}
	for i, name := range c.Sectors {
		held := c.Holds(i)
		if held == nil {
			c.notes.Addf(audit.Fault, "sector-holds-nothing", "SMAP", "no GTAP sector is mapped to %s", name).Sized(c.OP[i]).Advise("merge it with another sector, or correct SMAP")
			continue
		}
		// The group of the sector's namesake, or else of its first member, is taken as the right one.
		own := sectors.Group(held[max(held.Index(name), 0)])
		strays := slices.DeleteFunc(slices.Clone(held), func(code string) bool { return sectors.Group(code) == own })
		if len(strays) > 0 {
			c.notes.Addf(c.rule(), "mandatory-split", c.where("SMAP", c.Classification().Codes().Index(strays[0]), 0), "%s (%s) is mapped into %s (%s), across a mandatory split",
				strings.Join(strays, ", "), sectors.Group(strays[0]), name, own).Sized(c.OP[i]).Advise("keep agriculture and food, energy, and all else in separate sectors")
		}
		if land := c.UF[c.Row(Land)][i]; land > dust*c.gdp && !slices.ContainsFunc(held, sectors.IsFarming) {
			c.notes.Addf(c.rule(), "land-outside-agriculture", c.where("UF", c.Row(Land), i), "%s pays %s for land, which in GTAP only agriculture uses", name, audit.Number(land)).
				Sized(land).Advise("move it to capital")
		}
	}
}

func (c *checker) economics() {
	government, public := c.Column(Government), 0.0
	for i := range c.Sectors {
		if slices.ContainsFunc(c.Holds(i), func(code string) bool { return code == "osg" || code == "edu" || code == "hht" }) {
			public += c.UP[i][government] + c.UP[c.ImportsOf(i)][government]
		}
	}
	if total := c.UP.ColumnSum(government); public < publicShare*total {
		c.notes.Addf(audit.Warning, "government-buys-goods", "Government", "%s of government spending is not on public administration, education or health", audit.Percent(1-public/total)).
			Sized(total - public).Advise("show government's purchases as inputs of the sector that makes its services")
	}
	if i := c.holder("dwe"); i >= 0 && c.OP[i] <= dust*c.gdp {
		c.notes.Addf(audit.Warning, "no-dwellings", c.where("OP", i, 0), "the table has no dwellings: %s has no output", c.Sectors[i]).
			Advise("split the ownership of dwellings from real estate, or map dwe to the sector that holds it")
	} else if i >= 0 && len(c.Holds(i)) > 1 {
		c.notes.Addf(audit.Warning, "no-dwellings", c.where("SMAP", c.Classification().Codes().Index("dwe"), 0), "the table has no dwellings sector: dwe is part of %s", c.Sectors[i]).
			Advise("split the ownership of dwellings out if you can; otherwise say in the documentation whether imputed rents are included")
	}
}
