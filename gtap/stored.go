package gtap

import (
	"github.com/samgraft/samgraft/gtap/har"
)

// Beside the axes of the flows, headers have these two: domestic and imported,
// and a list of kinds of any length.
const (
	originAxis axis = -1 - iota
	kindAxis
)

// storedHeader is a header of the input, with its cells.
type storedHeader struct {
	*har.Header
	cells []float32
}

// at returns a cell by its first three indices; 0 for cgds in a header without it.
func (s *storedHeader) at(p place) float64 {
	if s == nil || p.j >= s.Dims[1].Size {
		return 0
	}
	return float64(s.cells[p.i+s.Dims[0].Size*(p.j+s.Dims[1].Size*p.k)])
}

// shaped returns the named header if it runs over the axes, or nil.
func (b *Base) shaped(file har.File, name string, axes ...axis) *storedHeader {
	h := b.over(file, name, axes...)
	if h == nil {
		return nil
	}
	cells, err := h.Dense()
	if err != nil {
		return nil
	}
	return &storedHeader{h.Header, cells}
}

// over is shaped for a header whose cells are not needed.
func (b *Base) over(file har.File, name string, axes ...axis) *storedHeader {
	h := file.Find(name)
	if h == nil || !h.IsReal() || len(h.Dims) != len(axes) {
		return nil
	}
	for i, a := range axes {
		switch d := h.Dims[i]; {
		case a == kindAxis && d.Size > 0, a == originAxis && d.Size == 2:
		case a == activityAxis && sameMembers(d, har.Set("", b.Activities)):
		case a < 0 || !sameMembers(d, b.dim(a)):
			return nil
		}
	}
	return &storedHeader{Header: h}
}
