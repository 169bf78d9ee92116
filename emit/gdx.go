package emit

import (
	"io"
	"strconv"

	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/gtap/gdx"
	"github.com/samgraft/samgraft/ingest"
)

const samDescription = "Social accounting matrix: the column pays the row"

// WriteGDX writes the SAM under GTAP's names for it, in full precision and with whole account names.
func (s *SAM) WriteGDX(w io.Writer) error {
	name, _, set := s.headerNames()
	var f gdx.File
	accounts := f.AddSet(set, "Accounts of the SAM", s.names, nil).Keys
	regions := f.AddSet("REG", "Regions", s.base.Regions.Pick(s.regions), nil).Keys
	if err := checkLabels(f.Labels); err != nil {
		return err
	}
	p := &gdx.Symbol{Name: name, Text: samDescription, Kind: gdx.Parameter, Rank: 3, Domain: []string{set, set, "REG"}}
	b := s.newBuilder()
	for k, r := range s.regions {
		for _, c := range b.region(r) {
			if c.value != 0 {
				p.Add(c.value, accounts[c.row], accounts[c.column], regions[k])
			}
		}
	}
	f.Symbols = append(f.Symbols, p)
	return f.Encode(w)
}

// WriteNationalGDX writes a set AC of the accounts, with their descriptions, a parameter
// SAM(AC,AC) with every digit, and the accounts' other headings.
func WriteNationalGDX(w io.Writer, s *ingest.SAM) error {
	accounts := s.Accounts
	codes, descriptions := make([]string, len(accounts)), make([]string, len(accounts))
	for k, a := range accounts {
		codes[k], descriptions[k] = a.Code, a.Name
	}
	if err := checkLabels(codes); err != nil {
		return err
	}
	var f gdx.File
	keys := f.AddSet("AC", "Accounts of the SAM", codes, descriptions).Keys
	p := &gdx.Symbol{Name: "SAM", Text: samDescription, Kind: gdx.Parameter, Rank: 2, Domain: []string{"AC", "AC"}}
	for i, row := range s.Cells {
		for j, v := range row {
			if v != 0 {
				p.Add(v, keys[i], keys[j])
			}
		}
	}
	headings := &gdx.Symbol{Name: ingest.HeadingsSet, Text: "Labels of the source that tell what each account is", Kind: gdx.Set, Rank: 2, Domain: []string{"AC", gdx.Universe}}
	for i, account := range keys {
		for k, heading := range s.Headings(i) {
			headings.Add(f.AddText(heading), account, f.Intern(strconv.Itoa(k + 1))[0])
		}
	}
	f.Symbols = append(f.Symbols, p, headings)
	return f.Encode(w)
}

// checkLabels refuses rather than shortens, because a GAMS model refers to accounts by name.
func checkLabels(labels []string) error {
	var seen gdx.File
	for k, label := range labels {
		if !gdx.IsLabel(label) || int(seen.Intern(label)[0]) != k {
			return audit.Usagef("account "+label, "GAMS takes only labels that are unique and have up to 63 bytes, no line break and at most one kind of quote").
				Advise("give the account a short code in the source, or write .csv or .xlsx")
		}
	}
	return nil
}
