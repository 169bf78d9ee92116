package ingest

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/ingest/panel"
	"github.com/samgraft/samgraft/ingest/sheet"
)

// TableKind says which table of a set one is.
type TableKind string

// The kinds of table that a recipe can name.
const (
	SAMTable      TableKind = "sam"
	TotalTable    TableKind = "use"          // use or input-output, of both origins or with an import block
	DomesticTable TableKind = "domestic-use" // the same, of domestic products alone
	ImportTable   TableKind = "import-use"
	SupplyTable   TableKind = "supply" // product × industry
	MakeTable     TableKind = "make"   // industry × product
)

var (
	symmetricTitle = regexp.MustCompile(`symmetric|input output|\biot?\b|product (x|by) product|industry (x|by) industry`)
	useTitle       = regexp.MustCompile(`\buse table|\bthe use of\b`)
	importTitle    = regexp.MustCompile(`\bimport(s|ed)?\b`)
	makeTitle      = regexp.MustCompile(`\bmake\b|industries commodities`)
	supplyTitle    = regexp.MustCompile(`\bsupply\b`)
)

func (t *table) titled(pattern *regexp.Regexp) bool { return pattern.MatchString(sheet.Words(t.Title)) }

// kind tells what a table is from its rows and columns, and its title. It is "" for a table of no use.
func (t *table) kind() TableKind {
	uses, factors := t.has(panel.Columns, households, investment), t.has(panel.Rows, labour, capital, valueAdded)
	filled := func(roles ...role) bool {
		return slices.ContainsFunc(t.lines(panel.Rows, roles...), func(k int) bool { return norm(t.Values[k]) > 0 })
	}
	switch {
	case t.is != "":
		return t.is
	case !t.has(panel.Rows, sector) || !t.has(panel.Columns, sector):
		return ""
	case uses && factors && filled(labour, capital, valueAdded):
		if !filled(importedSector) && (t.importsByUser() || strings.Contains(sheet.Words(t.Title), "domestic") && !filled(imports) && !t.has(panel.Columns, imports)) {
			return DomesticTable
		}
		return TotalTable
	case uses && t.titled(importTitle):
		return ImportTable
	case uses && t.Coded && strings.Contains(t.Title, "domestic"):
		return DomesticTable
	case !uses && t.titled(makeTitle):
		return MakeTable
	case !uses && (t.titled(supplyTitle) || t.has(panel.Columns, imports) && !factors):
		return SupplyTable
	}
	return ""
}

// importsByUser reports whether the row of imports is what each user imports,
// and not the imports of each column's product.
func (t *table) importsByUser() bool {
	rows := t.lines(panel.Rows, imports)
	if rows == nil || t.is != "" {
		return rows != nil && t.is == DomesticTable
	}
	final := t.lines(panel.Columns, households, government, investment)
	return slices.ContainsFunc(rows, func(k int) bool { return norm(t.vector(panel.Rows, k, final)) > 0 })
}

// atBasicPrices reports whether a use table shows taxes on products apart.
func (t *table) atBasicPrices() bool {
	users := t.lines(panel.Columns, append(finalRoles(), sector)...)
	return slices.ContainsFunc(t.lines(panel.Rows, productTax), func(k int) bool { return norm(t.vector(panel.Rows, k, users)) > 0 }) ||
		t.kind() != TotalTable || strings.Contains(sheet.Words(t.Title), "at basic prices")
}

const withHint = "name the file that has it with --with"

// set is the tables that together make the accounts. Any may be nil, but not both of the first two.
type set struct{ total, domestic, imports, supply *table }

func (s set) main() *table {
	if s.total != nil && (s.domestic == nil || s.imports == nil || !s.domestic.has(panel.Rows, labour, capital, valueAdded)) {
		return s.total
	}
	return s.domestic
}

func (s set) tables() []*table {
	return slices.DeleteFunc([]*table{s.total, s.domestic, s.imports, s.supply}, func(t *table) bool { return t == nil })
}

// chooseSet picks the tables to read: symmetric ones before supply and use, and
// those at basic prices before those at purchasers'.
func chooseSet(where string, all []*table) (set, error) {
	all = slices.DeleteFunc(slices.Clone(all), func(t *table) bool { return t.kind() == "" })
	if years := distinct(all, func(t *table) string { return t.Year }); len(years) > 1 {
		return set{}, audit.Usagef(where, "there are tables for several years: %s", strings.Join(years, ", ")).Advise("choose one with --year")
	}
	of := func(keep func(*table) bool, kinds ...TableKind) []*table {
		return slices.DeleteFunc(slices.Clone(all), func(t *table) bool { return !slices.Contains(kinds, t.kind()) || !keep(t) })
	}
	supplies := of(func(*table) bool { return true }, SupplyTable, MakeTable)
	symmetric := func(t *table) bool {
		return t.titled(symmetricTitle) && !t.titled(useTitle) && (t.is == "" || len(supplies) == 0)
	}
	keep := symmetric
	if len(of(symmetric, TotalTable, DomesticTable)) > 0 {
		supplies = nil
	} else if keep = (*table).atBasicPrices; len(supplies) == 0 || len(of(keep, TotalTable, DomesticTable)) == 0 {
		keep = func(*table) bool { return true }
	}
	var s set
	for k, candidates := range [][]*table{of(keep, TotalTable), of(keep, DomesticTable), of(keep, ImportTable), supplies} {
		if len(candidates) > 1 {
			return set{}, audit.Usagef(where, "several tables could be the one to read: %s", titles(candidates)).Advise("choose with --sheet, or with --table and some words of each title")
		} else if len(candidates) == 1 {
			*[]**table{&s.total, &s.domestic, &s.imports, &s.supply}[k] = candidates[0]
		}
	}
	switch {
	case s.total == nil && s.domestic == nil && len(all) > 0:
		return set{}, audit.Usagef(where, "there is no use table with value added, only: %s", titles(all)).Advise(withHint)
	case s.total == nil && s.domestic == nil:
		return set{}, nil
	case s.supply == nil && s.main().titled(useTitle) && !s.main().titled(symmetricTitle) && s.main().is == "":
		return set{}, audit.Usagef(where, "%s is a use table, and needs its supply or make table", titles(s.tables()[:1])).Advise(withHint)
	}
	return s, nil
}

func distinct(tables []*table, key func(*table) string) []string {
	var keys []string
	for _, t := range tables {
		if k := key(t); k != "" && !slices.Contains(keys, k) {
			keys = append(keys, k)
		}
	}
	return keys
}

func titles(tables []*table) string {
	return audit.List(distinct(tables, func(t *table) string {
		const longest = 110
		title := []rune(t.Title)
		return strings.TrimSpace(strconv.Quote(string(title[:min(len(title), longest)])) + " " + t.Range)
	}))
}
