// Package gtap holds the GTAP Data Base: its sets, flows and identities, and
// the v6.2 and v7 file layouts.
//
// A Base keeps one form without redundancy, in float64 and USD million. Totals,
// saving and the tax headers are derived when it is written. A Base is a value
// by convention: a stage returns a new one, which may share what did not change.
package gtap
