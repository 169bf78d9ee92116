package emit

import (
	"bufio"
	"io"
	"math"
	"strconv"
	"strings"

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
	b, n := s.newBuilder(), int32(dim.Size)
	for k, r := range s.regions {
		for _, c := range b.region(r) {
			if v := float32(c.value); v != 0 {
				h.Positions, h.Values = append(h.Positions, c.row+n*(c.column+n*int32(k))), append(h.Values, v)
			}
		}
	}
	return har.File{
		har.NewStrings(list, "Set "+set+" accounts of the SAM", s.labels), har.NewStrings("REG", "Set REG regions", regions.Labels), h,
	}.Encode(w)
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
