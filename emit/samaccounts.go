package emit

import (
	"strconv"
	"strings"

	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/gtap/har"
)

// accounts are the rows and columns of the global SAM, in GTAP's order. Each
// field is the position of an account, or of the first of a block.
type accounts struct {
	// names are whole, and labels cut to what a HAR file holds.
	names, labels []string

	imported, domestic, activity, factor         int
	tariff, exportTax                            int
	importedTax, domesticTax, factorTax          int
	freight, pool, partner                       int
	outputTax, incomeTax                         int
	regional, households, government, investment int
	// These two are there only for a MyGTAP base, which has no regional household.
	depreciation, foreign int
}

// set is the members of a block of accounts, and the letter by which GTAP numbers them.
type set struct {
	letter  string
	members []string
}

func newAccounts(b *gtap.Base, mergePartners bool) *accounts {
	a := &accounts{}
	commodities, activities := set{"C", b.Commodities}, set{"A", b.Activities}
	factors, partners, margins := set{"E", b.Factors}, set{"R", b.Regions}, set{"M", b.Commodities.Pick(b.Margins)}
	factorTax := "tfe_"
	if b.Layout == gtap.V6 {
		commodities.letter, activities.letter, factorTax = "T", "T", "tf_"
	}
	if mergePartners {
		partners.members = []string{"world"}
	}
	a.imported, a.domestic = a.block("m_", commodities, ""), a.block("d_", commodities, "")
	a.activity, a.factor = a.block("a_", activities, ""), a.block("", factors, "")
	a.tariff, a.exportTax = a.block("tmm_", partners, ""), a.block("tee_", partners, "")
	a.importedTax, a.domesticTax = a.block("tssm_", commodities, ""), a.block("tssd_", commodities, "")
	a.factorTax = a.block(factorTax, factors, "")
	a.freight = len(a.names)
	a.freightBlock(margins, partners)
	a.pool, a.partner = a.block("", margins, "_pvst"), a.block("ww_", partners, "")
	switch {
	case b.Institutions != nil:
		a.households = a.block("h_", set{"H", b.Institutions.Households}, "")
		a.outputTax, a.incomeTax = a.single("PRODTAX"), a.single("DIRTAX")
		a.government, a.foreign = a.single("GOVT"), a.block("", set{members: []string{"REMIT", "FINCOME", "AID"}}, "")
		a.depreciation, a.investment = a.single("DEPREC"), a.single("CGDS")
	case b.Layout == gtap.V7:
		a.outputTax, a.incomeTax = a.block("tprd_", commodities, ""), a.block("tinc_", activities, "")
		a.regional, a.households = a.single("REGHOUS"), a.single("PRIV")
		a.government, a.investment = a.single("GOVT"), a.single("SAVINV")
	default:
		a.regional, a.households = a.single("REGHOUS"), a.single("PRIV")
		a.outputTax, a.incomeTax = a.single("PRODTAX"), a.single("DIRTAX")
		a.government, a.investment = a.single("GOVT"), a.single("CGDS")
	}
	makeUnique(a.names, false)
	makeUnique(a.labels, true)
	return a
}

func (a *accounts) single(name string) int { return a.block("", set{members: []string{name}}, "") }

func (a *accounts) block(prefix string, s set, suffix string) int {
	first := len(a.names)
	for k, label := range s.fit(har.NameLength - len(prefix) - len(suffix)) {
		a.names, a.labels = append(a.names, prefix+s.members[k]+suffix), append(a.labels, prefix+label+suffix)
	}
	return first
}

func (a *accounts) freightBlock(margins, partners set) {
	room := har.NameLength - 1
	marginRoom := max(room-partners.longest(), min(margins.longest(), har.NameLength/2))
	for m, margin := range margins.fit(marginRoom) {
		for r, partner := range partners.fit(room - min(marginRoom, margins.longest())) {
			a.names, a.labels = append(a.names, margins.members[m]+"_"+partners.members[r]), append(a.labels, margin+"_"+partner)
		}
	}
}

func (s set) longest() int {
	longest := 0
	for _, name := range s.members {
		longest = max(longest, len([]rune(name)))
	}
	return longest
}

// fit returns the members as they are if all fit the room, or else numbered and cut, as GTAP does.
func (s set) fit(room int) []string {
	if s.longest() <= room {
		return s.members
	}
	labels := make([]string, len(s.members))
	for k, name := range s.members {
		labels[k] = cut(s.letter+strconv.Itoa(k+1)+name, room)
	}
	return labels
}

func cut(text string, length int) string {
	runes := []rune(text)
	return string(runes[:min(len(runes), length)])
}

// makeUnique ends a name that is already taken with its position.
func makeUnique(names []string, short bool) {
	seen := map[string]bool{}
	for k, name := range names {
		if seen[strings.ToLower(name)] {
			suffix := "@" + strconv.Itoa(k+1)
			if short {
				name = cut(name, har.NameLength-len(suffix))
			}
			names[k] = name + suffix
		}
		seen[strings.ToLower(names[k])] = true
	}
}
