package ingest

import (
	"regexp"
	"slices"
	"strings"

	"github.com/samgraft/samgraft/ingest/panel"
	"github.com/samgraft/samgraft/ingest/sheet"
)

// role says what a row or a column of an input-output, supply or use table is.
type role string

const (
	undecided role = ""
	sector    role = "sector"
	ignore    role = "ignore"
	// On either side.
	imports    role = "imports"
	productTax role = "product-tax"
	residual   role = "residual"
	cifFob     role = "cif-fob"
	// Rows.
	importedSector role = "imported-sector"
	labour         role = "labour"
	capital        role = "capital"
	land           role = "land"
	valueAdded     role = "value-added"
	productionTax  role = "production-tax"
	otherImports   role = "other-imports" // bought abroad, with no product named
	visitors       role = "visitors"      // what non-residents buy, within household spending
	output         role = "output"
	// Columns.
	households role = "households"
	government role = "government"
	investment role = "investment"
	stocks     role = "stocks"
	exports    role = "exports"
	margin     role = "margins"
	tariff     role = "tariff"
)

func rolesOf(s panel.Side) []role {
	both := []role{sector, imports, productTax, residual, cifFob, ignore}
	if s == panel.Rows {
		return append(both, importedSector, labour, capital, land, valueAdded, productionTax, otherImports, visitors, output)
	}
	return append(both, households, government, investment, stocks, exports, margin, tariff)
}

// parseRole reads the name of a role, or of the kind of SAM account that is like it.
func parseRole(text string) (role, bool) {
	r := role(strings.ReplaceAll(sheet.Words(text), " ", "-"))
	if slices.Contains(rolesOf(panel.Rows), r) || slices.Contains(rolesOf(panel.Columns), r) {
		return r, true
	}
	kind, _ := parseKind(text)
	r, ok := map[Kind]role{
		Activity: sector, Commodity: sector, Margin: margin, Labour: labour, ValueAdded: valueAdded, Household: households, Government: government,
		Investment: investment, Stocks: stocks, SalesTax: productTax, ActivityTax: productionTax, Tariff: tariff, Ignored: ignore,
	}[kind]
	return r, ok
}

// weight says how a line stands to others of its role.
type weight int

const (
	part weight = iota
	// whole is the total of its role, so that other lines are only "of which".
	whole
	// fallback counts only where no finer line is there.
	fallback
)

// term is an entry of the vocabulary.
type term struct {
	role    role
	weight  weight
	pattern *regexp.Regexp
}

func means(r role, w weight, pattern string) term { return term{r, w, regexp.MustCompile(pattern)} }

// The codes of Eurostat (ESA 95 and 2010), the OECD, WIOD and the BEA, as sheet.Words gives them.
var (
	rowCodes = []term{
		means(ignore, part, `^(cpa total|total|totadj|tot ca|ttl int fnl|ii fob|p2( adj|pp)?|p1[123]|b1g?q|b3g|b2a3n mi|le|p51g?|emp|ts [bp]p|supbp|d11|d12)$`),
		means(labour, whole, `^(d1|labr|v001|v00100|comp)$`),
		means(capital, whole, `^(b2a3g|b2g b3g|b2 3|gops|v003|v00300)$`),
		means(capital, part, `^(b2a3n|b2n b3n|k1|p51c|cfc|nops)$`),
		means(productionTax, whole, `^(d29x39|d29 m d39|d29 d39|otxs|v002|v00200)$`),
		means(productTax, whole, `^(d21x31|d21 m d31|d21 d31|txs int fnl|txsp)$`),
		means(otherImports, part, `^(op res|p33|purr|intttm|txs imp fnl)$`),
		means(visitors, part, `^(op nres|p34|purnr)$`),
		means(cifFob, part, `^(adj p[67]|dp[67]a|exp adj)$`),
		means(imports, whole, `^(p7|imp)$`), means(imports, part, `^p7 `),
		means(valueAdded, fallback, `^(b1g?|valu|va|gva)$`),
		means(output, whole, `^(p1|output|go)$`),
	}
	columnCodes = []term{
		means(ignore, part, `^(total|tu|tfu|tfinu|p3|p3 s1|ts [bp]p|sup[bp]p|go|p1[123]?)$`),
		means(households, part, `^(p3 s1[45]|hfce|npish|dpabr|cons h|cons np|f010|f01000)$`),
		means(government, part, `^(p3 s13|ggfc|cons g|f(06|07|10)c)$`),
		means(investment, part, `^(p51g?|p53|gfcf|f02[senr]|f(06|07|10)[sen])$`),
		means(stocks, part, `^(p52|invnt|inven|f030)$`), means(stocks, fallback, `^(p5m|p52 p53)$`), means(investment, fallback, `^p5$`),
		means(exports, whole, `^p6$`), means(exports, part, `^(p6 |p6[12])|^(expo?|cons nonres|f040)$`),
		means(imports, whole, `^p7$`), means(imports, part, `^p7 |^(impo|f050|mcif)$`),
		means(margin, part, `^(ottm|p118)$`), means(productTax, whole, `^(d21x31|d21 m d31)$`), means(cifFob, part, `^madj$`), means(tariff, part, `^mdty$`),
	}
)

