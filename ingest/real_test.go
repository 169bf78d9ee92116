package ingest_test

import (
	"math"
	"testing"

	"github.com/samgraft/samgraft/ingest"
	"github.com/samgraft/samgraft/internal/realdata"
)

func TestPublishedTotals(t *testing.T) {
	for _, c := range []struct {
		file, sheet string
		want        [4]float64
	}{
		{"south-africa-2015-sam.xlsx", "Micro SAM 2015", [4]float64{4051420, 2417271, 828934, 857400}},
		{"indonesia-2018-sam.csv", "", [4]float64{14809442, 8542753, 1273403, 5139163}},
		{"kenya-2019-sam.csv", "", [4]float64{9636, 7295, 1387, 1694}},
		{"ghana-2015-sam.xlsx", "SAM", [4]float64{136903.79, 88646.06, 22340.54, 38504.00}},
		{"japan-2005-textbook-sam.csv", "", [4]float64{510648.154, 297675.969, 91041.577, 115871}},
	} {
		t.Run(c.file, func(t *testing.T) {
			a, notes, err := ingest.Read(realdata.Path(t, "national/"+c.file), ingest.Options{Sheet: c.sheet})
			if err != nil {
				t.Fatal(err)
			}
			if notes.Extend(a.Check()); notes.Err() != nil {
				t.Error(notes.Err())
			}
			got := a.Totals()
			for k, v := range []float64{got.GDP, got.Households, got.Government, got.Investment} {
				if math.Abs(v-c.want[k]) > 1e-6*got.GDP {
					t.Errorf("got %+v, want %v", got, c.want)
				}
			}
		})
	}
}
