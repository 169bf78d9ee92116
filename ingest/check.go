package ingest

import (
	"fmt"
	"math"
	"slices"

	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/gtap/audit"
)

// As shares of GDP: an account may be off by MaxGap and still be balanced as
// rounding, and by noticeableGap before it is worth a line of its own.
const (
	MaxGap        = 0.005
	noticeableGap = 1e-4
)

// gap is the two sides of one account.
type gap struct {
	account       string
	in, out       float64
	inName, other string
}

func (s *SAM) gaps() []gap {
	var gaps []gap
	for i, account := range s.Accounts {
		gaps = append(gaps, gap{account.Code, s.Cells.RowSum(i), s.Cells.ColumnSum(i), "its row adds up to", "its column to"})
	}
	return gaps
}

func (a *Accounts) gaps() []gap {
	var gaps []gap
	if s := a.SAM; s != nil {
		return s.gaps()
	}
	for p, product := range a.Products {
		gaps = append(gaps, gap{product.Code, a.Demand(p), a.Supply(p), "its uses add up to", "its supply to"})
		if a.ImportUse != nil {
			gaps = append(gaps, gap{product.Code, a.ImportUse.RowSum(p), a.Imports[p] + a.Inside.Tariff[p], "its imported uses add up to", "its imports to"})
		}
	}
	for i, industry := range a.Industries {
		gaps = append(gaps, gap{industry.Code, a.Make.ColumnSum(i), a.Costs(i), "its output adds up to", "its costs to"})
	}
	return gaps
}

// Check returns what is wrong or unusual in the accounts, in the file's own unit.
// Accounts with a fault cannot be grafted.
func (a *Accounts) Check() audit.Notes {
	var notes audit.Notes
	t := a.Totals()
	if !(t.GDP > 0) || math.IsInf(t.GDP, 0) {
		notes.Addf(audit.Fault, "no-gdp", a.Source, "GDP by expenditure is %s", audit.Number(t.GDP)).
			Advise("check that final demand and imports are recognised, and that the column pays the row")
		return notes
	}
	a.checkBalance(&notes, t.GDP)
	a.checkSigns(&notes)
	for k, v := range []float64{t.Households, t.Government, t.Investment, t.Exports, t.Imports} {
		name := []string{"household spending", "government spending", "investment", "exports", "imports"}[k]
		if v < 0 || v == 0 && k == 0 {
			notes.Addf(audit.Fault, "total-not-positive", a.Source, "the total of %s is %s, and GTAP has no negative flows", name, audit.Number(v)).Sized(v).
				Advise("correct the table, or the kinds of its accounts")
		} else if v == 0 {
			notes.Addf(audit.Warning, "total-missing", a.Source, "the table has no %s", name).Advise("check the kinds of its accounts")
		}
	}
	return notes
}

func (a *Accounts) checkBalance(notes *audit.Notes, gdp float64) {
	const exact = 1e-9
	small, largest, gaps := 0, 0.0, a.gaps()
	least := standsOut(gaps, gdp)
	for _, g := range gaps {
		off := math.Abs(g.in - g.out)
		if off <= least {
			if off > exact*gdp {
				small, largest = small+1, max(largest, off)
			}
			continue
		}
		severity, remedy := audit.Warning, "run balances a gap of this size as rounding; check the account if it is more than that"
		if off > MaxGap*gdp {
			severity, remedy = audit.Fault, "correct the account: a gap of over 0.5% of GDP is more than rounding"
		}
		notes.Addf(severity, "unbalanced", a.Source+", account "+g.account, "%s %s and %s %s: off by %s, or %s of GDP",
			g.inName, audit.Number(g.in), g.other, audit.Number(g.out), audit.Number(g.in-g.out), audit.Percent(off/gdp)).Sized(g.in - g.out).Advise(remedy)
	}
	if small > 0 {
		notes.Addf(audit.Info, "rounding", a.Source, "%d accounts are off by %s or less, which run balances", small, audit.Number(largest)).Sized(largest)
	}
	if a.SAM != nil {
		notes.Extend(a.SAM.suspects(least, gdp))
	}
}

