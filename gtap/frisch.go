package gtap

// FrischLimit is the value that every household's Frisch parameter must be below
// for the MyGTAP model to take LES demand in its region.
const FrischLimit = -1.8

// Frisch returns the Frisch parameter by region and household, as equation 21 of
// the MyGTAP model derives it from the CDE parameters, or nil if the base lacks
// those. A household that a region does not have takes the region's budget shares.
func (b *Base) Frisch() Matrix {
	expansion, substitution := b.shaped(b.Files.Parameters, "INCP", commodityAxis, regionAxis), b.shaped(b.Files.Parameters, "SUBP", commodityAxis, regionAxis)
	if expansion == nil || substitution == nil || b.Institutions == nil {
		return nil
	}
	out, goods := NewMatrix(len(b.Regions), len(b.Institutions.Households)), NewMatrix(3, len(b.Commodities))
	shares, income, alpha := goods[0], goods[1], goods[2]
	for r := range out {
		for h := range out[r] {
			paid, column := b.Institutions.Budgets[r].Consumption, h
			if b.Institutions.Budgets[r].Spending(h) <= 0 {
				paid, column = b.Economies[r].Purchases, b.Households()
			}
			for c := range shares {
				shares[c] = paid[Domestic].Paid(c, column) + paid[Imported].Paid(c, column)
				income[c], alpha[c] = expansion.at(place{i: c, j: r}), 1-substitution.at(place{i: c, j: r})
			}
			fit(shares, 1, shares)
			out[r][h] = frisch(shares, income, alpha)
		}
	}
	return out
}

func frisch(shares, income, alpha []float64) (total float64) {
	var meanAlpha, meanIncome, meanBoth float64
	for c, s := range shares {
		meanAlpha, meanIncome, meanBoth = meanAlpha+s*alpha[c], meanIncome+s*income[c], meanBoth+s*income[c]*alpha[c]
	}
	for c, s := range shares {
		marginal := s * (Ratio(income[c]*(1-alpha[c])+meanBoth, meanIncome, 1) + alpha[c] - meanAlpha)
		compensated := s*(2*alpha[c]-meanAlpha) - alpha[c] // the own-price elasticity, EP + CONSHR × EY
		total += Ratio(marginal*(1-marginal), compensated, 0)
	}
	return total
}
