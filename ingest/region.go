package ingest

import (
	"github.com/samgraft/samgraft/gtap"
)

// FromRegion returns a region of a base as national accounts, with every detail
// that the base has. Its sales to world transport are among its exports.
func FromRegion(b *gtap.Base, r int) *Accounts {
	c := b.Country(r)
	a := &Accounts{
		Source: b.Regions[r], Family: "region of a GTAP data base", Products: labels(b.Commodities), Industries: labels(b.Activities),
		Reported: Taxes,
	}
	for k, name := range append(b.UserNames()[b.Investment():], "exports") {
		a.Final = append(a.Final, Account{Label{Code: name}, []Kind{Investment, Household, Government, World}[k]})
	}
	for f, kind := range b.FactorKinds() {
		a.Factors = append(a.Factors, Account{Label{Code: b.Factors[f]}, FactorOfKind(kind)})
	}
	a.Allocate()
	products, exports := len(a.Products), b.Users()
	a.ImportUse = gtap.NewMatrix(products, a.Users())
	for o, purchases := range c.Purchases {
		a.CellTax[o] = gtap.NewMatrix(products, a.Users())
		for p := range products {
			copy(a.CellTax[o][p], purchases.Tax[p])
			gtap.Matrix{a.Use[p][:exports]}.Add(1, gtap.Matrix{purchases.Basic[p]})
		}
	}
	for p := range products {
		copy(a.ImportUse[p], c.Purchases[gtap.Imported].Basic[p])
		a.Use[p][exports], a.CellTax[gtap.Domestic][p][exports] = c.Exports[p]+c.Freight(p), c.ExportTax[p]
	}
	a.Imports, a.Inside.Tariff = c.Imports, c.Tariff
	a.Make, a.FactorPay, a.FactorTax = c.Make.Basic.Clone(), c.FactorUse.Basic.Clone(), c.FactorUse.Tax.Clone()
	for i := range a.Industries {
		a.OutputTax[i] = c.Make.Tax.ColumnSum(i)
	}
	for f := range a.Factors {
		a.FactorIncomeTax[f] = c.IncomeTax.RowSum(f)
	}
	return a
}

// FactorOfKind returns the kind of account for a kind of factor of a base. A
// factor of no known kind counts as a natural resource.
func FactorOfKind(kind gtap.FactorKind) Kind {
	switch kind {
	case gtap.Labour:
		return Labour
	case gtap.Capital:
		return Capital
	case gtap.Land:
		return Land
	default:
		return Resources
	}
}

func labels(names []string) []Label {
	out := make([]Label, len(names))
	for i, name := range names {
		out[i].Code = name
	}
	return out
}