// standsOut returns the size from which a gap is more than the table's usual rounding.
func standsOut(gaps []gap, gdp float64) float64 {
	const aboveRounding = 10
	sizes := make([]float64, len(gaps))
	for i, g := range gaps {
		sizes[i] = math.Abs(g.in - g.out)
	}
	slices.Sort(sizes)
	return min(max(noticeableGap*gdp, aboveRounding*sizes[(len(sizes)-1)/2]), MaxGap*gdp)
}

func (a *Accounts) checkSigns(notes *audit.Notes) {
	negative := func(code, what string, m gtap.Matrix, name func(i, j int) string) {
		var cells []string
		sum := 0.0
		for i, row := range m {
			for j, v := range row {
				if v < 0 && name(i, j) != "" {
					cells, sum = append(cells, fmt.Sprintf("%s (%s)", name(i, j), audit.Number(v))), sum+v
				}
			}
		}
		if len(cells) > 0 {
			notes.Addf(audit.Warning, code, a.Source, "negative %s: %s", what, audit.List(cells)).Sized(sum).
				Advise("GTAP has no negative flows; run starts what remains of them from zero, and keeps the totals")
		}
	}
	negative("negative-purchase", "purchases", a.Use, func(p, u int) string {
		if a.User(u).Kind == Stocks {
			return ""
		}
		return a.Products[p].Code + " by " + a.User(u).Code
	})
	negative("negative-factor", "factor payments", a.FactorPay, func(f, i int) string { return a.Factors[f].Code + " in " + a.Industries[i].Code })
	negative("negative-output", "outputs", a.Make, func(p, i int) string { return a.Products[p].Code + " of " + a.Industries[i].Code })
}

// suspects names the cells that would each close two opposite gaps.
func (s *SAM) suspects(least, gdp float64) audit.Notes {
	const alike = 0.02 // gaps are opposite if they cancel to within this share
	gaps := make([]float64, len(s.Accounts))
	for i := range gaps {
		gaps[i] = s.gap(i)
	}
	var notes audit.Notes
	for i, over := range gaps {
		j := slices.IndexFunc(gaps, func(under float64) bool { return math.Abs(over+under) <= alike*over })
		if over <= least || j < 0 {
			continue
		}
		// Either j pays i too much, or i pays j too little.
		near := func(v, want float64) bool { return math.Abs(v-want) <= alike*over }
		row, column, right := i, j, s.Cells[i][j]-over
		if s.Cells[i][j] == 0 || near(s.Cells[j][i], -over/2) || s.Cells[j][i] != 0 && right < -alike*over && !near(s.Cells[i][j], over/2) {
			row, column, right = j, i, s.Cells[j][i]+over
		}
		v := s.Cells[row][column]
		message := fmt.Sprintf("the opposite gaps of %s and %s close if this cell is %s and not %s", s.Accounts[i].Code, s.Accounts[j].Code, audit.Number(right), audit.Number(v))
		if near(right, -v) {
			message += ": its sign looks wrong"
		} else if s.Cells[column][row] != 0 || v == 0 {
			message += "; the fault may instead lie in " + s.Where(column, row)[len(s.Source)+2:]
		}
		severity := audit.Warning
		if over > MaxGap*gdp {
			severity = audit.Fault
		}
		// It is sized above the two gaps, so that it comes before them.
		notes.Addf(severity, "suspect-cell", s.Where(row, column), "%s", message).Sized(over - gaps[j]).Advise("check the cell against the published table")
	}
	return notes
}

// Suspects names the cells that would each close two opposite gaps.
func (s *SAM) Suspects() audit.Notes {
	// Without kinds there is no GDP, so a share of all flows stands in for it.
	const flowsPerGDP = 7
	gdp := 0.0
	s.each(func(_, _ int, v float64) { gdp += math.Abs(v) / flowsPerGDP })
	return s.suspects(standsOut(s.gaps(), gdp), gdp)
}
