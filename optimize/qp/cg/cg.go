// Package cg solves the Newton systems of large sparse problems by conjugate
// gradients, at a cost that follows the cells rather than the cube of the rows.
package cg

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	// leastRows is the size below which a factorisation is cheap enough.
	leastRows = 600
	// accuracy is the share of the right-hand side's norm that may remain.
	// Newton's next step takes out the rest.
	accuracy = 1e-8
)

// Suits reports whether a system with so many rows is worth an attempt.
func Suits(rows int) bool { return rows >= leastRows }

// Solve replaces b by the x of M x = b, where M is symmetric and positive
// definite, and multiply writes M v. If it has not converged in as many steps
// as half the rows, it leaves b alone and reports false.
func Solve(b []float64, multiply func(product, v []float64)) bool {
	x, product := make([]float64, len(b)), make([]float64, len(b))
	residual, direction := slices.Clone(b), slices.Clone(b)
	squares := floats.Dot(b, b)
	enough := accuracy * accuracy * squares
	for steps := 0; !(squares <= enough); steps++ {
		multiply(product, direction)
		length := squares / floats.Dot(direction, product)
		if steps > len(b)/2 || !(length > 0) || math.IsInf(length, 1) {
			return false
		}
		floats.AddScaled(x, length, direction)
		floats.AddScaled(residual, -length, product)
		last := squares
		squares = floats.Dot(residual, residual)
		floats.AddScaledTo(direction, residual, squares/last, direction)
	}
	copy(b, x)
	return true
}
