package mapping

import (
	"slices"
	"strings"

	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/ingest/sheet"
)

// CodeLists returns the names of the built-in lists of codes, for Accounts.CodeList.
// The name cpc serves where the codes mean the same in both versions, or fit only one.
func CodeLists() []string {
	return strings.Fields("gtap nexus isic3 isic4 nace1 nace2 cpc cpc1 cpc2 bea")
}

// listAliases are the other names of each list, without spaces, points or words such as "rev".
const listAliases = `gtap gtap57 gtap65 gsc2 gsc3;nexus ifpri;isic3 isic31;nace1 nace11 cpa2002 cpa1996 sic2003
nace2 nace cpa cpa2008 cpa21 sic2007 eurostat;cpc1 cpc10 cpc11;cpc2 cpc20 cpc21;bea beasummary`

// listNamed returns the list that a name or alias stands for, and "" for no name.
func listNamed(name string) (string, error) {
	key := strings.NewReplacer(" ", "", "revision", "", "rev", "", "version", "", "ver", "").Replace(sheet.Words(name))
	if name == "" || slices.Contains(CodeLists(), key) {
		return key, nil
	}
	for list, aliases := range parseLinks(listAliases) {
		if slices.Contains(aliases, key) {
			return list, nil
		}
	}
	return "", audit.Usagef("--classification", "%q is not a built-in list of codes", name).Advise(audit.Choices(name, CodeLists()))
}
