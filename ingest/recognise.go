package ingest

import (
	"math"
	"strings"

	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/ingest/sheet"
)

// links are the kinds that an account pays and is paid by, itself left out.
type links struct{ pays, paidBy Kind }

// recogniser gives each account of a SAM a kind. Names suggest kinds, payments
// fill in the rest, and a name that the payments contradict is dropped.
type recogniser struct {
	*SAM
	given     []Kind // by the user
	suggested []Kind // by the labels
	links     []links
	// twoAccounts is set where sectors have an activity and a commodity each.
	twoAccounts bool
}

func (s *SAM) recognise(given []Kind) (audit.Notes, error) {
	r := recogniser{SAM: s, given: given, suggested: make([]Kind, len(s.Accounts))}
	for i, m := range s.marks {
		r.suggested[i] = m.suggested()
	}
	r.usePrefixes()
	var notes audit.Notes
	if r.reset(); r.Flow(Labour, Household) == 0 && r.Flow(Household, Labour) > 0 {
		s.transpose()
		notes.Addf(audit.Warning, "transposed", s.Source, "households pay labour in this matrix, so it was read with the rows paying the columns")
	}
	for again := true; again; again = r.dropContradicted(r.contradictedByRole) {
		r.reset()
		// False factors go first, since the other tests rest on the true ones.
		for _, contradicted := range []func(int) bool{r.falseFactor, r.contradictedByFactors} {
			if r.dropContradicted(contradicted) {
				r.reset()
			}
		}
		r.infer()
	}
	r.refine()
	return notes, r.report(&notes)
}

// usePrefixes takes a and c before a code for activity and commodity, in a SAM
// where such codes come in pairs.
func (r *recogniser) usePrefixes() {
	letter := func(i int) string {
		if code := sheet.Words(r.marks[i].stem); len(code) > 1 && r.suggested[i].Is(unknown|industries|products) {
			return code[:1]
		}
		return ""
	}
	stems, marked, pairs := map[string]bool{}, 0, 0
	for i, m := range r.marks {
		if letter(i) == "a" {
			stems[bare(m.stem)] = true
			marked++
		}
	}
	for i, m := range r.marks {
		if letter(i) == "c" && stems[bare(m.stem)] {
			pairs++
		}
	}
	for i := range r.marks {
		if pairs > 0 && 4*pairs >= marked && r.suggested[i] == unknown && (letter(i) == "a" || letter(i) == "c") {
			r.suggested[i] = map[string]Kind{"a": Activity, "c": Commodity}[letter(i)]
		}
	}
}

func (r *recogniser) reset() {
	for i := range r.Accounts {
		if r.Accounts[i].Kind = r.given[i]; r.given[i] == unknown {
			r.Accounts[i].Kind = r.suggested[i]
		}
	}
	r.relink()
}

func (r *recogniser) relink() {
	r.links = make([]links, len(r.Accounts))
	r.each(func(i, j int, _ float64) {
		if i != j && r.Accounts[i].Kind != Ignored && r.Accounts[j].Kind != Ignored {
			r.links[j].pays |= r.Accounts[i].Kind
			r.links[i].paidBy |= r.Accounts[j].Kind
		}
	})
}

// share returns how much of an account's payments go to accounts of some kinds.
func (r *recogniser) share(payer int, receivers Kind) float64 {
	part, whole := 0.0, math.SmallestNonzeroFloat64
	for i, a := range r.Accounts {
		if whole += math.Abs(r.Cells[i][payer]); a.Kind.Is(receivers) {
			part += math.Abs(r.Cells[i][payer])
		}
	}
	return part / whole
}

func (r *recogniser) dropContradicted(contradicted func(i int) bool) (dropped bool) {
	for i := range r.Accounts {
		if r.given[i] == unknown && r.suggested[i] != unknown && contradicted(i) {
			r.suggested[i], dropped = unknown, true
		}
	}
	return dropped
}

// falseFactor finds producers with names such as "Land transport", which pay
// factors, and capital accounts, which producers do not pay.
func (r *recogniser) falseFactor(i int) bool {
	l := r.links[i]
	return r.suggested[i].Is(Factors) && (l.pays.Is(Factors) || l.paidBy.Is(Household|Enterprise) && !l.paidBy.Is(unknown|industries))
}

