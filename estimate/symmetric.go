package estimate

import (
	"math"
	"slices"

	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/ingest"
)

// finalKinds are the final users of a Table, in its order.
func finalKinds() []ingest.Kind {
	return []ingest.Kind{ingest.Investment, ingest.Household, ingest.Government, ingest.Stocks, ingest.World}
}

// byProduct returns accounts in which each product is its own industry, and
// which have the five final users of a Table.
func byProduct(a *ingest.Accounts, mix regrouping) *ingest.Accounts {
	n := len(a.Products)
	out := a.Scaled(1)
	out.Industries, out.Final, out.Make = a.Products, nil, gtap.NewMatrix(n, n)
	for _, kind := range finalKinds() {
		out.Final = append(out.Final, ingest.Account{Label: ingest.Label{Code: kind.String()}, Kind: kind})
	}
	for p := range n {
		out.Make[p][p] = a.Make.RowSum(p)
	}
	users := slices.Clone(mix)
	for _, final := range a.Final {
		users = append(users, []weight{{n + slices.Index(finalKinds(), final.Kind), 1}})
	}
	regroupUsers(out, users)
	regroupColumns(mix, n, []*gtap.Matrix{&out.FactorPay, &out.FactorTax}, &out.OutputTax)
	return out
}

// regroupUsers regroups every field that runs over users.
func regroupUsers(a *ingest.Accounts, users regrouping) {
	regroupColumns(users, a.Users(), []*gtap.Matrix{&a.Use, &a.ImportUse, &a.Direct, &a.CellTax[gtap.Domestic], &a.CellTax[gtap.Imported]},
		&a.UserTax, &a.UnnamedImports, &a.UserImports)
}

func regroupColumns(by regrouping, columns int, matrices []*gtap.Matrix, vectors ...*[]float64) {
	regroup := func(m gtap.Matrix) gtap.Matrix {
		out := gtap.NewMatrix(len(m), columns)
		addRegrouped(out, m, identity(len(m), 0), by)
		return out
	}
	for _, m := range matrices {
		if *m != nil {
			*m = regroup(*m)
		}
	}
	for _, v := range vectors {
		if *v != nil {
			*v = regroup(gtap.Matrix{*v})[0]
		}
	}
}

// foldStocks adds changes in stocks to investment, as GTAP does.
func (c *cleaner) foldStocks() {
	a, investment, stocks := c.accounts, c.investment(), c.stocks()
	change := a.Spending(stocks)
	if !slices.ContainsFunc(a.Use.Column(stocks), func(v float64) bool { return v != 0 }) && change == 0 {
		return
	}
	// A cell that shrinks keeps its tax rate. The rest of its tax is spread with the user's.
	for o, taxes := range a.CellTax {
		for p := range taxes {
			flow := func(u int) float64 {
				if a.ImportUse == nil {
					return a.Use[p][u]
				}
				if gtap.Origin(o) == gtap.Imported {
					return a.ImportUse[p][u]
				}
				return a.Use[p][u] - a.ImportUse[p][u]
			}
			if flow(stocks) < 0 {
				kept := gtap.Ratio(taxes[p][investment], flow(investment), 0) * math.Max(flow(investment)+flow(stocks), 0)
				a.UserTax[investment] += taxes[p][investment] + taxes[p][stocks] - kept
				taxes[p][investment], taxes[p][stocks] = kept, 0
			}
		}
	}
	users := identity(a.Users(), 0)
	users[stocks] = users[investment]
	regroupUsers(a, users)
	c.notes.Addf(audit.Info, "stocks-folded", "investment", "changes in stocks of %s were added to investment", audit.Number(change)).Sized(change)
}
