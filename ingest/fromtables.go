package ingest

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/ingest/panel"
	"github.com/samgraft/samgraft/ingest/sheet"
)

// assembler makes accounts of a set of tables.
type assembler struct {
	*Accounts
	set
	use   *table
	notes audit.Notes
	// rows are the use table's for the products, and columns for the users.
	rows, columns []int
}

func (s set) accounts() (*Accounts, audit.Notes, error) {
	a := assembler{Accounts: &Accounts{Source: s.main().Source, Family: "input-output table"}, set: s, use: s.main()}
	if s.supply != nil {
		a.Family = "supply and use tables"
	}
	for _, t := range s.tables() {
		t.sift(&a.notes)
	}
	if err := a.list(); err != nil {
		return nil, nil, err
	}
	for _, step := range []func() error{a.checkTables, a.readUses, a.readSupply, a.readImportMatrix} {
		if err := step(); err != nil {
			return nil, nil, err
		}
	}
	a.readImports()
	a.readFactors()
	a.moveVisitors()
	if s.supply == nil {
		a.readOutput()
	}
	return a.Accounts, a.notes, nil
}

// checkTables refuses lines without a role, and text in the cells that are read.
func (a *assembler) checkTables() error {
	var faults audit.Notes
	for _, t := range a.tables() {
		if err := t.undecidedError(); err != nil {
			return err
		}
		for _, at := range slices.SortedFunc(maps.Keys(t.Faults), func(x, y [2]int) int { return slices.Compare(x[:], y[:]) }) {
			if err := t.Faults[at]; t.roles[panel.Rows][at[0]] != ignore && t.roles[panel.Columns][at[1]] != ignore && !faults.AddError(err) {
				return err
			}
		}
	}
	return faults.Err()
}

func labelOf(line panel.Line) Label {
	if line.Name == line.Code {
		return Label{Code: line.Code}
	}
	return Label{line.Code, line.Name}
}

func (a *assembler) list() error {
	t := a.use
	a.rows, a.columns = t.lines(panel.Rows, sector), t.lines(panel.Columns, sector)
	// A second heading among the rows has no numbers, and no column or supply either.
	a.rows = slices.DeleteFunc(a.rows, func(k int) bool {
		has := func(o panel.Line) bool { return sectorKey(o.Code) == sectorKey(t.Rows[k].Code) }
		return norm(t.Values[k]) == 0 && len(a.rows) != len(a.columns) && !slices.ContainsFunc(t.Columns, has) && (a.supply == nil || !slices.ContainsFunc(a.supply.Rows, has))
	})
	for _, k := range a.rows {
		a.Products = append(a.Products, labelOf(t.Rows[k]))
	}
	if a.supply == nil { // each product is its own industry
		var err error
		if a.columns, err = t.matchAll(panel.Columns, sector, a.Products, "its rows"); err != nil {
			return err
		}
		if at := slices.Index(a.columns, -1); at >= 0 {
			return unplacedLines(t, "without a supply table every product needs a column, and these rows have none", a.unmatched(a.columns))
		}
	}
	for _, k := range a.columns {
		a.Industries = append(a.Industries, labelOf(t.Columns[k]))
	}
	kinds := map[role]Kind{households: Household, government: Government, investment: Investment, stocks: Stocks, residual: Stocks, exports: World}
	for _, k := range t.lines(panel.Columns, finalRoles()...) {
		a.Final, a.columns = append(a.Final, Account{labelOf(t.Columns[k]), kinds[t.roles[panel.Columns][k]]}), append(a.columns, k)
	}
	for _, k := range t.lines(panel.Rows, labour, capital, land, valueAdded, residual) {
		kind := map[role]Kind{labour: Labour, capital: Capital, land: Land, valueAdded: ValueAdded, residual: Capital}[t.roles[panel.Rows][k]]
		a.Factors = append(a.Factors, Account{labelOf(t.Rows[k]), kind})
	}
	if len(a.Products) == 0 || len(a.Factors) == 0 {
		return unplacedLines(t, "the table needs products and value added", []string{fmt.Sprintf("found %d and %d such rows", len(a.Products), len(a.Factors))})
	}
	a.Allocate()
	return nil
}

func (a *assembler) unmatched(columns []int) []string {
	var labels []string
	for p, k := range columns {
		if k < 0 {
			labels = append(labels, a.use.label(panel.Rows, a.rows[p]))
		}
	}
	return labels
}

// matchAll returns the table's line, or -1, for each label: by code, by name or,
// if the counts agree and nothing else does, by position. It is an error if a line
// with numbers is left over.
func (t *table) matchAll(s panel.Side, r role, labels []Label, of string) ([]int, error) {
	lines, byKey := t.lines(s, r), map[string]int{}
	for _, k := range slices.Backward(lines) {
		byKey["name "+sheet.Key(t.Lines(s)[k].Name)], byKey[sectorKey(t.Lines(s)[k].Code)] = k, k
	}
	found, taken := slices.Repeat([]int{-1}, len(labels)), map[int]bool{}
	for _, key := range []func(Label) string{func(l Label) string { return sectorKey(l.Code) }, func(l Label) string { return "name " + sheet.Key(cmp.Or(l.Name, l.Code)) }} {
		for i, label := range labels {
			if k, ok := byKey[key(label)]; ok && found[i] < 0 && !taken[k] {
				found[i], taken[k] = k, true
			}
		}
	}
	inOrder := len(lines) == len(labels)
	for i := 0; inOrder && i < len(found); i++ {
		inOrder = found[i] < 0 || found[i] == lines[i]
	}
	if inOrder {
		if len(taken) < len(lines) {
			t.Notes = append(slices.Clone(t.Notes), audit.Note{Severity: audit.Warning, Code: "matched-by-position", Where: t.Where(),
				Message: fmt.Sprintf("%d %ss do not have the labels of %s, and were matched with them by position", len(lines)-len(taken), s, of)})
		}
		return lines, nil
	}
	var strays []string
	for _, k := range lines {
		if !taken[k] && norm(t.vector(s, k, t.lines(s.Other(), append(finalRoles(), sector, imports)...))) > 0 {
			strays = append(strays, t.label(s, k))
		}
	}
	if strays != nil {
		return nil, unplacedLines(t, "these "+s.String()+"s are not among the sectors of "+of, strays)
	}
	return found, nil
}

