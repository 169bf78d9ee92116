package example

import (
	"context"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/ingest/sheet"
)

// The invented SAM is in billions of a currency with this rate to the dollar.
const (
	Unit = "billion"
	Rate = 80.0
)

// ledger is a SAM under construction. Accounts appear as they are first used.
type ledger struct {
	order []string
	cells map[[2]string]float64
}

func (l *ledger) pay(payer, receiver string, v float64) {
	for _, account := range []string{payer, receiver} {
		if !slices.Contains(l.order, account) {
			l.order = append(l.order, account)
		}
	}
	l.cells[[2]string{payer, receiver}] += v
}

// surplus returns what an account has received and not yet spent.
func (l *ledger) surplus(account string) float64 {
	sum := 0.0
	for _, other := range l.order {
		sum += l.cells[[2]string{other, account}] - l.cells[[2]string{account, other}]
	}
	return sum
}

// share is an account and its part of something.
type share struct {
	account string
	part    float64
}

func households(parts ...float64) []share {
	var shares []share
	for k, name := range []string{"hhd-r1", "hhd-r2", "hhd-u1", "hhd-u2"} {
		shares = append(shares, share{name, parts[k] / gtap.Sum(parts)})
	}
	return shares
}

// SAM invents a SAM in the style of IFPRI's Nexus project for Country, some years
// after the world of the same shape, and returns what writes it as CSV. It is
// rounded, as published SAMs are.
func SAM(ctx context.Context, shape Shape) (func(io.Writer) error, error) {
	shape.Regions = min(shape.Regions, Small().Regions)
	world, err := invent(ctx, shape, true)
	if err != nil {
		return nil, err
	}
	s := samInventor{ledger{cells: map[[2]string]float64{}}, world.Country(0), sectorsOf(world.Commodities)}
	for _, prefix := range []string{"a", "c"} {
		for i := range s.sectors {
			for _, a := range s.accounts(prefix, i) {
				s.pay(a.account, a.account, 0)
			}
		}
	}
	for account := range strings.FieldsSeq("trc flab-p flab-s flnd fcap ent hhd-r1 hhd-r2 hhd-u1 hhd-u2 gov atax dtax etax mtax stax s-i dstk row") {
		s.pay(account, account, 0)
	}
	s.supply()
	s.uses()
	s.incomes()
	return s.write, nil
}

type samInventor struct {
	ledger
	country *gtap.Country
	sectors []sector
}

func (s *samInventor) accounts(prefix string, i int) []share {
	var shares []share
	for _, code := range s.sectors[i].nexus {
		shares = append(shares, share{prefix + code, 1 / float64(len(s.sectors[i].nexus))})
	}
	return shares
}

func (s *samInventor) split(payers, receivers []share, v float64) {
	for _, p := range payers {
		for _, r := range receivers {
			s.pay(p.account, r.account, v*p.part*r.part)
		}
	}
}

func one(account string) []share { return []share{{account, 1}} }

func (s *samInventor) supply() {
	c := s.country
	for i := range s.sectors {
		activities, commodities := s.accounts("a", i), s.accounts("c", i)
		for k, a := range activities {
			s.pay(commodities[k].account, a.account, a.part*c.Make.Basic[i][i])
		}
		s.split(activities, one("atax"), c.Make.Tax[i][i])
		for f := range c.Factors {
			account := []string{"flab-p", "flab-s"}[(f+1)%2]
			if f == 0 {
				account = "flnd"
			} else if f >= c.Capital() {
				account = "fcap"
			}
			s.split(activities, one(account), c.FactorUse.Paid(f, i))
		}
		s.split(commodities, one("row"), c.Imports[i])
		s.split(commodities, one("mtax"), c.Tariff[i])
		s.split(commodities, one("etax"), c.ExportTax[i])
		s.split(commodities, one("stax"), c.Purchases[gtap.Domestic].Tax.RowSum(i)+c.Purchases[gtap.Imported].Tax.RowSum(i))
		s.split(one("row"), commodities, c.FOB(i)+c.Freight(i))
	}
}

