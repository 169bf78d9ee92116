package example

import (
	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/ingest"
)

// AsSAM hides what a SAM does not show: origins, and each cell's own tax.
func AsSAM(a *ingest.Accounts) *ingest.Accounts {
	a, exports := a.Scaled(1), a.Users()-1
	for _, taxes := range a.CellTax {
		a.Use.Add(1, taxes)
		for p, row := range taxes {
			a.Inside.SalesTax[p] += gtap.Sum(row[:exports])
			a.Inside.ExportTax[p] += row[exports]
		}
	}
	a.FactorPay.Add(1, a.FactorTax)
	a.ImportUse, a.CellTax, a.FactorTax, a.Reported = nil, [2]gtap.Matrix{}, nil, a.Reported&^ingest.FactorTax
	return a
}
