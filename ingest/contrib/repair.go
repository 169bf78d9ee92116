package contrib

import (
	"slices"

	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/gtap/audit"
)

// Guide is what a base says of a table's sectors.
type Guide struct {
	// By sector: land's share of non-labour income, the duty rate, and capital's earnings per unit of other costs.
	LandShare, DutyRate, Return []float64
}

// Repairs say what Repair may do beyond mending small faults.
type Repairs struct {
	// The sectors whose losses are usual, and so count as a subsidy, and those
	// whose are not, and go into stocks. "all" stands for every other sector.
	UsualLosses, UnusualLosses gtap.Names
	// Return is capital's normal earnings per unit of other costs. If it is 0 the
	// guide's is taken, or else the median of the table's sectors.
	Return float64
	// Small replaces the constant of that name, if it is not 0.
	Small float64
	// Guide lets land and duties be filled in. It may be nil.
	Guide *Guide
}

type repairer struct {
	*Table
	Repairs
	notes audit.Notes
}

// Repair returns a copy of the table mended as the paper's section 7 prescribes,
// and a note of each repair. What is not small is left: Check says why.
func (t *Table) Repair(o Repairs) (*Table, audit.Notes, error) {
	r := repairer{Table: t.Clone(), Repairs: o}
	if r.Small == 0 {
		r.Small = Small
	}
	for _, name := range slices.Concat(o.UsualLosses, o.UnusualLosses) {
		if t.Sectors.Index(name) < 0 && name != "all" {
			return nil, nil, audit.Usagef("--usual-losses or --unusual-losses", "the table has no sector %q", name).Advise(audit.Choices(name, t.Sectors))
		} else if o.UsualLosses.Index(name) >= 0 && o.UnusualLosses.Index(name) >= 0 {
			return nil, nil, audit.Usagef("--usual-losses", "the losses of %s are given as both usual and unusual", name)
		}
	}
	r.losses()
	r.signs()
	r.gaps()
	if r.Guide != nil {
		r.land()
		r.duty()
	}
	return r.Table, r.notes, nil
}

func (r *repairer) add(i, j int, v float64) {
	r.UF[i][j] += v
	r.UP[i][j] += v
}

// raiseCosts keeps a sector in balance when its costs rise: so do its output and its stocks.
func (r *repairer) raiseCosts(sector int, v float64) {
	r.OP[sector] += v
	r.add(sector, r.Column(Stocks), v)
}

func (r *repairer) losses() {
	capital := r.Row(Capital)
	for i, name := range r.Sectors {
		usual, unusual := r.UsualLosses.Index(name) >= 0, r.UnusualLosses.Index(name) >= 0
		if !usual && !unusual {
			usual, unusual = r.UsualLosses.Index("all") >= 0, r.UnusualLosses.Index("all") >= 0
		}
		loss := r.UF[capital][i]
		if loss >= 0 || !usual && !unusual {
			continue
		}
		rate := r.normalReturn(i)
		earnings := rate * (r.UP.ColumnSum(i) - r.UP[capital][i])
		rise, how := earnings-r.UP[capital][i], "other indirect taxes fall"
		if r.UF[capital][i], r.UP[capital][i] = earnings, earnings; unusual {
			how = "output and stocks rise"
			r.raiseCosts(i, rise)
		}
		r.notes.Addf(audit.Info, "repaired-losses", r.where("UF", capital, i), "capital in %s goes from %s to %s, or %s of its other costs, and %s by %s",
			name, audit.Number(loss), audit.Number(earnings), audit.Percent(rate), how, audit.Number(rise)).Sized(rise)
	}
}

func (r *repairer) normalReturn(sector int) float64 {
	if r.Return > 0 {
		return r.Return
	}
	if r.Guide != nil && r.Guide.Return[sector] > 0 {
		return r.Guide.Return[sector]
	}
	returns := []float64{}
	for i, capital := range r.UP[r.Row(Capital)][:len(r.Sectors)] {
		if others := r.UP.ColumnSum(i) - capital; capital > 0 && others > 0 {
			returns = append(returns, capital/others)
		}
	}
	slices.Sort(returns)
	return append(returns, 0)[len(returns)/2]
}

// signs sets small offending cells to zero, and restores the balance through stocks.
func (r *repairer) signs() {
	for i, row := range r.UF {
		for j, before := range row {
			after := r.UP[i][j]
			if !r.smallBreach(i, j, r.Small) {
				continue
			}
			if r.UF[i][j], r.UP[i][j] = 0, 0; i < r.Row(0) {
				r.add(i, r.Column(Stocks), before)
			}
			if j < len(r.Sectors) {
				r.raiseCosts(j, -after)
			}
			r.notes.Addf(audit.Info, "repaired-sign", r.where("UF", i, j), "%s (%s with tax) was set to zero, and stocks restore the balance", audit.Number(before), audit.Number(after)).Sized(before)
		}
	}
}

func (r *repairer) gaps() {
	gdp := r.Accounts().Totals().GDP
	for i, name := range r.Sectors {
		if gap := r.gap(i, gdp); gap != 0 && r.isSmall(gap, i, r.Small) {
			r.add(i, r.Column(Stocks), -gap)
			r.notes.Addf(audit.Info, "repaired-balance", r.where("UF", i, r.Column(Stocks)), "stocks of %s change by %s, so that its sales equal its costs", name, audit.Number(-gap)).Sized(-gap)
		}
	}
}

func (r *repairer) land() {
	if r.hasLand() {
		return
	}
	for i, name := range r.Sectors {
		if rent := r.Guide.LandShare[i] * min(r.UF[r.Row(Capital)][i], r.UP[r.Row(Capital)][i]); rent > 0 {
			r.add(r.Row(Capital), i, -rent)
			r.add(r.Row(Land), i, rent)
			r.notes.Addf(audit.Info, "repaired-land", r.where("UF", r.Row(Land), i), "%s of capital in %s, or %s, became land, as in the base", audit.Percent(r.Guide.LandShare[i]), name, audit.Number(rent)).Sized(rent)
		}
	}
}

func (r *repairer) duty() {
	if r.hasDuty() {
		return
	}
	for i, name := range r.Sectors {
		if rate := r.Guide.DutyRate[i]; rate > 0 && r.MF[i] > 0 {
			duty := r.MF[i] * rate / (1 + rate)
			r.MF[i] -= duty
			r.notes.Addf(audit.Info, "repaired-duty", r.where("MF", i, 0), "%s of the imports of %s became duty, at the base's rate of %s; GDP rises by as much", audit.Number(duty), name, audit.Percent(rate)).Sized(duty)
		}
	}
}
