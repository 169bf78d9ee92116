package gtap_test

import (
	"bytes"
	"io"
	"slices"
	"testing"

	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/gtap/har"
	tk "github.com/samgraft/samgraft/internal/testkit"
)

// tinyBase has every kind of flow, in few enough bytes for mutations to find each header.
func tinyBase(layout gtap.Layout) *gtap.Base {
	goods := gtap.Names{"food", "svces"}
	b := gtap.NewBase(layout, gtap.Sets{
		Regions: gtap.Names{"north", "south"}, Commodities: goods, Activities: goods,
		Factors: gtap.Names{"labour", "capital"}, Margins: []int{1},
	})
	for r := range b.Regions {
		e, route := &b.Economies[r], &b.Routes[r][1-r]
		for c := range goods {
			for u := range b.Users() {
				e.Purchases[gtap.Domestic].Basic[c][u], e.Purchases[gtap.Imported].Basic[c][u] = 10, 2
			}
			e.FactorUse.Basic[0][c], e.FactorUse.Basic[1][c], e.Make.Basic[c][c] = 20, 15, float64(59+2*c)
			route.Basic[c], route.Freight[0][c] = 9, 1
		}
		e.MarginSupply[0], e.Depreciation, e.CapitalStock, e.Population = 2, 4, 100, 1
	}
	return b
}

func encoded(tb testing.TB, file har.File) []byte {
	tb.Helper()
	var data bytes.Buffer
	if err := file.Encode(&data); err != nil {
		tb.Fatal(err)
	}
	return data.Bytes()
}

// edited changes whole headers, which changing bytes seldom does without
// breaking the file. Each three bytes are an edit and two headers.
func edited(file har.File, edits []byte) har.File {
	for ; len(edits) >= 3 && len(file) > 0; edits = edits[3:] {
		at, other := int(edits[1])%len(file), *file[int(edits[2])%len(file)]
		h := *file[at]
		file[at], h.Dims = &h, slices.Clone(h.Dims)
		switch k := int(edits[2]) % max(len(h.Dims), 1); edits[0] % 6 {
		case 0:
			file = slices.Delete(file, at, at+1)
		case 1:
			other.Name, file[at] = h.Name, &other
		case 2:
			if len(h.Dims) > 0 {
				h.Dims[k].Labels = nil
			}
		case 3:
			if h.Type == har.Reals {
				h.Sparse, h.Values, h.Positions = true, nil, nil
			}
		case 4:
			if h.Type == har.Reals && len(h.Dims) > 0 {
				h.Sparse, h.Values, h.Positions, h.Dims[k] = true, nil, nil, har.Set("NONE", []string{})
			}
		case 5:
			if h.Type == har.Reals {
				h.Sparse, h.Values, h.Positions, h.Dims = true, nil, nil, other.Dims
			}
		}
	}
	return file
}

// fuzzBase asks that a base which is accepted can be checked and written.
func fuzzBase(f *testing.F, seeds ...*gtap.Base) {
	for _, b := range seeds {
		data := encoded(f, b.Encode().Data)
		tk.Must(gtap.Decode(gtap.Files{Data: tk.Must(har.Decode(data))}, "seed.har"))
		f.Add(data, []byte{})
		f.Add(data, []byte{3, 9, 0, 2, 12, 1})
	}
	f.Fuzz(func(t *testing.T, data, edits []byte) {
		file, err := har.Decode(data)
		if err != nil {
			return
		}
		b, err := gtap.Decode(gtap.Files{Data: edited(file, edits)}, "fuzz.har")
		if err != nil {
			tk.Refused(t, err, "fuzz.har")
			return
		}
		b.CheckFiles()
		_ = b.Encode().Data.Encode(io.Discard) // a label that was read may be one that cannot be written
	})
}

func FuzzBase(f *testing.F) { fuzzBase(f, tinyBase(gtap.V6), tinyBase(gtap.V7)) }

func FuzzMyGTAPBase(f *testing.F) {
	fuzzBase(f, tinyBase(gtap.V6).WithHouseholds(), tinyBase(gtap.V6).WithHouseholds("rural"))
}

func TestHouseholdsThatAreNoneOrRepeatedAreRefused(t *testing.T) {
	for want, labels := range map[string][]string{"no labels": {}, "rural twice": {"Rural", "rural"}} {
		file := tinyBase(gtap.V6).WithHouseholds("rural").Encode().Data
		for _, h := range file {
			for k, d := range h.Dims {
				if d.Set == "HHLD" {
					h.Dims[k] = har.Set(d.Set, labels)
					h.Sparse, h.Values = true, nil
				}
			}
		}
		_, err := gtap.Decode(gtap.Files{Data: tk.Must(har.Decode(encoded(t, file)))}, "base.har")
		tk.Refused(t, err, "base.har", "VDPA", want)
	}
}
