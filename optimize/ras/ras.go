// Package ras scales a matrix to given totals, keeping its signs and zeros. It
// knows no economics.
//
// The method is the generalised RAS (GRAS) of Junius and Oosterhaven, as Lenzen,
// Temurshoev and others corrected it: a positive cell is multiplied by a factor
// of its row and one of its column, and a negative cell is divided by them.
// Without negative cells it is plain RAS.
package ras

import (
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/samgraft/samgraft/optimize/qp"
)

const (
	// Tolerance is the largest residual of a row or column, relative to its size, in a result.
	Tolerance = 1e-10
	// maxSweeps bounds the passes over rows and columns.
	maxSweeps = 20000
)

// Totals are what the rows, or the columns, must add up to.
type Totals struct {
	Values []float64
	// Names are for errors. Without them lines are numbered from 1.
	Names []string
}

func (t Totals) name(side string, i int) string {
	if t.Names == nil {
		return side + " " + strconv.Itoa(i+1)
	}
	return side + " " + t.Names[i]
}

// Result is a scaled matrix, with the work that it took.
type Result struct {
	Cells  [][]float64
	Sweeps int
	// Residual is the largest miss of a total, relative to its line's size.
	Residual float64
}

// Scale returns the prior scaled to the totals. Either side's Values may be nil
// to leave that side free. The error names the line that makes a problem impossible.
func Scale(prior [][]float64, rows, columns Totals) (*Result, error) {
	r := &Result{Cells: make([][]float64, len(prior))}
	var lines []line
	for i, row := range prior {
		r.Cells[i] = append([]float64(nil), row...)
		if columns.Values != nil && len(row) != len(columns.Values) || rows.Values != nil && len(prior) != len(rows.Values) {
			return nil, errors.New("the totals do not fit the shape of the matrix")
		}
	}
	for i, total := range rows.Values {
		lines = append(lines, newLine(rows.name("row", i), total, len(prior[i]), func(j int) *float64 { return &r.Cells[i][j] }))
	}
	for j, total := range columns.Values {
		lines = append(lines, newLine(columns.name("column", j), total, len(prior), func(i int) *float64 { return &r.Cells[i][j] }))
	}
	if err := check(lines, rows.Values, columns.Values); err != nil {
		return nil, err
	}
	for ; r.Sweeps < maxSweeps; r.Sweeps++ {
		if _, r.Residual = worst(lines); r.Residual <= Tolerance {
			return r, nil
		} else if math.IsNaN(r.Residual) {
			break
		}
		for _, l := range lines {
			l.scale()
		}
	}
	return nil, diagnose(prior, rows, columns, lines)
}

// line is a row or a column: its cells that are not zero, and its total.
type line struct {
	name  string
	total float64
	cells []*float64
}

func newLine(name string, total float64, length int, cell func(int) *float64) line {
	l := line{name: name, total: total}
	for k := range length {
		if *cell(k) != 0 {
			l.cells = append(l.cells, cell(k))
		}
	}
	return l
}

// sums returns the sum of the positive cells, and that of the negative ones as a positive number.
func (l line) sums() (positive, negative float64) {
	for _, v := range l.cells {
		positive, negative = positive+max(*v, 0), negative-min(*v, 0)
	}
	return positive, negative
}

// scale finds the factor f for which f × positive - negative / f is the total.
func (l line) scale() {
	positive, negative := l.sums()
	root := math.Sqrt(l.total*l.total + 4*positive*negative)
	// Each form is free of cancellation on its side of zero.
	up, down := (root+l.total)/(2*positive), 2*positive/(root+l.total)
	if l.total < 0 {
		up, down = 2*negative/(root-l.total), (root-l.total)/(2*negative)
	}
	for _, v := range l.cells {
		switch {
		case root == 0:
			*v = 0
		case *v > 0:
			*v *= up
		case *v < 0:
			*v *= down
		}
	}
}

func worst(lines []line) (name string, residual float64) {
	for _, l := range lines {
		positive, negative := l.sums()
		if miss := math.Abs(positive - negative - l.total); miss != 0 {
			if miss /= max(positive+negative, math.Abs(l.total)); !(miss <= residual) {
				if name, residual = l.name, miss; math.IsNaN(miss) {
					break
				}
			}
		}
	}
	return name, residual
}

// check finds what makes a problem impossible at a glance.
func check(lines []line, rows, columns []float64) error {
	var sums, size [2]float64
	for side, totals := range [][]float64{rows, columns} {
		for _, v := range totals {
			sums[side], size[side] = sums[side]+v, size[side]+math.Abs(v)
		}
	}
	if rows != nil && columns != nil && !(math.Abs(sums[0]-sums[1]) <= Tolerance/10*max(size[0], size[1])) {
		return fmt.Errorf("the row totals add up to %.10g but the column totals to %.10g", sums[0], sums[1])
	}
	for _, l := range lines {
		switch positive, negative := l.sums(); {
		case math.IsNaN(positive+negative+l.total) || math.IsInf(positive+negative+l.total, 0):
			return fmt.Errorf("%s holds a value that is not a finite number", l.name)
		case l.total != 0 && len(l.cells) == 0:
			return fmt.Errorf("%s is all zeros, and cannot reach its total of %.10g", l.name, l.total)
		case l.total > 0 && positive == 0, l.total < 0 && negative == 0:
			return fmt.Errorf("%s has no cell with the sign of its total of %.10g", l.name, l.total)
		}
	}
	return nil
}

// diagnose asks the quadratic solver, which has the same feasible set, for the lines in conflict.
func diagnose(prior [][]float64, rows, columns Totals, lines []line) error {
	var p qp.Problem
	for _, l := range lines {
		p.AddRow(l.name, l.total)
	}
	for i, row := range prior {
		for j, v := range row {
			var terms []qp.Term
			if rows.Values != nil {
				terms = append(terms, qp.Term{Row: qp.Row(i), Coef: 1})
			}
			if columns.Values != nil {
				terms = append(terms, qp.Term{Row: qp.Row(len(rows.Values) + j), Coef: 1})
			}
			p.AddCell(v, terms...)
		}
	}
	if _, err := p.Solve(); err != nil {
		return err
	}
	name, residual := worst(lines)
	return fmt.Errorf("%s is still off by %.2g of its size: its total can be met only by driving cells to zero", name, residual)
}
