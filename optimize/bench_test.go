package optimize_test

import (
	"fmt"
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
	"github.com/samgraft/samgraft/optimize"
)

// benchShape has a release's sectors and factors, and few regions.
func benchShape() example.Shape {
	s := example.Full()
	s.Regions = 8
	return s
}

func BenchmarkRefit(b *testing.B) {
	c, r := tk.Must(example.World(b.Context(), benchShape())).Country(5), rand.New(rand.NewPCG(1, 0))
	for i := range c.Commodities {
		c.Exports[i] *= math.Exp(0.02 * r.NormFloat64())
		c.Imports[i] *= math.Exp(0.02 * r.NormFloat64())
	}
	b.ReportAllocs()
	for b.Loop() {
		if _, _, err := optimize.Refit(c, optimize.Goal{}); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkBalance(b *testing.B) {
	base := tk.Must(example.World(b.Context(), benchShape()))
	var text strings.Builder
	if err := tk.Must(example.SAM(b.Context(), benchShape()))(&text); err != nil {
		b.Fatal(err)
	}
	source, _, err := ingest.Read(tk.File(b, "sam.csv", text.String()), ingest.Options{})
	if err != nil {
		b.Fatal(err)
	}
	source = source.Scaled(1e3 / example.Rate)
	sectors := tk.Must(mapping.FindBaseSectors(base, nil))
	concordance, _, err := mapping.Compose(source, tk.Must(mapping.Builtin(source, sectors)), sectors)
	if err != nil {
		b.Fatal(err)
	}
	first := tk.Must(estimate.New(source, concordance, base, 0, ""))
	b.ReportAllocs()
	for b.Loop() {
		tk.Must(optimize.Balance(first))
	}
}

// noisySAM invents a SAM whose cells span six orders of magnitude and are each
// off by about a tenth. Each activity makes one commodity, and buys some forty.
func noisySAM(accounts int) (s *optimize.Square, cells int) {
	r, m, sectors := rand.New(rand.NewPCG(1, 0)), gtap.NewMatrix(accounts, accounts), accounts*9/20
	cycle := func(members ...int) {
		v := math.Pow(10, 6*r.Float64())
		for k, i := range members {
			m[members[(k+1)%len(members)]][i] += v
		}
	}
	institution := func() int { return 2*sectors + r.IntN(accounts-2*sectors) }
	for a := range sectors {
		for range 20 {
			other := r.IntN(sectors)
			cycle(a, sectors+other, other, sectors+a)
			cycle(a, institution(), institution(), sectors+a)
		}
	}
	for _, row := range m {
		for j, v := range row {
			if v != 0 {
				row[j], cells = v*math.Exp(0.1*r.NormFloat64()), cells+1
			}
		}
	}
	return square(m), cells
}

func BenchmarkSquare(b *testing.B) {
	for _, accounts := range []int{200, 2000} {
		s, cells := noisySAM(accounts)
		for _, loss := range []optimize.Loss{optimize.Quadratic, optimize.Entropy} {
			b.Run(fmt.Sprint(accounts, "/", loss), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					tk.Must(s.Balance(loss))
				}
				b.ReportMetric(float64(cells), "cells")
			})
		}
	}
}
