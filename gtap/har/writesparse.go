package har

import (
	"fmt"
)

func (e *encoder) sparse(h *Header) {
	const commentLength = 80
	count := len(h.Values)
	if h == e.streamed {
		count = e.count
	}
	e.open(count, 4, 4)
	e.text("", commentLength)
	e.close()
	records := max((count+sparsePerRecord-1)/sparsePerRecord, 1)
	write := func(positions []int32, values []float32) {
		e.open(records, count, len(values))
		e.int32s(positions, 1)
		e.floats(values)
		e.close()
		records--
	}
	if h != e.streamed {
		for from := 0; records > 0; from += sparsePerRecord {
			to := min(from+sparsePerRecord, count)
			write(h.Positions[from:to], h.Values[from:to])
		}
		return
	}
	var positions []int32
	var values []float32
	seen := 0
	for at, v := range e.cells {
		if positions, values, seen = append(positions, at), append(values, v), seen+1; len(values) == sparsePerRecord {
			write(positions, values)
			positions, values = positions[:0], values[:0]
		}
		if e.err != nil {
			return
		}
	}
	if seen != count {
		e.fail(fmt.Errorf("it has %d cells, not %d", seen, count))
	} else if records > 0 {
		write(positions, values)
	}
}
