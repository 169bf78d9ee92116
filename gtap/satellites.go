package gtap

import (
	"regexp"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/samgraft/samgraft/gtap/har"
)

// usualGrowth is how many times a flow may grow at its own quantity per dollar.
// Beyond that the commodity's average applies, since a tiny cell's ratio is noise.
const usualGrowth = 100

// quantityNames match the headers of energy (E) and CO2 (M, or CO in GTAP-E) by origin and user.
var quantityNames = regexp.MustCompile(`^(E|M|CO)([DIM])([FPGI])$`)

// quantity is a header of energy or emissions, and the flows that it belongs to.
type quantity struct {
	*storedHeader
	// commodities are those of its first dimension.
	commodities []int
	// flow returns the basic value that a cell belongs to, and region whose cell it is.
	flow   func(b *Base, p place) float64
	region func(p place) int
	// importedEnergy is set for a use of imported energy, and trade for energy on routes.
	importedEnergy, trade bool
}

// quantity returns nil for a header that is not one, or does not fit the base's sets.
func (b *Base) quantity(h *har.Header) *quantity {
	if !h.IsReal() || len(h.Dims) < 2 {
		return nil
	}
	q := &quantity{region: func(p place) int { return p.k }}
	for _, label := range h.Dims[0].Labels {
		q.commodities = append(q.commodities, b.Commodities.Index(label))
	}
	name, file := strings.ToUpper(h.Name), har.File{h}
	parts := quantityNames.FindStringSubmatch(name)
	switch {
	case q.commodities == nil || slices.Contains(q.commodities, -1):
	case name == "EXI":
		q.storedHeader, q.trade = b.shaped(file, name, kindAxis, regionAxis, regionAxis), true
		q.flow = func(b *Base, p place) float64 { return b.Routes[p.j][p.k].Basic[q.commodities[p.i]] }
	case parts != nil:
		origin := Imported
		if parts[2] == "D" {
			origin = Domestic
		}
		q.importedEnergy = parts[1] == "E" && origin == Imported
		q.storedHeader = b.shaped(file, name, kindAxis, activityAxis, regionAxis)
		user := func(p place) int { return p.j }
		if final := strings.Index("IPG", parts[3]); final >= 0 {
			q.storedHeader, q.region = b.shaped(file, name, kindAxis, regionAxis), func(p place) int { return p.j }
			user = func(place) int { return b.Investment() + final }
		}
		q.flow = func(b *Base, p place) float64 {
			return b.Economies[q.region(p)].Purchases[origin].Basic[q.commodities[p.i]][user(p)]
		}
	}
	if q.storedHeader == nil {
		return nil
	}
	return q
}

// follow returns the header with each cell at its old quantity per dollar.
func (q *quantity) follow(b *Base) *har.Header {
	// The sums are by commodity and region, with the world after the regions.
	amounts, values := NewMatrix(len(q.commodities), len(b.Regions)+1), NewMatrix(len(q.commodities), len(b.Regions)+1)
	eachCell(q.Dims, func(at int, p place) {
		for _, r := range []int{q.region(p), len(b.Regions)} {
			amounts[p.i][r] += float64(q.cells[at])
			values[p.i][r] += q.flow(b.stored, p)
		}
	})
	return derivation{*q.Header, func(p place) float64 {
		old, now, r := q.flow(b.stored, p), q.flow(b, p), q.region(p)
		own := min(now, usualGrowth*old)
		if values[p.i][r] < now/usualGrowth {
			r = len(b.Regions)
		}
		amount := float64(q.cells[p.i+q.Dims[0].Size*(p.j+q.Dims[1].Size*p.k)])
		if now == old {
			return amount
		}
		return amount*Ratio(own, old, 0) + (now-own)*Ratio(amounts[p.i][r], values[p.i][r], 0)
	}}.header()
}

// followQuantities returns a file with its energy and emissions moved with their
// flows. Energy on routes is then scaled to what each destination uses.
func (b *Base) followQuantities(file har.File) har.File {
	if b.stored == nil {
		return file
	}
	var trade *har.Header
	var carriers []int
	used := NewMatrix(len(b.Commodities), len(b.Regions))
	for _, h := range file {
		q := b.quantity(h)
		if q == nil {
			continue
		}
		moved := q.follow(b)
		if file = file.With(moved); q.trade {
			trade, carriers = moved, q.commodities
		} else if q.importedEnergy {
			eachCell(q.Dims, func(at int, p place) { used[q.commodities[p.i]][q.region(p)] += float64(moved.Values[at]) })
		}
	}
	if trade != nil && used.Sum() > 0 {
		b.balanceParts(trade, carriers, used)
		b.balanceEnergy(trade, carriers, used)
	}
	return file
}

func (b *Base) balanceEnergy(trade *har.Header, carriers []int, used Matrix) {
	shipped, value := NewMatrix(len(b.Commodities), len(b.Regions)), NewMatrix(len(b.Commodities), len(b.Regions))
	eachCell(trade.Dims, func(at int, p place) {
		c := carriers[p.i]
		shipped[c][p.k] += float64(trade.Values[at])
		value[c][p.k] += b.Routes[p.j][p.k].Basic[c]
	})
	eachCell(trade.Dims, func(at int, p place) {
		c := carriers[p.i]
		trade.Values[at] = float32(used[c][p.k] * Ratio(float64(trade.Values[at]), shipped[c][p.k], Ratio(b.Routes[p.j][p.k].Basic[c], value[c][p.k], 0)))
	})
}

// balanceParts fits the energy of a divided commodity's parts to what each
// destination uses of them, by RAS, and keeps their sum on every route.
func (b *Base) balanceParts(trade *har.Header, carriers []int, used Matrix) {
	parts := b.Commodities.Pick(carriers).positions(b.parts)
	n := len(b.Regions)
	for d := 0; len(parts) > 1 && d < n; d++ {
		at := func(s, k int) *float32 { return &trade.Values[parts[k]+len(carriers)*(s+n*d)] }
		cells, routes := NewMatrix(n, len(parts)), make([]float64, n)
		for s := range cells {
			for k := range parts {
				cells[s][k] = float64(*at(s, k))
			}
			routes[s] = cells.RowSum(s)
		}
		const passes = 200
		for range passes {
			for k, i := range parts {
				times := Ratio(used[carriers[i]][d], cells.ColumnSum(k), 1)
				for _, row := range cells {
					row[k] *= times
				}
			}
			for s, row := range cells {
				floats.Scale(Ratio(routes[s], Sum(row), 1), row)
			}
		}
		for s := range cells {
			for k := range parts {
				*at(s, k) = float32(cells[s][k])
			}
		}
	}
}
