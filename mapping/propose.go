package mapping

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/samgraft/samgraft/ingest"
	"github.com/samgraft/samgraft/ingest/sheet"
)

// Proposal is a draft of one product's lines in a map.
type Proposal struct {
	// Source and Name are the product's code and name.
	Source, Name string
	// Targets is empty if nothing suggests any.
	Targets []string
	// Sure says that a built-in list knows the code. Anything else needs checking.
	Sure bool
	// Why names the list or the words that gave the targets.
	Why string
}

// Propose drafts a map of the products that are not idle: by a built-in list
// where Builtin would use one, and else by the words in their names. The targets
// are among the 57 sectors if the base's are, and else among the 65.
func Propose(a *ingest.Accounts, base *BaseSectors) []Proposal {
	to := targetClassification(base)
	m, _, err := partialMap(a, base)
	if err != nil { // no list can be trusted, which leaves the words
		m = &Map{}
	}
	listed := map[string][]string{}
	for _, l := range m.Links {
		listed[l.Source] = append(listed[l.Source], l.Target)
	}
	particular, general := parseKeywords(particularWords), parseKeywords(generalWords)
	var proposals []Proposal
	for p, product := range a.Products {
		if a.Idle(p) {
			continue
		}
		draft := Proposal{Source: product.Code, Name: product.Name, Why: "no word of its name is known"}
		if targets := listed[product.Code]; targets != nil {
			if draft.Targets, draft.Sure, draft.Why = targets, true, m.Origin; m.Classification != 0 {
				draft.Targets = translate(targets, m.Classification, to)
			}
		} else if found := firstMatch(product, particular, general); found != nil {
			var words []string
			for _, k := range found {
				draft.Targets, words = append(draft.Targets, inClassification(k.targets, to)...), append(words, strings.Join(k.words, " "))
			}
			draft.Targets, draft.Why = inOrder(draft.Targets, to), "its words: "+joined(words)
		}
		proposals = append(proposals, draft)
	}
	return proposals
}

// keyword is a word or phrase that suggests sectors. A word that ends in * is a stem.
type keyword struct{ words, targets []string }

// parseKeywords returns the longest phrases first, so that "sugar cane" is not also "sugar".
func parseKeywords(table string) []keyword {
	var keywords []keyword
	for line := range strings.Lines(table) {
		targets, phrases, _ := strings.Cut(line, ":")
		for phrase := range strings.SplitSeq(phrases, ",") {
			keywords = append(keywords, keyword{strings.Fields(phrase), strings.Fields(targets)})
		}
	}
	slices.SortStableFunc(keywords, func(a, b keyword) int { return len(b.words) - len(a.words) })
	return keywords
}

// firstMatch tries each table in turn, on the name before the code.
func firstMatch(label ingest.Label, tables ...[]keyword) []keyword {
	for _, table := range tables {
		for _, text := range []string{label.Name, label.Code} {
			if found := match(plainWords(text), table); found != nil {
				return found
			}
		}
	}
	return nil
}

// plainWords returns words without accents or links, up to one that says what is left out.
func plainWords(text string) []string {
	words := strings.Fields(sheet.Words(strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return r
	}, norm.NFD.String(text))))
	if at := slices.IndexFunc(words, func(w string) bool { return slices.Contains(strings.Fields(exceptWords), w) }); at >= 0 {
		words = words[:at]
	}
	return slices.DeleteFunc(words, func(w string) bool { return slices.Contains(strings.Fields(linkWords), w) })
}

// match returns the keywords in some words, each as the text spells it. It uses the words up.
func match(words []string, keywords []keyword) []keyword {
	same := func(word, key string) bool {
		if stem, ok := strings.CutSuffix(key, "*"); ok {
			return strings.HasPrefix(word, stem)
		}
		return word == key || word == key+"s" || word == key+"es"
	}
	var found []keyword
	for _, k := range keywords {
		for at := 0; at+len(k.words) <= len(words); at++ {
			if run := words[at : at+len(k.words)]; slices.EqualFunc(run, k.words, same) {
				found = append(found, keyword{slices.Clone(run), k.targets})
				clear(run)
			}
		}
	}
	return found
}
