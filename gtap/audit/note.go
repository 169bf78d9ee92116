// Package audit holds what every stage tells its user: notes on what was
// found or changed, and errors that name a place and a remedy.
package audit

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// Severity ranks a note.
type Severity string

// The severities, worst first.
const (
	Fault   Severity = "error"   // the data cannot be used as it is
	Warning Severity = "warning" // usable, but someone should look
	Info    Severity = "info"    // an adjustment or an assumption
)

// Note is one finding of a check, or one change that a stage made.
type Note struct {
	Severity Severity `json:"severity"`
	// Code names the kind of note for programs. It never changes.
	Code    string `json:"code"`
	Where   string `json:"where"`
	Message string `json:"message"`
	// Amount is the size of the finding or change, in the unit of the data at
	// that point: the file's own in a check, USD million in a graft.
	Amount float64 `json:"amount,omitempty"`
	Remedy string  `json:"remedy,omitempty"`
}

// Sized sets the note's amount, which JSON needs to be finite.
func (n *Note) Sized(amount float64) *Note {
	if !math.IsNaN(amount) && !math.IsInf(amount, 0) {
		n.Amount = amount
	}
	return n
}

// Advise sets what the user can do about the note.
func (n *Note) Advise(remedy string) *Note {
	n.Remedy = remedy
	return n
}

// Notes is a list of notes in the order in which they were made.
type Notes []Note

// Addf appends a note. The result is valid until the next append.
func (ns *Notes) Addf(s Severity, code, where, format string, args ...any) *Note {
	*ns = append(*ns, Note{Severity: s, Code: code, Where: where, Message: fmt.Sprintf(format, args...)})
	return &(*ns)[len(*ns)-1]
}

// Extend appends the notes of another stage.
func (ns *Notes) Extend(more Notes) { *ns = append(*ns, more...) }

// Only returns the notes of one severity.
func (ns Notes) Only(s Severity) Notes {
	return slices.DeleteFunc(slices.Clone(ns), func(n Note) bool { return n.Severity != s })
}

// WorstFirst returns the notes by severity, and within it by size.
func (ns Notes) WorstFirst() Notes {
	order := []Severity{Fault, Warning, Info}
	sorted := append(Notes{}, ns...)
	slices.SortStableFunc(sorted, func(a, b Note) int {
		return cmp.Or(
			cmp.Compare(slices.Index(order, a.Severity), slices.Index(order, b.Severity)),
			cmp.Compare(math.Abs(b.Amount), math.Abs(a.Amount)))
	})
	return sorted
}

// Err turns the faults among the notes into one error, or returns nil.
func (ns Notes) Err() error {
	faults := ns.Only(Fault).WorstFirst()
	if len(faults) == 0 {
		return nil
	}
	first := faults[0]
	what := first.Message
	for i, n := range faults[1:] {
		if i == listLimit {
			what += fmt.Sprintf("\n  and %d more", len(faults)-1-i)
			break
		}
		what += "\n  " + n.Where + ": " + n.Message
	}
	return &Error{Class: BadData, Code: first.Code, Where: first.Where, What: what, Hint: first.Remedy}
}
