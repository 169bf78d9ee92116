// Package mapping links classifications: a source's sectors to GTAP's standard
// sectors, and those to the sectors of a base, which are usually aggregates.
package mapping
