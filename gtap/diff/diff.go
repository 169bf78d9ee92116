// Package diff says what differs between two bases, whatever their layouts.
package diff

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/samgraft/samgraft/gtap"
)

const (
	// noise is the share of a flow within which two values in single precision count as the same.
	noise = 1e-6
	// largestKept is how many single cells are listed.
	largestKept = 200
)

// Difference is all that differs between a first base and a second. Amounts are in USD million.
type Difference struct {
	// Same is set if nothing differs beyond single precision.
	Same    bool           `json:"same"`
	Layouts [2]gtap.Layout `json:"layouts"`
	Members []Members      `json:"members"`
	Regions []Region       `json:"regions"`
	Sectors []Part         `json:"sectors"`
	Kinds   []Part         `json:"kinds"`
	Cells   []Cell         `json:"cells"`
	// Headers are the parameters, satellites and stocks that differ.
	Headers []Header `json:"headers"`
}

// Members are those of a set that only one base has. Their flows count as zero in the other.
type Members struct {
	Set        string     `json:"set"`
	OnlyFirst  gtap.Names `json:"onlyFirst,omitempty"`
	OnlySecond gtap.Names `json:"onlySecond,omitempty"`
}

// Part sums some cells of both bases.
type Part struct {
	Name   string  `json:"name"`
	First  float64 `json:"first"`
	Second float64 `json:"second"`
	// Moved is the sum of the differences without their signs, and Share that over the larger of the sums of the cells.
	Moved float64 `json:"moved"`
	Share float64 `json:"share"`

	gross [2]float64
}

// Region is a region's cells, and its national accounts in each base.
type Region struct {
	Part
	Totals [2]gtap.Totals `json:"totals"`
}

// Cell is one flow in both bases.
type Cell struct {
	Region string  `json:"region"`
	Kind   string  `json:"kind"`
	Row    string  `json:"row"`
	Column string  `json:"column"`
	First  float64 `json:"first"`
	Second float64 `json:"second"`
}

func (c Cell) moved() float64 { return math.Abs(c.Second - c.First) }

func (p *Part) add(first, second, moved float64) {
	p.First, p.Second, p.Moved = p.First+first, p.Second+second, p.Moved+moved
	p.gross[0], p.gross[1] = p.gross[0]+math.Abs(first), p.gross[1]+math.Abs(second)
}

func (p *Part) finish() { p.Share = gtap.Ratio(p.Moved, max(p.gross[0], p.gross[1]), 0) }

// union is the members of two sets, with their places in each: -1 where it lacks one.
type union struct {
	names gtap.Names
	at    [][2]int
}

func unite(first, second gtap.Names) (u union) {
	places := map[string]int{}
	for k, names := range []gtap.Names{first, second} {
		for i, name := range names {
			n, ok := places[strings.ToLower(name)]
			if !ok {
				n, places[strings.ToLower(name)] = len(u.names), len(u.names)
				u.names, u.at = append(u.names, name), append(u.at, [2]int{-1, -1})
			}
			u.at[n][k] = i
		}
	}
	return u
}

// Compare matches the bases' members by name. If only one has households, it is compared without them.
func Compare(first, second *gtap.Base) *Difference {
	d := &Difference{Layouts: [2]gtap.Layout{first.Layout, second.Layout}, Members: []Members{}, Cells: []Cell{}}
	d.members("households", householdsOf(first), householdsOf(second))
	d.Headers = compareHeaders(first, second)
	if first.Institutions == nil || second.Institutions == nil {
		first, second = first.Standard(), second.Standard()
	}
	d.members("regions", first.Regions, second.Regions)
	d.members("commodities", first.Commodities, second.Commodities)
	d.members("activities", first.Activities, second.Activities)
	d.members("factors", first.Factors, second.Factors)
	sectors := unite(unite(first.Commodities, first.Activities).names, unite(second.Commodities, second.Activities).names).names
	for _, name := range sectors {
		d.Sectors = append(d.Sectors, Part{Name: name})
	}
	regions := unite(first.Regions, second.Regions)
	for n, at := range regions.at {
		region, arrays := Region{Part: Part{Name: regions.names[n]}}, [2][]array{}
		for k, b := range []*gtap.Base{first, second} {
			if at[k] >= 0 {
				region.Totals[k], arrays[k] = b.Country(at[k]).Totals(), arraysOf(b, at[k])
			}
		}
		for k := range max(len(arrays[0]), len(arrays[1])) {
			var pair [2]array
			for side := range pair {
				if arrays[side] != nil {
					pair[side] = arrays[side][k]
				}
			}
			d.compare(&region.Part, k, pair, sectors)
		}
		region.finish()
		d.Regions = append(d.Regions, region)
	}
	d.finish()
	return d
}

func householdsOf(b *gtap.Base) gtap.Names {
	if b.Institutions == nil {
		return nil
	}
	return b.Institutions.Households
}

func (d *Difference) members(set string, first, second gtap.Names) {
	only := func(own, other gtap.Names) gtap.Names {
		return slices.DeleteFunc(slices.Clone(own), func(name string) bool { return other.Index(name) >= 0 })
	}
	if m := (Members{set, only(first, second), only(second, first)}); len(m.OnlyFirst)+len(m.OnlySecond) > 0 {
		d.Members = append(d.Members, m)
	}
}

// compare adds up the k-th array of a region.
func (d *Difference) compare(region *Part, k int, pair [2]array, sectors gtap.Names) {
	model := pair[0]
	if model.kind == "" {
		model = pair[1]
	}
	if k == len(d.Kinds) {
		d.Kinds = append(d.Kinds, Part{Name: model.kind})
	}
	rows, columns := unite(pair[0].rows, pair[1].rows), unite(pair[0].columns, pair[1].columns)
	var places []int // of the rows or the columns among the sectors
	for _, name := range map[sectorSide]gtap.Names{byRow: rows.names, byColumn: columns.names}[model.sector] {
		places = append(places, sectors.Index(name))
	}
	for i, row := range rows.at {
		for j, column := range columns.at {
			first, size := pair[0].at(row[0], column[0])
			second, other := pair[1].at(row[1], column[1])
			moved := math.Abs(second - first)
			if moved <= noise*max(size, other) {
				moved = 0
			}
			region.add(first, second, moved)
			d.Kinds[k].add(first, second, moved)
			if model.sector != noSector {
				d.Sectors[places[[]int{byRow: i, byColumn: j}[model.sector]]].add(first, second, moved)
			}
			if moved > 0 && (len(d.Cells) < largestKept || moved > d.Cells[largestKept-1].moved()) {
				d.keep(Cell{region.Name, model.kind, rows.names[i], columns.names[j], first, second})
			}
		}
	}
}

// keep puts a cell in its place among the largest.
func (d *Difference) keep(c Cell) {
	at, _ := slices.BinarySearchFunc(d.Cells, c, func(x, y Cell) int { return cmp.Or(cmp.Compare(y.moved(), x.moved()), -1) })
	d.Cells = slices.Insert(d.Cells, at, c)
	d.Cells = d.Cells[:min(len(d.Cells), largestKept)]
}

func (d *Difference) finish() {
	for _, parts := range [][]Part{d.Sectors, d.Kinds} {
		for k := range parts {
			parts[k].finish()
		}
		slices.SortStableFunc(parts, func(x, y Part) int { return cmp.Compare(y.Moved, x.Moved) })
	}
	slices.SortStableFunc(d.Regions, func(x, y Region) int { return cmp.Compare(y.Share, x.Share) })
	d.Same = len(d.Cells)+len(d.Members)+len(d.Headers) == 0
}
