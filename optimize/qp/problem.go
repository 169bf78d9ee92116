package qp

import (
	"fmt"
	"math"
	"slices"
)

// Row identifies a condition of a Problem.
type Row int32

// Cell identifies an unknown of a Problem, and is its index in Solution.Cells.
type Cell int32

// Term is the coefficient of a cell in a row.
type Term struct {
	Row  Row
	Coef float64
}

// Problem is a set of rows and the cells that enter them. The zero value is empty.
type Problem struct {
	names    []string
	target   []float64
	variance []float64

	// Cells are held as magnitudes: a negative one has its terms negated.
	start    []float64
	floor    []float64
	negative []bool
	ends     []int32 // cell j has terms[ends[j-1]:ends[j]]
	terms    []Term
}

// Grow makes room for so many more cells and terms.
func (p *Problem) Grow(cells, terms int) {
	p.start, p.floor = slices.Grow(p.start, cells), slices.Grow(p.floor, cells)
	p.negative, p.ends = slices.Grow(p.negative, cells), slices.Grow(p.ends, cells)
	p.terms = slices.Grow(p.terms, terms)
}

// AddRow adds a condition that must hold exactly. Its name appears in errors.
func (p *Problem) AddRow(name string, target float64) Row {
	p.names, p.target, p.variance = append(p.names, name), append(p.target, target), append(p.variance, 0)
	return Row(len(p.names) - 1)
}

// SetTarget changes what a row should add up to.
func (p *Problem) SetTarget(r Row, target float64) { p.target[r] = target }

// Soften lets a row miss its target, at a loss of miss²/variance.
func (p *Problem) Soften(r Row, variance float64) { p.variance[r] = variance }

// AddCell adds an unknown that starts at a value and keeps its sign. A row may
// appear among the terms more than once.
func (p *Problem) AddCell(start float64, terms ...Term) Cell {
	first := len(p.terms)
	for _, t := range terms {
		if start < 0 {
			t.Coef = -t.Coef
		}
		if at := slices.IndexFunc(p.terms[first:], func(u Term) bool { return u.Row == t.Row }); at >= 0 {
			p.terms[first+at].Coef += t.Coef
		} else if t.Coef != 0 && start != 0 {
			p.terms = append(p.terms, t)
		}
	}
	p.start, p.floor = append(p.start, math.Abs(start)), append(p.floor, 0)
	p.negative, p.ends = append(p.negative, start < 0), append(p.ends, int32(len(p.terms)))
	return Cell(len(p.start) - 1)
}

// SetFloor keeps a cell's magnitude at or above a floor, or its start if that is less.
func (p *Problem) SetFloor(c Cell, floor float64) { p.floor[c] = min(floor, p.start[c]) }

// Gross returns, by row, the sum of the magnitudes of its terms at the start.
// It is the natural scale for a row's variance and for its miss.
func (p *Problem) Gross() []float64 { return p.totals(math.Abs) }

// Sums returns, by row, what its terms add up to at the start.
func (p *Problem) Sums() []float64 { return p.totals(func(coef float64) float64 { return coef }) }

func (p *Problem) totals(of func(coef float64) float64) []float64 {
	sums := make([]float64, len(p.target))
	for j, x := range p.start {
		for _, t := range p.column(j) {
			sums[t.Row] += of(t.Coef) * x
		}
	}
	return sums
}

func (p *Problem) column(j int) []Term {
	if j == 0 {
		return p.terms[:p.ends[0]]
	}
	return p.terms[p.ends[j-1]:p.ends[j]]
}

func (p *Problem) validate(grossByRow []float64) error {
	for i, gross := range grossByRow {
		if sum := gross + p.target[i] + p.variance[i]; math.IsNaN(sum) || math.IsInf(sum, 0) || p.variance[i] < 0 {
			return fmt.Errorf("%s holds a value that is not a finite number", p.names[i])
		}
	}
	return nil
}