// uses values purchases at purchasers' prices: half of what a user pays for trade is a margin on its goods.
func (s *samInventor) uses() {
	c, trade := s.country, s.country.Commodities.Index("trd")
	for u := range c.Users() {
		paid, goods := make([]float64, len(s.sectors)), 0.0
		for i, sector := range s.sectors {
			if paid[i] = c.Purchases[gtap.Domestic].Paid(i, u) + c.Purchases[gtap.Imported].Paid(i, u); sector.class < utilities {
				goods += paid[i]
			}
		}
		margin := min(paid[trade]/2, goods/4)
		paid[trade] -= margin
		s.split(one("trc"), s.accounts("c", trade), margin)
		for i, sector := range s.sectors {
			if sector.class < utilities {
				s.split(s.accounts("c", i), one("trc"), margin*paid[i]/goods)
				paid[i] *= 1 + margin/goods
			}
			s.split(s.buyers(u, sector.class), s.accounts("c", i), paid[i])
		}
	}
	// Poor farmers eat some of their own maize and roots, and some machinery goes into stock.
	for _, crop := range []string{"maiz", "root"} {
		own := s.cells[[2]string{"hhd-r1", "c" + crop}] / 2
		s.pay("hhd-r1", "c"+crop, -own)
		s.pay("c"+crop, "a"+crop, -own)
		s.pay("hhd-r1", "a"+crop, own)
	}
	stocks := s.cells[[2]string{"s-i", "cmach"}] / 20
	s.pay("s-i", "cmach", -stocks)
	s.pay("s-i", "dstk", stocks)
	s.pay("dstk", "cmach", stocks)
}

func (s *samInventor) buyers(u int, of class) []share {
	switch c := s.country; {
	case u == c.Investment():
		return one("s-i")
	case u == c.Government():
		return one("gov")
	case u == c.Households() && of <= food:
		return households(20, 25, 20, 35)
	case u == c.Households():
		return households(8, 20, 17, 55)
	}
	return s.accounts("a", u)
}

func (s *samInventor) incomes() {
	pass := func(payer string, receivers []share, part float64) {
		s.split(one(payer), receivers, part*s.surplus(payer))
	}
	gdp := s.country.Totals().GDP
	pass("flab-p", households(22, 30, 28, 20), 1)
	pass("flab-s", households(2, 12, 14, 72), 1)
	pass("flnd", households(40, 50, 4, 6), 1)
	pass("fcap", one("row"), 0.04)
	pass("fcap", households(15, 35, 15, 35), 0.25)
	pass("fcap", one("ent"), 1)
	pass("ent", one("dtax"), 0.12)
	pass("ent", households(3, 14, 10, 73), 0.6)
	s.split(households(1, 9, 10, 80), one("dtax"), 0.05*gdp)
	s.split(one("gov"), households(40, 25, 25, 10), 0.02*gdp)
	s.split(one("row"), households(20, 30, 20, 30), 0.015*gdp)
	s.pay("row", "gov", 0.01*gdp)
	s.pay("hhd-u2", "row", 0.003*gdp)
	s.pay("hhd-u2", "hhd-r1", 0.004*gdp)
	for _, tax := range []string{"atax", "dtax", "etax", "mtax", "stax"} {
		pass(tax, one("gov"), 1)
	}
	for _, saver := range []string{"ent", "hhd-r1", "hhd-r2", "hhd-u1", "hhd-u2", "gov", "row"} {
		pass(saver, one("s-i"), 1)
	}
}

func (s *samInventor) write(w io.Writer) error {
	number := func(v float64) string {
		if text := strconv.FormatFloat(v*Rate/1000, 'f', 2, 64); strings.Trim(text, "-0.") != "" {
			return text
		}
		return ""
	}
	rows := [][]string{{"Invented social accounting matrix for " + Country + ", in billions of crowns"}, slices.Concat([]string{"Code"}, s.order, []string{"total"})}
	totals := []string{"total"}
	for _, receiver := range s.order {
		row, total := []string{receiver}, 0.0
		for _, payer := range s.order {
			row, total = append(row, number(s.cells[[2]string{payer, receiver}])), total+s.cells[[2]string{payer, receiver}]
		}
		rows, totals = append(rows, append(row, number(total))), append(totals, number(total))
	}
	return sheet.WriteCSV(w, append(rows, totals))
}
