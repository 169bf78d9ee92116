package gtap

import (
	"math"
	"testing"
)

// With SUBP the same for all goods and INCP 1, CDE is CES with elasticity σ, and equation 21 gives -1/σ.
func TestFrischOfCESDemand(t *testing.T) {
	for _, sigma := range []float64{0.25, 0.5, 1} {
		if got := frisch([]float64{0.2, 0.3, 0.5}, []float64{1, 1, 1}, []float64{sigma, sigma, sigma}); math.Abs(got+1/sigma) > 1e-12 {
			t.Errorf("σ = %g: got %g", sigma, got)
		}
	}
}
