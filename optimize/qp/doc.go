// Package qp finds the table nearest to a given one that meets linear conditions.
// It knows no economics.
//
// It minimises
//
//	sum over cells of (x - x0)² / |x0|  +  sum over soft rows of miss² / variance
//
// subject to the exact rows, with each cell keeping its sign and a cell that
// starts at zero staying there. The loss is diagonal, so for multipliers l the
// best cells are x(l) = max(floor, x0 + |x0| A'l), and the dual is a smooth
// convex function of one unknown a row. Newton's method on the dual runs as a
// method of gonum's optimize package.
package qp
