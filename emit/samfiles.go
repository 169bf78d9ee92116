package emit

import (
	"bufio"
	"io"
	"math"
	"runtime"
	"strconv"
	"strings"
	"sync"

	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/gtap/har"
	"github.com/samgraft/samgraft/ingest/sheet"
)

// SAMFile is the name under which a run writes the global SAM.
const SAMFile = "gtapsam.har"

// headerNames returns the names that GTAP gives to the matrix, to the list of its accounts and to their set.
func (s *SAM) headerNames() (matrix, list, set string) {
	switch {
	case s.merged:
		return "ASAM", "ASET", "ASAMAC"
	case s.base.Layout == gtap.V6:
		return "SAM", "SSET", "SAMAC"
	}
	return "GSAM", "SAMA", "SAMA"
}

// WriteHAR writes the SAM as GTAP's own gtapsam.har has it.
func (s *SAM) WriteHAR(w io.Writer) error {
	name, list, set := s.headerNames()
	dim, regions := har.Set(set, s.labels), har.Set("REG", s.base.Regions.Pick(s.regions))
	h := &har.Header{Name: name, LongName: "Social accounting matrix: the column pays the row", Coefficient: name,
		Type: har.Reals, Dims: []har.Dim{dim, dim, regions}, Sparse: true}
	if h.Cells() > math.MaxInt32 {
		return audit.Usagef(SAMFile, "%d accounts in %d regions are more cells than a HAR file can hold", dim.Size, regions.Size).
			Advise("write the SAM as CSV, or one region at a time")
	}
	// At full size there are 12 million cells. Building them twice, to count and to write, is quicker than keeping them.
	n, counts := int32(dim.Size), make([]int, runtime.GOMAXPROCS(0))
	var group sync.WaitGroup
	for core := range counts {
		group.Go(func() {
			b, count := s.newBuilder(), 0
			for k := core; k < len(s.regions); k += len(counts) {
				for _, c := range b.region(s.regions[k]) {
					if float32(c.value) != 0 {
						count++
					}
				}
			}
			counts[core] = count
		})
	}
	group.Wait()
	total := 0
	for _, count := range counts {
		total += count
	}
	lists := har.File{har.NewStrings(list, "Set "+set+" accounts of the SAM", s.labels), har.NewStrings("REG", "Set REG regions", regions.Labels)}
	return lists.EncodeWith(w, h, total, func(yield func(int32, float32) bool) {
		b := s.newBuilder()
		for k, r := range s.regions {
			for _, c := range b.region(r) {
				if v := float32(c.value); v != 0 && !yield(c.row+n*(c.column+n*int32(k)), v) {
					return
				}
			}
		}
	})
}

// WriteCSV writes a line for each cell that is not zero, in full precision and
// with whole account names: region,row,column,value.
func (s *SAM) WriteCSV(w io.Writer) error {
	field := func(label string) string {
		if label = sheet.AsText(label); strings.ContainsAny(label, ",\"\n\r") {
			return `"` + strings.ReplaceAll(label, `"`, `""`) + `",`
		}
		return label + ","
	}
	fields := make([]string, len(s.names))
	for k, name := range s.names {
		fields[k] = field(name)
	}
	out, b := bufio.NewWriterSize(w, 1<<16), s.newBuilder()
	line := []byte(sheet.Mark(s.names) + "region,row,column,value\n")
	for _, r := range s.regions {
		region := field(s.base.Regions[r])
		for _, c := range b.region(r) {
			line = append(append(append(line, region...), fields[c.row]...), fields[c.column]...)
			line = append(strconv.AppendFloat(line, c.value, 'g', -1, 64), '\n')
			if _, err := out.Write(line); err != nil {
				return err
			}
			line = line[:0]
		}
	}
	return out.Flush()
}
