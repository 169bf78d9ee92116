package ingest

import (
	"slices"

	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/ingest/panel"
	"github.com/samgraft/samgraft/ingest/sheet"
)

// like returns another table's cells at the products and users of the use table.
func (a *assembler) like(t *table, rows role) (gtap.Matrix, error) {
	products, err := t.matchAll(panel.Rows, rows, a.Products, "the use table")
	if err != nil || t == a.use {
		return t.block(products, a.columns), err
	}
	users, err := t.matchAll(panel.Columns, sector, a.Industries, "the use table")
	if err != nil {
		return nil, err
	}
	m := t.block(products, append(users, slices.Repeat([]int{-1}, len(a.Final))...))
	// A final use goes to its namesake or, failing that, to the first with its role.
	for _, k := range t.lines(panel.Columns, finalRoles()...) {
		final := a.columns[len(a.Industries):]
		at := slices.IndexFunc(final, func(own int) bool { return sheet.Key(a.use.Columns[own].Name) == sheet.Key(t.Columns[k].Name) })
		if at < 0 {
			at = slices.IndexFunc(final, func(own int) bool { return a.use.roles[panel.Columns][own] == t.roles[panel.Columns][k] })
		}
		if at < 0 {
			return nil, unplacedLines(t, "the use table has no such final use", []string{t.label(panel.Columns, k)})
		}
		for p, v := range t.block(products, []int{k}) {
			m[p][len(a.Industries)+at] += v[0]
		}
	}
	return m, nil
}

// readImportMatrix takes the imported part of each use from a block under the
// domestic one, from a table of imports, or as total less domestic use.
func (a *assembler) readImportMatrix() (err error) {
	switch {
	case a.use.has(panel.Rows, importedSector):
		a.ImportUse, err = a.like(a.use, importedSector)
		a.Use.Add(1, a.ImportUse)
	case a.imports != nil:
		if a.ImportUse, err = a.like(a.imports, sector); a.use == a.domestic {
			a.Use.Add(1, a.ImportUse)
		}
	case a.total != nil && a.domestic != nil:
		var domestic gtap.Matrix
		domestic, err = a.like(a.domestic, sector)
		a.ImportUse = a.Use.Clone()
		a.ImportUse.Add(-1, domestic)
	}
	return err
}

// readImports finds imports by product, or failing that by user.
func (a *assembler) readImports() {
	t := a.use
	switch {
	case a.ImportUse != nil:
		for p := range a.Imports {
			a.Imports[p] = a.ImportUse.RowSum(p) - a.Inside.Tariff[p]
		}
	case t == a.domestic:
		gtap.Matrix{a.UnnamedImports}.Add(1, gtap.Matrix{t.total(panel.Rows, imports, a.columns)})
		if nonzero(a.Imports) { // of the supply table
			a.ImportPattern, a.Imports = a.Imports, make([]float64, len(a.Imports))
		}
	case t.has(panel.Columns, imports):
		a.Imports = t.total(panel.Columns, imports, a.rows)
		sign := 1.0
		if gtap.Sum(a.Imports) < 0 {
			sign = -1
		}
		a.Imports = scaled(gtap.Matrix{a.Imports}, sign)[0]
		if a.supply == nil && t.has(panel.Columns, tariff) {
			a.Inside.Tariff, a.Reported = scaled(gtap.Matrix{t.total(panel.Columns, tariff, a.rows)}, sign)[0], a.Reported|Tariff
		}
	case a.supply == nil:
		a.Imports = t.total(panel.Rows, imports, a.columns[:len(a.Products)])
	}
	if t.has(panel.Rows, cifFob) {
		a.notes.Addf(audit.Info, "cif-fob", t.Where(), "the cif/fob adjustment is left out of both exports and imports, since GTAP values imports cif; GDP is not affected")
	}
}

// moveVisitors moves what non-residents buy from households to exports. The
// table does not say what they buy, so it is taken to be what households do.
func (a *assembler) moveVisitors() {
	bought := a.use.total(panel.Rows, visitors, a.columns)
	abroad := slices.IndexFunc(a.Final, func(f Account) bool { return f.Kind == World })
	for u := len(a.Industries); u < a.Users() && abroad >= 0; u++ {
		amount, to := max(bought[u], -bought[u]), len(a.Industries)+abroad
		if amount == 0 || a.User(u).Kind != Household {
			continue
		}
		share := min(gtap.Ratio(amount, a.Use.ColumnSum(u)+a.UserTax[u], 0), 1)
		for p, row := range a.Use { // their part of a tax inside the price goes with them
			tax := a.Inside.SalesTax[p] * gtap.Ratio(share*row[u], gtap.Sum(row)-a.exported(p), 0)
			a.Inside.SalesTax[p], a.Inside.ExportTax[p] = a.Inside.SalesTax[p]-tax, a.Inside.ExportTax[p]+tax
		}
		for _, row := range slices.Concat(a.Use, a.ImportUse, gtap.Matrix{a.UserTax}) {
			row[u], row[to] = row[u]*(1-share), row[to]+share*row[u]
		}
		a.notes.Addf(audit.Info, "visitors", a.use.Where(), "non-residents' purchases of %s were moved from household spending to exports, in households' proportions", audit.Number(amount)).Sized(amount)
	}
}

func (a *Accounts) exported(p int) float64 {
	sum := 0.0
	for k, f := range a.Final {
		if f.Kind == World {
			sum += a.Use[p][len(a.Industries)+k]
		}
	}
	return sum
}
