package ingest

import (
	"math/bits"
	"slices"
	"strings"

	"github.com/samgraft/samgraft/ingest/sheet"
)

// Kind says what an account is. Kinds are bits, so that one value can also
// stand for several.
type Kind uint32

// The kinds of account.
const (
	unknown Kind = 1 << iota

	Activity      // produces, and pays factors
	Commodity     // is bought, and pays activities and the world for its supply
	Sector        // an activity and its commodity in one account
	ExportAccount // the exports of a commodity
	Margin        // trade and transport margins
	ExportMargin  // the same, on exports alone

	Labour
	Capital
	Land
	Resources
	ValueAdded // all factors in one account

	Household
	Enterprise
	Government
	Investment // saving and investment
	Stocks     // changes in stocks
	World      // the rest of the world

	SalesTax
	Tariff
	ExportTax
	ActivityTax
	FactorTax
	DirectTax
	AnyTax // a tax whose kind follows from who pays it

	Ignored // a total or a memo item
)

// Groups of kinds.
const (
	Factors      = Labour | Capital | Land | Resources | ValueAdded
	Taxes        = SalesTax | Tariff | ExportTax | ActivityTax | FactorTax | DirectTax | AnyTax
	industries   = Activity | Sector
	products     = Commodity | Sector | ExportAccount
	margins      = Margin | ExportMargin
	production   = industries | products | margins
	institutions = Household | Enterprise | Government
	buyers       = institutions | Investment | Stocks | World
)

// kindWords has a line for each kind: its name, then what else users call it.
const kindWords = `unknown
activity activities act industry a
commodity commodities com product good c
sector activity-and-commodity activity-commodity both
export-account export-commodity
margin margins trc transaction-costs trade-margin
export-margin tre
labour labor flab lab
capital fcap cap
land flnd
resources natural-resources natural-resource natres resource
value-added va factor factors
household households hhd hh npish
enterprise enterprises ent firm firms
government gov
investment savings saving savings-investment saving-investment s-i inv capital-account
stocks stock inventories dstk stock-change
world row rest-of-world rest-of-the-world foreign
sales-tax stax vat product-tax commodity-tax
tariff tariffs mtax import-tax import-tariff import-duty
export-tax etax
activity-tax atax production-tax output-tax
factor-tax ftax payroll-tax
direct-tax dtax income-tax
tax taxes indirect-tax
ignore ignored total skip`

// Is reports whether k is among the kinds, or shares one with them.
func (k Kind) Is(kinds Kind) bool { return k&kinds != 0 }

// only reports whether k has kinds, and all of them are among the given ones.
func (k Kind) only(kinds Kind) bool { return k != 0 && k&^kinds == 0 }

func (k Kind) String() string {
	names := kindNames()
	if at := bits.TrailingZeros32(uint32(k)); at < len(names) {
		return names[at]
	}
	return names[0]
}

func kindNames() []string {
	var names []string
	for line := range strings.Lines(kindWords) {
		names = append(names, strings.Fields(line)[0])
	}
	return names
}

// parseKind reads the name of a kind, or a word that stands for it.
func parseKind(text string) (Kind, bool) {
	word := strings.ReplaceAll(sheet.Words(text), " ", "-")
	for at, line := range strings.Split(kindWords, "\n") {
		if at > 0 && slices.Contains(strings.Fields(line), word) {
			return 1 << at, true
		}
	}
	return unknown, false
}
