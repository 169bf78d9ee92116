package ingest

import "slices"

// rule gives a kind to the accounts without one whose payments fit.
type rule struct {
	kind Kind
	fits func(i int, l links) bool
}

// infer applies the rules, always the earliest that places anything, until none does.
func (r *recogniser) infer() {
	r.apply(rule{Activity, func(_ int, l links) bool {
		return l.pays.Is(Factors) && !l.paidBy.Is(Factors) && !l.pays.Is(Investment|Household)
	}})
	// Where sectors have one account, their purchases from each other are a good part of their costs.
	const ownTrade = 0.1
	r.twoAccounts = r.Flow(Activity, Activity) < ownTrade*r.Flow(Activity, ^Kind(0))
	rules := r.rules()
	for placed := true; placed; {
		placed = slices.ContainsFunc(rules, r.apply)
	}
}

func (r *recogniser) apply(rule rule) (placed bool) {
	var fit []int
	for i, a := range r.Accounts {
		if a.Kind == unknown && rule.fits(i, r.links[i]) {
			fit = append(fit, i)
		}
	}
	for _, i := range fit {
		r.Accounts[i].Kind = rule.kind
	}
	if len(fit) > 0 {
		r.relink()
	}
	return len(fit) > 0
}

//nolint:gocyclo // a table of independent rules
func (r *recogniser) rules() []rule {
	goods := products // what buyers pay
	if !r.twoAccounts {
		goods |= Activity
	}
	const incomes = Factors | Taxes
	return []rule{
		{Commodity, func(i int, l links) bool {
			return r.twoAccounts && l.pays.Is(Activity) && !l.paidBy.Is(incomes) && !l.pays.Is(Factors|Household|Investment) &&
				(r.share(i, Commodity) < 0.5 || l.paidBy.Is(Activity))
		}},
		{World, func(_ int, l links) bool {
			return l.pays.Is(goods) && l.paidBy.Is(goods) && !l.paidBy.Is(Taxes) && (l.pays | l.paidBy).Is(Investment|Household|Factors)
		}},
		{AnyTax, func(i int, l links) bool {
			return l.paidBy != 0 && !l.paidBy.Is(unknown) && (l.pays.only(Government|Taxes) || r.feedsTreasury(i, l, goods)) && !r.mayBeTariff(i, l)
		}},
		{Government, func(_ int, l links) bool { return l.paidBy.Is(Taxes) && l.pays.Is(goods) }},
		{Margin, func(_ int, l links) bool { return l.paidBy.only(goods) && l.pays.only(goods) && r.has(World) }},
		{Commodity, func(_ int, l links) bool { // one that is only imported
			return l.pays.Is(World) && l.pays.only(World|Taxes|Government|margins|Commodity) && l.paidBy != 0 && !l.paidBy.Is(incomes) &&
				l.paidBy.Is(industries|Household|Investment|Stocks)
		}},
		{Household, func(_ int, l links) bool {
			return l.paidBy.Is(Factors) && l.pays.Is(goods) && !l.paidBy.Is(goods|Taxes) && (l.paidBy.Is(Labour|ValueAdded) || r.has(Government) && r.has(Investment))
		}},
		{Enterprise, func(_ int, l links) bool {
			return l.paidBy.Is(Factors) && l.pays.Is(Household) && !l.pays.Is(production|unknown)
		}},
		{Stocks, func(_ int, l links) bool { return l.paidBy == Investment && l.pays.only(goods) }},
		{Investment, func(_ int, l links) bool {
			return l.paidBy.Is(Household|Enterprise) && l.pays.Is(goods) && !l.paidBy.Is(production|Labour|Taxes) && r.has(Government) && (!r.has(Investment) || l.paidBy.Is(Investment))
		}},
		{Enterprise, func(_ int, l links) bool {
			return l.paidBy.Is(Factors) && l.pays.Is(Household) && !l.pays.Is(production)
		}},
		{Activity, func(_ int, l links) bool { return l.pays.Is(Factors) && !l.paidBy.Is(Factors) && r.has(World) }},
		{ValueAdded, func(_ int, l links) bool { return !r.has(Factors) && r.actsAsFactor(l) && r.count(r.actsAsFactor) == 1 }},
	}
}

func (r *recogniser) has(kinds Kind) bool {
	return slices.ContainsFunc(r.Accounts, func(a Account) bool { return a.Kind.Is(kinds) })
}

func (r *recogniser) count(fits func(links) bool) int {
	n := 0
	for i, a := range r.Accounts {
		if a.Kind == unknown && fits(r.links[i]) {
			n++
		}
	}
	return n
}

func (r *recogniser) actsAsFactor(l links) bool {
	return l.paidBy.Is(industries) && l.pays.Is(Household|Enterprise) && !l.pays.Is(production)
}

// feedsTreasury reports whether an account passes all that it gets from
// products to one account that is still open, as a tax does to government.
func (r *recogniser) feedsTreasury(i int, l links, goods Kind) bool {
	receivers := 0
	for _, row := range r.Cells {
		if row[i] != 0 {
			receivers++
		}
	}
	return receivers == 1 && l.pays == unknown && l.paidBy.only(goods) && r.twoAccounts && !r.has(Government)
}

// mayBeTariff reports whether a tax without a telling name could be on imports
// as well as on sales: only products that are imported pay it, and no other tax is the tariff.
func (r *recogniser) mayBeTariff(i int, l links) bool {
	if !l.paidBy.only(products|Activity) || r.twoAccounts && l.paidBy.Is(Activity) || r.has(Tariff) {
		return false
	}
	for j, v := range r.Cells[i] {
		if v != 0 && !r.links[j].pays.Is(World) {
			return false
		}
	}
	return true
}

// doubt says what little the payments tell of an account that has no kind.
func (r *recogniser) doubt(i int) string {
	switch l := r.links[i]; {
	case r.actsAsFactor(l):
		return " (a factor: labour, capital, land or resources?)"
	case l.pays.only(Government|Taxes) && r.mayBeTariff(i, l):
		return " (a tax: sales-tax, tariff or export-tax?)"
	}
	return ""
}
