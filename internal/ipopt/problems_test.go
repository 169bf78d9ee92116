//go:build unix

package ipopt

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/samgraft/samgraft/estimate"
	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/ingest"
	"github.com/samgraft/samgraft/internal/example"
	tk "github.com/samgraft/samgraft/internal/testkit"
	"github.com/samgraft/samgraft/mapping"
)

// shape has a release's sectors and factors. A region's problem does not grow with the number of regions.
func shape() example.Shape {
	s := example.Full()
	s.Regions = 12
	return s
}

// partner returns region r after its trade with another has changed, commodity
// by commodity, as it does when the other is grafted.
func partner(base *gtap.Base, r, grafted int) *gtap.Country {
	random := rand.New(rand.NewPCG(1, 0))
	for _, route := range []*gtap.Route{&base.Routes[r][grafted], &base.Routes[grafted][r]} {
		for c := range base.Commodities {
			route.Scale(c, 1.35*math.Exp(0.3*random.NormFloat64()))
		}
	}
	return base.Country(r)
}

// inventedSAM returns the path of the invented SAM.
func inventedSAM(b *testing.B) string {
	var text strings.Builder
	if err := tk.Must(example.SAM(b.Context(), shape()))(&text); err != nil {
		b.Fatal(err)
	}
	return tk.File(b, "sam.csv", text.String())
}

// national returns the estimate of a SAM in the place of the first region, at 1.5 times its GDP.
func national(b *testing.B, base *gtap.Base, path string) *estimate.Estimate {
	source, _, err := ingest.Read(path, ingest.Options{})
	if err != nil {
		b.Fatal(err)
	}
	source = source.Scaled(1.5 * base.Country(0).Totals().GDP / source.Totals().GDP)
	sectors := tk.Must(mapping.FindBaseSectors(base, nil))
	concordance, _, err := mapping.Compose(source, tk.Must(mapping.Builtin(source, sectors)), sectors)
	if err != nil {
		b.Fatal(err)
	}
	return tk.Must(estimate.New(source, concordance, base, 0, ""))
}

// disturb puts every flow off by about 5%, since the invented SAM's estimate is all but balanced.
func disturb(e *estimate.Estimate) *estimate.Estimate {
	random := rand.New(rand.NewPCG(2, 0))
	estimate.EachFlow(e.Country, func(f estimate.Flow) {
		by := math.Exp(0.05 * random.NormFloat64())
		if *f.Basic *= by; f.Tax != nil {
			*f.Tax *= by
		}
	})
	return e
}
