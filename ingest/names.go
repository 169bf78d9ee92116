package ingest

import (
	"regexp"
	"strings"

	"github.com/samgraft/samgraft/ingest/sheet"
)

// namePattern is a kind of account and the words that suggest it.
type namePattern struct {
	kind    Kind
	pattern *regexp.Regexp
}

func named(kind Kind, pattern string) namePattern {
	return namePattern{kind, regexp.MustCompile(pattern)}
}

// productionMarks are prefixes, suffixes and group labels. They come before
// other names, because "Activities - Land transport" is no factor.
var productionMarks = []namePattern{
	named(Activity, `^(act|activity|activities|industry|industries) |^(act|activity|activities|j)$| (production|activity)$`),
	named(Commodity, `^(com|commodity|commodities) |^(com|commodity|commodities|products?|goods)$| (commodity|home consumed)$`),
}

// accountNames are the conventions of IFPRI, UNU-WIDER, PEP, the JRC and the
// textbooks, and plain English. The first that fits a label holds.
var accountNames = []namePattern{
	named(Tariff, `^(mtax|tmm|mtx|imptax|trf|tm|tar)\b|tariff|customs|imports? (tax|dut)|tax(es)? (on )?imports?`),
	named(ExportTax, `^(etax|tee|etx|exptax|te)\b|exports? (tax|dut|subsid)|tax(es)? (on )?exports?`),
	named(SalesTax, `^(stax|tss[dm]|stx|saltax|vtax|vat|ti|tq)\b|excise|(sales|product|commodity|value added) tax|tax(es)? (on )?(sales|products|commodities)`),
	named(ActivityTax, `^(atax|ptax|prodtax)\b|(activity|production|output) (tax|subsid)|tax(es)? (on )?(activit|production)`),
	named(FactorTax, `^(ftax|facttax|factax)\b|payroll|(factor|labou?r|capital|land) tax|tax(es)? (on )?(factors?|labou?r)`),
	named(DirectTax, `^(dtax|dirtax|ytax|td)\b|\b(direct|income|corporate) tax|tax(es)? (on )?(direct|income)`),
	named(AnyTax, `^(idt|indtax|itax)\b|\btax(es)?\b|\bsubsid(y|ies)\b`),
	named(ExportMargin, `^(export (margins?|transaction)|(margins?|transaction costs?) (on )?exports?)`),
	named(Margin, `^(trc|ttm)\b|\bmargins?\b|transaction costs?`),
	named(Stocks, `^(dstk|vstk|dstoc)\b|\b(stocks?|inventor(y|ies))\b`),
	named(Investment, `^(s i|i s|si|inv|gin|gfcf)\b|\b(savings?|investments?|accumulation|capital (account|formation))\b`),
	named(Household, `^(hhd?|hoh|hou)([^a-z]|$)|^hhd|\b(households?|npish)\b`),
	named(Labour, `^f? ?lab([^a-z]|$)|^flab|^l$|\b(labou?r|wages|compensation of employees|(un|semi)?skilled)\b`),
	named(Land, `^f ?la?nd|^lnd\b|\bland\b`),
	named(Resources, `^(fres|fnat|natres)|natural resources?`),
	named(Capital, `^f? ?cap([^a-z]|$)|^fcap|^fliv|^(k|gos)$|\b(capital|operating surplus|mixed income|livestock factor)\b`),
	named(ValueAdded, `^(fac|factors?|va|value added)$`),
	named(Enterprise, `^(ent|enter|firms?)\b|\b(enterprises?|corporations?|companies)\b`),
	named(Government, `^(gov|govt|gvt|gre)\b|\bgovernment\b`),
	named(World, `^(row|ext|rdm|imports?|exports?)$|^row |\b(rest of (the )?world|foreign|abroad)\b`),
}

func firstMatch(patterns []namePattern, labels []string) Kind {
	for _, label := range labels {
		label = sheet.Words(label)
		for _, p := range patterns {
			if p.pattern.MatchString(label) {
				return p.kind
			}
		}
	}
	return unknown
}

// suggested returns the kind that an account's labels suggest.
func (m marks) suggested() Kind {
	labels := append([]string{m.stem}, m.tags...)
	kind, mark := firstMatch(accountNames, labels), firstMatch(productionMarks, labels)
	// "Taxes on production" is no activity, nor is a margin among the commodities one of them.
	if mark == unknown || firstMatch(accountNames, labels[:1]).Is(Taxes|margins) {
		return kind
	}
	return mark
}

// bare returns a code without the letter that marks an activity, a commodity or
// an export account, so that the accounts of one sector can be paired.
func bare(code string) string {
	code = sheet.Words(code)
	if len(code) > 2 && strings.ContainsRune("acex", rune(code[0])) {
		return strings.TrimSpace(code[1:])
	}
	return code
}
