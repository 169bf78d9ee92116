package qp

import (
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
)

// cholesky factorises the Hessian in two blocks. The lone rows share no cell
// with each other, so their block is diagonal, and only the Schur complement of
// the other rows, the core, needs a dense factorisation. Two thirds of a
// region's rows are lone.
type cholesky struct {
	rows  []Row // the lone rows, then the core
	place []int // by Row: its position in rows
	lone  int
	// upper has a line for each of rows and a column for each row of the core.
	upper []float64
	pivot float64   // the diagonal of the lone rows
	work  []float64 // scratch
}

func newCholesky(p *Problem, s *scratch) *cholesky {
	n := len(p.target)
	inCore := make([]bool, n)
	for j := range p.start {
		// Of a cell's rows only the earliest may stay lone.
		kept := Row(-1)
		for _, t := range p.column(j) {
			switch {
			case inCore[t.Row]:
			case kept < 0:
				kept = t.Row
			default:
				inCore[max(kept, t.Row)], kept = true, min(kept, t.Row)
			}
		}
	}
	c := &cholesky{rows: make([]Row, 0, n), place: make([]int, n), work: make([]float64, n)}
	for _, core := range []bool{false, true} {
		c.lone = len(c.rows)
		for i := range n {
			if inCore[i] == core {
				c.place[i], c.rows = len(c.rows), append(c.rows, Row(i))
			}
		}
	}
	c.upper = resize(&s.upper, n*c.width())
	return c
}

func (c *cholesky) width() int { return len(c.rows) - c.lone }

func (c *cholesky) line(k int) []float64 { return c.upper[k*c.width() : (k+1)*c.width()] }

// assemble writes what lies above the diagonal of A D A', and adds up the diagonal.
func (c *cholesky) assemble(p *Problem, weights, diagonal []float64) {
	clear(c.upper)
	upper, place, width, lone := c.upper, c.place, c.width(), c.lone
	for j, weight := range weights {
		column := p.column(j)
		for a, s := range column {
			i, weighted := place[s.Row], weight*s.Coef
			diagonal[s.Row] += weighted * s.Coef
			for _, t := range column[a+1:] {
				k := place[t.Row]
				upper[min(i, k)*width+max(i, k)-lone] += weighted * t.Coef
			}
		}
	}
}

// factorize scales what was assembled, gives it a diagonal of 1 + ridge and
// overwrites its core with the factor. It reports false if there is none.
func (c *cholesky) factorize(scale []float64, ridge float64) bool {
	c.pivot = 1 + ridge
	width := c.width()
	if width == 0 {
		return true
	}
	for k, row := range c.rows {
		c.work[k] = scale[row]
	}
	for k, by := range c.work {
		line := c.line(k)
		for i, other := range c.work[c.lone:] {
			line[i] = line[i] * by * other
		}
		if k >= c.lone {
			line[k-c.lone] = c.pivot
		}
	}
	core := c.upper[c.lone*width:]
	c.eliminate(core)
	_, ok := lapack64.Potrf(blas64.Symmetric{Uplo: blas.Upper, N: width, Stride: width, Data: core})
	return ok && !math.IsNaN(core[len(core)-1])
}

// eliminate turns the core into its Schur complement. It takes four lone rows
// at a time, since reading and writing the core is most of the cost.
func (c *cholesky) eliminate(core []float64) {
	width, k, by := c.width(), 0, -1/c.pivot
	for ; k+4 <= c.lone; k += 4 {
		p, q, r, s := c.line(k), c.line(k+1), c.line(k+2), c.line(k+3)
		for i := range width {
			if p[i] != 0 || q[i] != 0 || r[i] != 0 || s[i] != 0 {
				addFour(core[i*width+i:(i+1)*width], by, p[i:], q[i:], r[i:], s[i:])
			}
		}
	}
	for ; k < c.lone; k++ {
		line := c.line(k)
		for i, v := range line {
			floats.AddScaled(core[i*width+i:(i+1)*width], by*v, line[i:])
		}
	}
}

// addFour adds four lines to a sum, each times its own first entry and a common factor.
func addFour(sum []float64, by float64, p, q, r, s []float64) {
	a, b, c, d := by*p[0], by*q[0], by*r[0], by*s[0]
	p, q, r, s = p[:len(sum)], q[:len(sum)], r[:len(sum)], s[:len(sum)]
	for i := range sum {
		sum[i] += (a*p[i] + b*q[i]) + (c*r[i] + d*s[i])
	}
}

// solve replaces a right-hand side by the solution.
func (c *cholesky) solve(b []float64) {
	for k, row := range c.rows {
		c.work[k] = b[row]
	}
	lone, core := c.work[:c.lone], c.work[c.lone:]
	for k, v := range lone {
		floats.AddScaled(core, -v/c.pivot, c.line(k))
	}
	if width := c.width(); width > 0 {
		factor := blas64.Triangular{Uplo: blas.Upper, Diag: blas.NonUnit, N: width, Stride: width, Data: c.upper[c.lone*width:]}
		v := blas64.Vector{N: width, Inc: 1, Data: core}
		blas64.Trsv(blas.Trans, factor, v)
		blas64.Trsv(blas.NoTrans, factor, v)
	}
	for k, v := range lone {
		lone[k] = (v - floats.Dot(c.line(k), core)) / c.pivot
	}
	for k, row := range c.rows {
		b[row] = c.work[k]
	}
}
