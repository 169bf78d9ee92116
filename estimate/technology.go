package estimate

import (
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/ingest"
	"github.com/samgraft/samgraft/optimize/ras"
)

// Technology is the assumption by which industries' inputs become products'.
type Technology string

// The assumptions. The empty one is ByIndustry.
const (
	// ByIndustry has each industry make all its products in one way.
	ByIndustry Technology = "industry"
	// ByProduct has each product made in one way, whichever industry makes it.
	ByProduct Technology = "product"
)

// apply returns the accounts product by product.
func (t Technology) apply(a *ingest.Accounts, notes *audit.Notes) (*ingest.Accounts, error) {
	switch t {
	case "", ByIndustry:
		noteSecondary(a, notes)
		return byProduct(a, industryTechnology(a.Make)), nil
	case ByProduct:
		mix, err := productTechnology(a.Make)
		if err != nil {
			return nil, audit.Dataf("no-product-technology", a.Source, "%v", err).Advise("use --technology industry")
		}
		return removeNegatives(a, byProduct(a, mix), notes)
	}
	return nil, audit.Usagef("--technology", "%q is not an assumption", t).Advise("give industry or product")
}

// industryTechnology shares each industry's inputs among its products as its
// output is shared: it makes them all in one way.
func industryTechnology(supply gtap.Matrix) regrouping {
	mix := make(regrouping, supply.Columns())
	for i := range mix {
		total := supply.ColumnSum(i)
		for p, row := range supply {
			if row[i] != 0 && total != 0 {
				mix[i] = append(mix[i], weight{p, row[i] / total})
			}
		}
	}
	return mix
}

// noteSecondary reports how much output is not its industry's main product.
func noteSecondary(a *ingest.Accounts, notes *audit.Notes) {
	secondary := 0.0
	for i := range a.Industries {
		made := a.Make.Column(i)
		secondary += gtap.Sum(made) - slices.Max(made)
	}
	if total := a.Make.Sum(); secondary > negligible*total {
		notes.Addf(audit.Info, "industry-technology", a.Source, "%s of output is not its activity's main product; each activity's costs are shared among its products as its output is",
			audit.Percent(secondary/total)).Sized(secondary)
	}
}

// productTechnology solves for each product's inputs: an industry's are the sum
// of those of its products. It needs as many products as industries.
func productTechnology(supply gtap.Matrix) (regrouping, error) {
	var products, industries []int
	for p := range supply {
		if supply.RowSum(p) != 0 {
			products = append(products, p)
		}
	}
	for i := range supply.Columns() {
		if supply.ColumnSum(i) != 0 {
			industries = append(industries, i)
		}
	}
	n := len(products)
	if n != len(industries) || n == 0 {
		return nil, fmt.Errorf("product technology needs a square supply table, and this one has %d products made by %d industries", n, len(industries))
	}
	shares := mat.NewDense(n, n, nil) // each product's output by industry
	shares.Apply(func(p, i int, _ float64) float64 {
		return supply[products[p]][industries[i]] / supply.RowSum(products[p])
	}, shares)
	var inverse mat.Dense
	const worstCondition = 1e8
	if err := inverse.Inverse(shares); err != nil || mat.Cond(shares, 1) > worstCondition {
		return nil, errors.New("product technology needs a supply table that can be inverted, and this one cannot")
	}
	mix := make(regrouping, supply.Columns())
	for i, industry := range industries {
		for p, product := range products {
			if w := inverse.At(i, p); w != 0 {
				mix[industry] = append(mix[industry], weight{product, w})
			}
		}
	}
	return mix, nil
}

// removeNegatives sets to zero the inputs that product technology made negative,
// and restores the totals of every input and every product by RAS.
func removeNegatives(source, a *ingest.Accounts, notes *audit.Notes) (*ingest.Accounts, error) {
	n := len(a.Products)
	a.Use.Add(-1, a.ImportUse)
	var block gtap.Matrix
	var rows ras.Totals
	for p, product := range a.Products {
		if block, rows.Names = append(block, a.Use[p][:n]), append(rows.Names, product.Code); a.ImportUse != nil {
			block, rows.Names = append(block, a.ImportUse[p][:n]), append(rows.Names, "imported "+product.Code)
		}
	}
	for f, factor := range a.Factors {
		block, rows.Names = append(block, a.FactorPay[f]), append(rows.Names, factor.Code)
	}
	block, rows.Names = append(block, a.UnnamedImports[:n]), append(rows.Names, "other imports")
	columns := ras.Totals{Values: make([]float64, n)}
	var removed []audit.Item
	least := negligible * a.Make.Sum()
	for i, row := range block {
		rows.Values = append(rows.Values, gtap.Sum(row))
		for p, v := range row {
			if columns.Values[p] += v; v < 0 && rows.Values[i] > 0 {
				if row[p] = 0; v < -least {
					removed = append(removed, audit.Item{Where: rows.Names[i] + " in " + a.Products[p].Code, Amount: v})
				}
			}
		}
	}
	for _, p := range a.Products {
		columns.Names = append(columns.Names, p.Code)
	}
	result, err := ras.Scale(block, rows, columns)
	if err != nil {
		return nil, audit.Dataf("no-product-technology", source.Source, "product technology gives negative inputs that cannot be removed: %v", err).Advise("use --technology industry")
	}
	for i, row := range block {
		copy(row, result.Cells[i])
	}
	a.Use.Add(1, a.ImportUse)
	notes.AddItems(audit.Warning, "product-technology-negatives", "product technology gave negative inputs, which were set to zero; RAS restored the totals", removed)
	return a, nil
}
