package optimize_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/samgraft/samgraft/gtap"
	tk "github.com/samgraft/samgraft/internal/testkit"
	"github.com/samgraft/samgraft/optimize"
)

// Conjugate gradients solve a large SAM. They give up on a long ring, which is then factorised.
func TestLargeMatricesAreBalancedAtLeastLoss(t *testing.T) {
	const accounts = 620
	sam, _ := noisySAM(accounts)
	ring, r := gtap.NewMatrix(accounts, accounts), rand.New(rand.NewPCG(1, 0))
	for i := range ring {
		ring[i][(i+1)%accounts] = math.Exp(r.NormFloat64())
	}
	eachLoss(t, func(t *testing.T, loss optimize.Loss) {
		for _, s := range []*optimize.Square{sam, square(ring)} {
			x := tk.Must(s.Balance(loss))
			checkConditions(t, s, x, loss)
			checkOptimal(t, s, x, loss)
		}
	})
}