// What English tables call these lines. The patterns are narrow, because sectors
// have names such as "Activities of households" and "Federal government".
var (
	rowNames = []term{
		means(valueAdded, fallback, `^(total )?(gross )?value added( gross)?( at basic prices)?$`),
		means(output, whole, `^(total )?(industry |gross |domestic )?(output|production)( at basic prices)?$`),
		means(imports, whole, `^total imports`),
		means(ignore, part, `^(sub ?)?total|^sum of|\bof which\b|not selected$|^(market|other non market) output|^output for own|^supply at|^gross domestic product|^gdp|^employment( \d.*| persons.*| fte.*)?$|^employed persons|^mixed income gross$|^wages and salaries$`),
		means(cifFob, part, `^(cif|c i f) (fob|f o b)`),
		means(otherImports, part, `purchases abroad|^international transport margins|^(complementary|non ?competi(ng|tive)) imports$`),
		means(visitors, part, `purchases (on|in) the domestic (territory|market)|purchases .*by non residents`),
		means(labour, whole, `^compensation of employees`), means(labour, part, `^(wages|labou?r( compensation| income)?|employers .*contributions)$`),
		means(capital, whole, `^gross operati\w+ surplus.*mixed|^operating surplus and mixed income gross`),
		means(capital, part, `^((gross|net) )?operati\w+ surplus|^(gross |net )?mixed income|^consumption of fixed capital|^(depreciation|capital( income)?)$`),
		means(land, part, `^land( rents?)?$`),
		means(productTax, part, `^(net |less )?(taxes|subsidies)( less subsidies)? on products|^(net )?(product|commodity) taxes|^vat$`),
		means(productionTax, part, `^(other |net |less )*(taxes|subsidies)( less (other )?subsidies)?( on production|$)|^(net )?indirect taxes`),
		means(imports, part, `^(use of )?(competing )?import(s|ed products)( cif| of goods| intra| extra| from|$)`),
		means(residual, part, `^(residual|statistical discrepancy)$`),
	}
	columnNames = []term{
		means(exports, whole, `^total exports`), means(imports, whole, `^total imports`),
		means(ignore, part, `^(sub ?)?total|^sum of|\bof which\b|not selected$|^final (uses?|demand)\b|^final consumption( expenditure)?$|^supply at|^intermediate (use|demand|consumption)$|^(gross )?output\b`),
		means(cifFob, part, `^(cif|c i f) (fob|f o b)`),
		means(stocks, fallback, `inventories and (acq|valuables$)`), means(investment, fallback, `^gross capital formation$`),
		means(investment, part, `fixed capital formation|fixed investment|gross investment in|valuables$|^investment$`),
		means(stocks, part, `^changes? in .*(inventories|stocks)|^(inventories|stocks)$`),
		means(government, part, `consumption.*government|government.*consumption|^(general )?government$|(defense|local) consumption expenditures`),
		means(households, part, `consumption.*(households|non profit|npish)|(household|npish).*consumption|^(personal|private) consumption|^(households?|npish)$|purchases abroad`),
		means(exports, part, `^(re )?exports?\b|purchases .*by non residents`),
		means(tariff, part, `^(import (duties|taxes)|tariffs|customs duties|taxes (and duties )?on imports)`),
		means(imports, part, `^(less )?imports?\b( cif| of| from|$)|^(intra|extra) eu imports`),
		means(margin, part, `^(trade|transport|wholesale|retail)[a-z ]* margins?$|^margins$`),
		means(productTax, part, `^(net |less )?(taxes|subsidies)( less subsidies)? on products|^(net )?(product|commodity) taxes|^vat$`),
		means(residual, part, `^(residual|statistical discrepancy|discrepancy)$`),
	}
)

func lookUp(terms []term, label string) term {
	label = sheet.Words(label)
	for _, t := range terms {
		if t.pattern.MatchString(label) {
			return t
		}
	}
	return term{}
}

// suggest returns what a line's labels say. The name is trusted before the code,
// because published tables have wrong codes; trustCodes is false where the codes
// are a numbering such as P1, P2, P3.
func suggest(s panel.Side, line panel.Line, coded, trustCodes bool) term {
	codes, names := rowCodes, rowNames
	if s == panel.Columns {
		codes, names = columnCodes, columnNames
	}
	var byCode term
	if trustCodes {
		byCode = lookUp(codes, line.Code)
	}
	if coded && line.Code != line.Name || coded && byCode.role != undecided {
		return byCode
	}
	byName := lookUp(names, line.Name)
	switch {
	case byName.role == undecided && byCode.role == undecided && sheet.IsTotal(line.Name):
		return term{role: ignore}
	case byName.role == undecided, byName.role == byCode.role, byName.role == stocks && byCode.role == investment:
		return byCode
	}
	return byName
}