// contradictedByFactors finds producers and products with names such as
// "Government services": they get nothing from factors or taxes.
func (r *recogniser) contradictedByFactors(i int) bool {
	kind, l := r.suggested[i], r.links[i]
	switch {
	case kind.Is(industries | products):
		return l.paidBy.Is(Factors) || kind == Commodity && l.pays.Is(Factors)
	case kind.Is(Factors|World) || l.paidBy.Is(Factors|Taxes):
		return false
	}
	boughtByProducers, rival := false, false
	for j, other := range r.links {
		boughtByProducers = boughtByProducers || r.Cells[i][j] != 0 && other.pays.Is(Factors) && r.Accounts[j].Kind != World
		rival = rival || r.Accounts[j].Kind == kind && other.paidBy.Is(Factors|Taxes)
	}
	return l.pays.Is(Factors) || kind.Is(institutions) && boughtByProducers && rival && !l.pays.Is(Investment)
}

// contradictedByRole finds what the other accounts' kinds show to be misnamed.
func (r *recogniser) contradictedByRole(i int) bool {
	kind, l := r.suggested[i], r.links[i]
	switch {
	case kind == Activity:
		return l.pays != 0 && !l.pays.Is(Factors|products|unknown)
	case kind.Is(Factors):
		return l.pays.Is(production) || l.pays == Government && r.namesake(i, Factors) >= 0
	case kind.Is(margins):
		return l.paidBy.Is(buyers) && !l.paidBy.Is(products)
	case kind.Is(buyers &^ World):
		return r.twoAccounts && r.share(i, Activity) > 0.5 && !l.paidBy.Is(Factors|Taxes)
	}
	return false
}

// namesake returns another account of some kinds with the same stem, or -1.
func (s *SAM) namesake(i int, kinds Kind) int {
	for j, m := range s.marks {
		if j != i && s.Accounts[j].Kind.Is(kinds) && sheet.Key(m.stem) == sheet.Key(s.marks[i].stem) {
			return j
		}
	}
	return -1
}

// refine settles the kinds that depend on all the others.
func (r *recogniser) refine() {
	r.relink()
	for i := range r.Accounts {
		a, l := &r.Accounts[i], r.links[i]
		switch {
		case r.given[i] != unknown:
		case a.Kind == unknown && l == links{}:
			a.Kind = Ignored
		case a.Kind == Activity && !r.twoAccounts:
			a.Kind = Sector
		case a.Kind == Commodity && l.paidBy == World && r.exportedProduct(i) >= 0:
			a.Kind = ExportAccount
		case a.Kind == Margin && sheet.Words(r.marks[i].stem) == "tre":
			a.Kind = ExportMargin
		case a.Kind == AnyTax && r.namesake(i, Factors) >= 0:
			a.Kind = FactorTax
		}
	}
}

// exportedProduct returns the commodity whose exports an account holds, or -1.
func (s *SAM) exportedProduct(i int) int {
	if j := s.namesake(i, Commodity|Sector); j >= 0 {
		return j
	}
	if code := sheet.Words(s.marks[i].stem); !strings.HasPrefix(code, "e") && !strings.HasPrefix(code, "x") {
		return -1
	}
	for j, m := range s.marks {
		if own := bare(s.marks[i].stem); j != i && s.Accounts[j].Kind.Is(Commodity|Sector) &&
			(own == sheet.Words(m.stem) || own == bare(m.stem) && strings.HasPrefix(sheet.Words(m.stem), "c")) {
			return j
		}
	}
	return -1
}

// report notes the kinds that only the payments gave, and refuses those still open.
func (r *recogniser) report(notes *audit.Notes) error {
	var open, inferred []string
	r.inferred = make([]bool, len(r.Accounts))
	for i, a := range r.Accounts {
		switch {
		case a.Kind == unknown:
			open = append(open, a.Code+r.doubt(i))
		case r.given[i] == unknown && r.suggested[i] == unknown && !a.Kind.Is(industries|products|Ignored):
			inferred, r.inferred[i] = append(inferred, a.Code+" as "+a.Kind.String()), true
		}
	}
	if len(open) > 0 {
		return audit.Dataf("unplaced-account", r.Source, "neither name nor payments tell what these accounts are: %s", strings.Join(open, "; ")).
			Advise("give --accounts FILE, a CSV file with the columns account and kind; the kinds are " + strings.Join(kindNames()[1:], ", "))
	}
	if len(inferred) > 0 {
		notes.Addf(audit.Warning, "kinds-inferred", r.Source, "these accounts were placed by their payments alone: %s", strings.Join(inferred, ", ")).
			Advise("if one is wrong, or to confirm them, give --accounts")
	}
	return nil
}
