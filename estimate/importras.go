package estimate

import (
	"math"

	"github.com/samgraft/samgraft/gtap"
)

const (
	// rasTolerance is the relative residual at which a margin counts as met.
	rasTolerance = 1e-11
	// maxSweeps bounds the passes over rows and columns.
	maxSweeps = 2000
	// certain bounds the log odds of a starting share, so that RAS can still move it.
	certain = 25
	// saturated is the log odds at which a share is 0 or 1 in float64.
	saturated = 800
)

// ImportSplit is the imported part of each use.
type ImportSplit struct {
	Imported gtap.Matrix
	// UserMiss is the largest miss of a user's imports, as a share of all imports.
	UserMiss float64
}

// splitImports divides each positive use into a domestic and an imported part,
// by RAS over product × user × origin. Its margins are each use, so that neither
// part can exceed it, the imports of each product and, unless byUser is nil,
// those of each user. Products' totals are met wherever their uses can hold them.
//
// Scaling the imported layer and restoring each use multiplies the odds of a
// cell's import share by a factor of its row and one of its column; these are
// found directly. A nil start means equal shares, which gives pro rata.
func splitImports(use, start gtap.Matrix, byProduct, byUser []float64) ImportSplit {
	odds := gtap.NewMatrix(len(use), use.Columns()) // as logarithms
	for p := range start {
		for u, share := range start[p] {
			odds[p][u] = min(max(math.Log(share)-math.Log1p(-share), -certain), certain)
		}
	}
	split := ImportSplit{Imported: gtap.NewMatrix(len(use), use.Columns())}
	for sweep, last := 0, math.Inf(1); ; sweep++ {
		for p := range use {
			shiftOdds(use[p], odds[p], byProduct[p])
			for u, v := range use[p] {
				split.Imported[p][u] = max(v, 0) * logistic(odds[p][u])
			}
		}
		split.UserMiss = 0
		for u, want := range byUser {
			split.UserMiss = max(split.UserMiss, gtap.Ratio(math.Abs(split.Imported.ColumnSum(u)-want), positiveSum(byProduct), 0))
		}
		const stalled = 1e-6 // the least progress of a sweep
		if split.UserMiss <= rasTolerance || sweep == maxSweeps || math.Abs(last-split.UserMiss) < stalled*split.UserMiss {
			return split
		}
		last = split.UserMiss
		for u, want := range byUser {
			column := odds.Column(u)
			shiftOdds(use.Column(u), column, want)
			for p, v := range column {
				// Bounded, so that a product's own total can still move the cell.
				odds[p][u] = min(max(v, -2*certain), 2*certain)
			}
		}
	}
}

func logistic(x float64) float64 { return 1 / (1 + math.Exp(-x)) }

// shiftOdds adds one number to a line's log odds, such that its imports meet the target.
func shiftOdds(uses, odds []float64, target float64) {
	low, high, shift := -float64(saturated), float64(saturated), 0.0
	switch {
	case target <= 0:
		shift = 2 * low
	case target >= positiveSum(uses):
		shift = 2 * high
	default:
		const maxSteps = 200
		for range maxSteps {
			sum, slope := 0.0, 0.0
			for u, v := range uses {
				share := logistic(odds[u] + shift)
				sum, slope = sum+max(v, 0)*share, slope+max(v, 0)*share*(1-share)
			}
			if math.Abs(sum-target) <= rasTolerance/1000*target {
				break
			}
			if sum < target {
				low = shift
			} else {
				high = shift
			}
			if shift += math.Log(target/sum) * sum / slope; !(shift > low && shift < high) {
				shift = (low + high) / 2
			}
		}
	}
	for u := range odds {
		odds[u] += shift
	}
}
