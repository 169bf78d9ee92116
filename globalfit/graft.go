// Package globalfit puts balanced countries into a base, settles their trade
// with their partners, and re-fits every other region.
package globalfit

import (
	"context"

	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/optimize"
)

// Effect is what a re-fit did to one region.
type Effect struct {
	Region string        `json:"region"`
	Before gtap.Totals   `json:"before"`
	After  gtap.Totals   `json:"after"`
	Work   optimize.Work `json:"work"`
}

// Result is a balanced world.
type Result struct {
	Base *gtap.Base
	// Effects are for the regions that were re-fitted, in the base's order.
	Effects []Effect
	Notes   audit.Notes
}

// world is a base in the course of being changed.
type world struct {
	*gtap.Base
	old *gtap.Base
	// before is each region of the old base.
	before []*gtap.Country
	// grafted is the new country of each region, or nil for one to re-fit.
	grafted []*gtap.Country
	notes   audit.Notes
}

// Graft replaces regions of a base, given by position, and returns a balanced
// world. Routes between other regions do not change, nor do those regions' tax
// rates. With no countries it closes the gaps that rounding left in the base.
// The result does not depend on the number of cores.
func Graft(ctx context.Context, base *gtap.Base, countries map[int]*gtap.Country) (*Result, error) {
	w := world{Base: base.Fork(), old: base, grafted: make([]*gtap.Country, len(base.Regions))}
	for r := range base.Regions {
		w.before = append(w.before, base.Country(r))
		if c := countries[r]; c != nil {
			w.grafted[r] = c.Clone()
		}
	}
	if err := w.settleTrade(); err != nil {
		return nil, err
	}
	if w.limitMarginSupply() {
		if err := w.settleTrade(); err != nil {
			return nil, err
		}
	}
	w.overwrite()
	w.keepPartnersImports()
	if err := w.scaleMarginSupply(); err != nil {
		return nil, err
	}
	effects, err := w.refit(ctx)
	if err != nil {
		return nil, err
	}
	w.followCapital()
	return &Result{w.Base, effects, w.notes}, nil
}

func (w *world) overwrite() {
	for r, c := range w.grafted {
		if c == nil {
			continue
		}
		old := &w.old.Economies[r]
		w.Economies[r] = c.Economy
		w.Economies[r].Depreciation, w.Economies[r].CapitalStock = old.Depreciation, old.CapitalStock
		if c.Population == 0 {
			w.Economies[r].Population = old.Population
		}
	}
}