// block copies the cells at some rows and columns of a table; -1 stands for a line of zeros.
func (t *table) block(rows, columns []int) gtap.Matrix {
	m := gtap.NewMatrix(len(rows), len(columns))
	for i, r := range rows {
		for j, c := range columns {
			if r >= 0 && c >= 0 {
				m[i][j] = t.Values[r][c]
			}
		}
	}
	return m
}

// total adds up the lines of a role at some lines of the other side. A line of
// subsidies that is printed as positive counts as negative.
func (t *table) total(s panel.Side, r role, across []int) []float64 {
	sum := make([]float64, len(across))
	for _, k := range t.lines(s, r) {
		v := t.vector(s, k, across)
		sign, name := 1.0, sheet.Words(t.Lines(s)[k].Name)
		if strings.Contains(name, "subsid") && !strings.Contains(name, "tax") && gtap.Sum(v) > 0 {
			sign = -1
		}
		gtap.Matrix{sum}.Add(sign, gtap.Matrix{v})
	}
	return sum
}

func (a *assembler) readUses() error {
	a.Use.Add(1, a.use.block(a.rows, a.columns))
	a.UserTax, a.UnnamedImports = a.use.total(panel.Rows, productTax, a.columns), a.use.total(panel.Rows, otherImports, a.columns)
	if a.use.has(panel.Rows, productTax) {
		a.Reported |= SalesTax | ExportTax
	}
	for _, k := range a.use.lines(panel.Columns, residual) {
		v := gtap.Sum(a.use.vector(panel.Columns, k, a.rows))
		a.notes.Addf(audit.Info, "residual", a.use.Where(), "the statistical residual of %s counts as a change in stocks", audit.Number(v)).Sized(v)
	}
	return nil
}

func (a *assembler) readSupply() error {
	t := a.supply
	if t == nil {
		return nil
	}
	rows, err := t.matchAll(panel.Rows, sector, a.Products, "the use table")
	if err != nil {
		return err
	}
	columns, err := t.matchAll(panel.Columns, sector, a.Industries, "the use table")
	if err != nil {
		return err
	}
	a.Make, a.Imports = t.block(rows, columns), t.total(panel.Columns, imports, rows)
	gtap.Matrix{a.Imports}.Add(1, gtap.Matrix{t.total(panel.Columns, cifFob, rows)})
	if a.use.atBasicPrices() {
		return nil
	}
	a.Inside.SalesTax, a.Inside.Tariff = t.total(panel.Columns, productTax, rows), t.total(panel.Columns, tariff, rows)
	if t.has(panel.Columns, tariff) {
		a.Reported |= Tariff
	}
	for _, k := range t.lines(panel.Columns, margin) {
		if !a.addMargins(t.vector(panel.Columns, k, rows)) {
			return unplacedLines(t, "a column of margins must be negative for the services that supply them, and this one is not", []string{t.label(panel.Columns, k)})
		}
	}
	return nil
}

// addMargins reads a column that is positive for the products that bear a margin, and negative for those that supply it.
func (a *assembler) addMargins(column []float64) bool {
	if a.Inside.Margins == nil {
		a.Inside.Margins = gtap.NewMatrix(len(column), len(column))
	}
	supplied := (norm(column) - gtap.Sum(column)) / 2
	for m, supply := range column {
		for p := 0; supply < 0 && p < len(column); p++ {
			a.Inside.Margins[m][p] -= max(column[p], 0) * supply / supplied
		}
	}
	return supplied > 0
}

func (a *assembler) readFactors() {
	t, industries := a.use, a.columns[:len(a.Industries)]
	a.FactorPay = t.block(t.lines(panel.Rows, labour, capital, land, valueAdded, residual), industries)
	if a.OutputTax = t.total(panel.Rows, productionTax, industries); t.has(panel.Rows, productionTax) {
		a.Reported |= ActivityTax
	}
	// Where value added stands beside some of its parts, it counts for the rest.
	at := slices.IndexFunc(a.Factors, func(f Account) bool { return f.Kind == ValueAdded })
	for i := 0; at >= 0 && i < len(industries); i++ {
		a.FactorPay[at][i] -= a.FactorPay.ColumnSum(i) - a.FactorPay[at][i] + a.OutputTax[i]
	}
	if at >= 0 && t.has(panel.Rows, labour) {
		a.Factors[at].Kind = Capital
	}
}

// readOutput gives a symmetric table its diagonal make matrix.
func (a *assembler) readOutput() {
	stated := a.use.total(panel.Rows, output, a.columns)
	for i := range a.Industries {
		if a.Make[i][i] = stated[i]; !a.use.has(panel.Rows, output) {
			a.Make[i][i] = a.Costs(i)
		}
	}
}
