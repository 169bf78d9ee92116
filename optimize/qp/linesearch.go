package qp

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// line is the dual along a direction. Its slope is piecewise linear and rising.
// The search looks at the slope alone, because values lose their digits first.
type line struct {
	*dual
	pull  []float64 // A' direction
	first float64   // the slope at 0
	soft  float64   // the curvature that the soft rows give
}

// aim turns the line. Without the ridge's damping, rounding in redundant rows
// would look like a slope that never flattens.
func (l *line) aim(direction, grad []float64, damping float64) {
	l.first, l.soft = floats.Dot(grad, direction), damping
	for i, v := range l.variance {
		l.soft += v * direction[i] * direction[i]
	}
	terms, pull, first := l.terms, l.pull, int32(0)
	for j, end := range l.ends {
		pull[j], first = dot(terms[first:end], direction), end
	}
}

func (l *line) slope(t float64) (slope, curvature float64) {
	slope, curvature = l.first+t*l.soft, l.soft
	start, unclipped, floor := l.start, l.unclipped, l.floor
	for j, pull := range l.pull {
		move, room := t*start[j]*pull, unclipped[j]-floor[j]
		if room+move >= 0 {
			slope += pull * (move - clip(-room, 0))
			curvature += start[j] * pull * pull
		} else {
			slope -= pull * clip(room, 0)
		}
	}
	return slope, curvature
}

// search returns a length at which the slope is flat. It reports false if the
// dual falls without end, as it does when the rows conflict.
func (l *line) search() (length float64, bounded bool) {
	low, high, t := 0.0, math.Inf(1), 1.0
	for range maxTrials {
		slope, curvature := l.slope(t)
		if math.Abs(slope) <= flatSlope*math.Abs(l.first) {
			return t, true
		}
		if slope < 0 {
			low = t
		} else {
			high = t
		}
		if t -= slope / curvature; math.IsInf(high, 1) {
			t = min(t, maxStretch*low)
		} else if !(t > low && t < high) {
			t = between(low, high)
		}
	}
	return t, !math.IsInf(high, 1)
}

// between halves a bracket, on a log scale while its ends are far apart.
func between(low, high float64) float64 {
	if low == 0 {
		return high / maxStretch
	}
	return math.Sqrt(low * high)
}
