package emit

import (
	"bufio"
	"cmp"
	"encoding/csv"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/gtap/har"
	"github.com/samgraft/samgraft/ingest/sheet"
)

// WriteLongCSV writes a base's files with a line for each number that is not zero, and for each member
// of a list: file,header,index1,…,value. Numbers have the digits of single precision.
func WriteLongCSV(w io.Writer, files []gtap.File) error {
	rank, labels := 1, []string{}
	for _, f := range files {
		for _, h := range f.Headers {
			rank, labels = max(rank, len(h.Dims)), append(labels, h.Strings...)
		}
	}
	buffer := bufio.NewWriterSize(w, 1<<16)
	if _, err := buffer.WriteString(sheet.Mark(labels)); err != nil {
		return err
	}
	out, line := csv.NewWriter(buffer), []string{"file", "header"}
	for k := range rank {
		line = append(line, "index"+strconv.Itoa(k+1))
	}
	line = append(line, "value")
	err := out.Write(line)
	for _, f := range files {
		for _, h := range f.Headers {
			clear(line)
			line[0], line[1] = sheet.AsText(strings.TrimSuffix(f.Name, ".har")), sheet.AsText(h.Name)
			err = cmp.Or(err, writeLines(out, h, line))
		}
	}
	out.Flush()
	return cmp.Or(err, out.Error(), buffer.Flush())
}

func writeLines(out *csv.Writer, h *har.Header, line []string) (err error) {
	last := len(line) - 1
	for k, member := range h.Strings {
		line[2], line[last] = strconv.Itoa(k+1), sheet.AsText(member)
		err = cmp.Or(err, out.Write(line))
	}
	labels := make([][]string, len(h.Dims))
	for k, d := range h.Dims {
		labels[k] = slices.Clone(d.Labels)
		for i := range d.Size {
			if d.Labels == nil {
				labels[k] = append(labels[k], strconv.Itoa(i+1))
			}
			labels[k][i] = sheet.AsText(labels[k][i])
		}
	}
	write := func(at int, value string) {
		for k, d := range h.Dims {
			line[2+k], at = labels[k][at%d.Size], at/d.Size
		}
		line[last] = value
		err = cmp.Or(err, out.Write(line))
	}
	for at, v := range h.Ints {
		write(at, strconv.Itoa(int(v)))
	}
	for at, v := range h.Values {
		if h.Sparse {
			at = int(h.Positions[at])
		}
		if v != 0 {
			write(at, strconv.FormatFloat(float64(v), 'g', -1, 32))
		}
	}
	return err
}
