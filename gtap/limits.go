package gtap

import (
	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/gtap/har"
)

// The limits on a base. A full release has 160 regions, 65 sectors and 8 factors,
// which make 15 million flows, and a data file of about 0.2 GiB.
const (
	maxFileBytes     = 2 << 30
	maxUnzippedBytes = 4 << 30
	maxMembers       = 1000
	maxFlows         = 200_000_000
	// Zeros take no room in a file but do in memory. So past freeCells, a file
	// must store a number for every maxCellsPerNumber cells that it claims.
	freeCells         = 1 << 25
	maxCellsPerNumber = 100
)

// checkClaim refuses cells that are far more than the numbers stored for them.
func checkClaim(where string, cells, numbers float64) error {
	if cells <= max(freeCells, maxCellsPerNumber*numbers) {
		return nil
	}
	return audit.Usagef(where, "the file claims %s cells but stores %s numbers, and the limit is %d cells for each", audit.Number(cells), audit.Number(numbers), maxCellsPerNumber).
		Advise("copy or download the file again, or leave out its empty arrays")
}

// countCells returns how many cells the real arrays have, and how many of them are stored.
func countCells(file har.File) (cells, numbers float64) {
	for _, h := range file {
		if h.IsReal() {
			cells, numbers = cells+float64(h.Cells()), numbers+float64(len(h.Values))
		}
	}
	return cells, numbers
}

// checkSparse refuses a file whose sparse arrays would swell beyond reason.
func checkSparse(file har.File, where string) error {
	cells, numbers := countCells(file)
	return checkClaim(where, cells, numbers)
}

// checkSize refuses a base that is too large, before any of it is allocated.
func checkSize(data har.File, s Sets, where string) error {
	const advice = "aggregate the base with GTAPAgg first"
	households := 0
	if h := data.Find("VDPA"); h != nil && len(h.Dims) == 3 {
		households = h.Dims[1].Size
	}
	sets := []string{"regions", "commodities", "activities", "factors", "households"}
	for k, n := range []int{len(s.Regions), len(s.Commodities), len(s.Activities), len(s.Factors), households} {
		if n > maxMembers {
			return audit.Usagef(where, "the base has %s %s, over the limit of %s", audit.Number(float64(n)), sets[k], audit.Number(maxMembers)).Advise(advice)
		}
	}
	flows := s.flowCount(households)
	if flows > maxFlows {
		return audit.Usagef(where, "the base has %s flows, over the limit of %s", audit.Number(flows), audit.Number(maxFlows)).Advise(advice)
	}
	cells, numbers := countCells(data)
	return checkClaim(where, max(cells, flows), numbers)
}

// flowCount returns about how many numbers NewBase and NewBudgets allocate.
func (s *Sets) flowCount(households int) float64 {
	r, c, a, f := float64(len(s.Regions)), float64(len(s.Commodities)), float64(len(s.Activities)), float64(len(s.Factors))
	inside := 4*c*(a+FinalUsers) + 3*f*a + 2*c*a
	if h := float64(households); h > 0 {
		inside += h*(4*c+2*f+h) + 3*f*a
	}
	return r*inside + r*r*c*float64(3+len(s.Margins))
}
