package qp

const (
	// aim is the relative residual at which the iteration stops.
	aim = 1e-13
	// Tolerance is the largest relative residual of an exact row in a solution.
	Tolerance = 1e-11
	// settled is the relative residual that is mere rounding. Such a row is
	// left out of a step, or its noise would drown rows a million times smaller.
	settled = 1e-15
	// vanished is the share of its starting size below which a row's residual
	// is no longer judged against its current size.
	vanished = 1e-9

	// maxSteps bounds the Newton steps. Real tables take under ten.
	maxSteps = 200
	// maxIterativeSteps is how many are tried with conjugate gradients, before
	// starting again with factorisations.
	maxIterativeSteps = 30
	// patience is how many steps within Tolerance are spent on reaching aim.
	patience = 2

	// ridge is added to the unit diagonal of the Hessian, for redundant rows.
	// It grows by ridgeGrowth while the factorisation fails.
	ridge       = 1e-13
	ridgeGrowth = 100
	// heldWeight is the most that a cell at its floor counts in the Hessian,
	// as a share of its weight. Without it a row of such cells has no curvature.
	heldWeight = 1e-8

	// flatSlope is the share of its first value at which a slope ends a line search.
	flatSlope = 1e-2
	// maxTrials bounds the slopes taken in a line search.
	maxTrials = 60
	// maxStretch bounds how much longer each trial may be than the last.
	maxStretch = 10

	// To find a conflict the exact rows are softened to these two variances,
	// relative to their size. A miss that survives the second is no artefact.
	looseVariance = 1e-5
	tightVariance = 1e-8
)
