package har

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
)

var errShort = errors.New("it holds less than its description claims; the file may be cut short")

// Decode reads a whole file from memory.
func Decode(data []byte) (File, error) { return Read(bytes.NewReader(data), len(data)) }

// Read reads a whole file that is known to have so many bytes. No array is
// allocated that the rest of the file could not fill.
func Read(r io.Reader, size int) (File, error) {
	s, err := newStream(r, size)
	if err != nil {
		return nil, err
	}
	var file File
	seen := map[string]bool{}
	for s.record != nil {
		h := &Header{Name: decodeText(s.record)}
		if seen[strings.ToUpper(h.Name)] {
			return nil, fmt.Errorf("header %s occurs twice", h.Name)
		}
		seen[strings.ToUpper(h.Name)] = true
		d := decoder{stream: s}
		if d.header(h); d.err != nil {
			return nil, cmp.Or(s.err, fmt.Errorf("header %s: %w", h.Name, d.err))
		}
		for s.advance(); s.inHeader(); s.advance() {
			if h.undecoded != nil {
				h.undecoded = append(h.undecoded, slices.Clone(s.record))
			}
		}
		file = append(file, h)
	}
	if s.err != nil {
		return nil, s.err
	}
	return file, nil
}

// decoder walks the records of one header. After its first error it returns zeros.
type decoder struct {
	stream *stream
	rest   []byte // what is left of the current record
	err    error
}

func (d *decoder) fail(err error) {
	if d.err == nil {
		d.err = err
	}
}

// next opens the next record and skips the four spaces that lead it.
func (d *decoder) next() {
	if d.stream.advance(); !d.stream.inHeader() {
		d.fail(errShort)
		return
	}
	d.rest = d.stream.record
	d.take(4)
}

func (d *decoder) take(n int) []byte {
	if n < 0 || n > len(d.rest) {
		d.fail(errShort)
	}
	if d.err != nil {
		return nil
	}
	taken := d.rest[:n]
	d.rest = d.rest[n:]
	return taken
}

func (d *decoder) int() int {
	if raw := d.take(4); raw != nil {
		return int(int32(binary.LittleEndian.Uint32(raw)))
	}
	return 0
}

func (d *decoder) text(width int) string { return decodeText(d.take(width)) }

// holds reports whether the records left could hold so many items of a width.
func (d *decoder) holds(count, width int) bool {
	left := d.stream.size - d.stream.at
	if count < 0 || count > left/max(width, 1) {
		d.fail(errShort)
	}
	return d.err == nil
}

func (d *decoder) header(h *Header) {
	d.next()
	h.Type = Type(d.text(2))
	h.Sparse = d.text(4) == "SPSE"
	h.LongName = d.text(longNameLength)
	rank := d.int()
	if rank < 0 || rank > maxRank {
		d.fail(fmt.Errorf("it claims %d dimensions", rank))
		return
	}
	for range rank {
		h.Dims = append(h.Dims, Dim{Size: d.int()})
	}
	if h.Cells() > maxCells {
		d.fail(errors.New("its sizes are impossible"))
	}
	if d.err != nil {
		return
	}
	switch h.Type {
	case Strings, Integers, RealMatrix:
		switch {
		case rank != 2 || h.Sparse:
			d.fail(fmt.Errorf("type %s must be a full array of two dimensions", h.Type))
		case h.Type == Strings:
			h.Strings = d.strings(h.Dims[0].Size, h.Dims[1].Size)
		default:
			d.matrix(h)
		}
	case Reals, BareReals:
		d.reals(h)
	default:
		h.undecoded = [][]byte{slices.Clone(d.stream.record)}
	}
}

func (d *decoder) strings(count, width int) []string {
	if !d.holds(count, width) {
		return nil
	}
	list := make([]string, 0, count)
	for first := true; d.err == nil && (first || len(list) < count); first = false {
		d.next()
		d.take(8) // the countdown and the total
		here := d.int()
		if here > count-len(list) {
			d.fail(errors.New("it holds more strings than its description says"))
		}
		for i := 0; i < here && d.err == nil; i++ {
			list = append(list, d.text(width))
		}
	}
	return list
}

func (d *decoder) matrix(h *Header) {
	if !d.holds(h.Cells(), 4) {
		return
	}
	set := func(at int, raw []byte) { getFloats(h.Values[at:], raw) }
	if h.Type == Integers {
		h.Ints = make([]int32, h.Cells())
		set = func(at int, raw []byte) { getInts(h.Ints[at:], raw) }
	} else {
		h.Values = make([]float32, h.Cells())
	}
	for filled := 0; filled < h.Cells() && d.err == nil; {
		d.next()
		d.take(12) // the countdown and the sizes
		filled += d.fill(h.Dims, d.box(h.Dims), set)
	}
}

func (d *decoder) reals(h *Header) {
	stored := h.Dims
	if h.Type == Reals {
		h.Dims = d.sets(h)
	}
	d.next()
	if h.Sparse {
		d.sparse(h)
		return
	}
	if !d.holds(h.Cells(), 4) {
		return
	}
	h.Values = make([]float32, h.Cells())
	// Some writers get the countdowns wrong, so read until the array is full.
	for filled := 0; filled < h.Cells() && d.err == nil; {
		d.next()
		d.take(4)
		box := d.box(stored)
		d.next()
		d.take(4)
		filled += d.fill(stored, box, func(at int, raw []byte) { getFloats(h.Values[at:], raw) })
	}
}

// sets reads the set record and the label lists, and returns the dimensions in use.
func (d *decoder) sets(h *Header) []Dim {
	d.next()
	d.take(8) // the number of lists, and a truth value
	rank := d.int()
	h.Coefficient = d.text(NameLength)
	named := d.int() != 0
	if rank < 0 || rank > len(h.Dims) {
		d.fail(fmt.Errorf("it claims %d labelled dimensions", rank))
		return nil
	}
	used := len(h.Dims)
	for used > rank && h.Dims[used-1].Size == 1 {
		used--
	}
	dims := append([]Dim(nil), h.Dims[:used]...)
	if !named {
		return dims
	}
	for i := range rank {
		dims[i].Set = d.text(NameLength)
	}
	status := slices.Clone(d.take(rank))
	d.take(4*rank + 4)
	for i, s := range status {
		if s == 'e' && dims[i].Size == 1 {
			dims[i].Element, dims[i].Labels = true, []string{d.text(NameLength)}
		}
	}
	lists := map[string][]string{}
	for i, s := range status {
		if s != 'k' {
			continue
		}
		if _, ok := lists[dims[i].Set]; !ok {
			lists[dims[i].Set] = d.strings(dims[i].Size, NameLength)
		}
		if dims[i].Labels = lists[dims[i].Set]; len(dims[i].Labels) != dims[i].Size {
			d.fail(fmt.Errorf("set %s has two sizes", dims[i].Set))
		}
	}
	return dims
}

func (d *decoder) sparse(h *Header) {
	count := d.int()
	if !d.holds(count, 8) {
		return
	}
	h.Positions, h.Values = make([]int32, count), make([]float32, count)
	for filled := 0; filled < count && d.err == nil; {
		d.next()
		d.take(8) // the countdown and the total
		here := d.int()
		if here <= 0 || here > count-filled {
			d.fail(errShort)
			return
		}
		getInts(h.Positions[filled:], d.take(4*here))
		getFloats(h.Values[filled:], d.take(4*here))
		filled += here
	}
	last, cells := int32(0), h.Cells()
	for k, at := range h.Positions {
		if at <= last || int(at) > cells {
			d.fail(errors.New("its cell positions are out of order or out of range"))
			return
		}
		last, h.Positions[k] = at, at-1
	}
}

// span is a run of indices of one dimension, from 0, with its end left out.
type span struct{ from, to int }

func (d *decoder) box(dims []Dim) []span {
	box := make([]span, len(dims))
	for i := range box {
		box[i] = span{from: d.int() - 1, to: d.int()}
		if box[i].from < 0 || box[i].from >= box[i].to || box[i].to > dims[i].Size {
			d.fail(errors.New("a block lies outside the array"))
		}
	}
	return box
}

// fill hands the rest of the record to set, one run of adjacent cells at a
// time, and returns how many cells the box has.
func (d *decoder) fill(dims []Dim, box []span, set func(at int, raw []byte)) int {
	if d.err != nil {
		return 0
	}
	strides, cells, start := make([]int, len(box)), 1, 0
	run, joined := 1, 0 // the leading dimensions whose cells are adjacent
	for i, stride := 0, 1; i < len(box); i++ {
		if run == stride && joined == i {
			run, joined = run*(box[i].to-box[i].from), i+1
		}
		strides[i], start, cells = stride, start+stride*box[i].from, cells*(box[i].to-box[i].from)
		stride *= dims[i].Size
	}
	for k := 0; k < cells/run && d.err == nil; k++ {
		at, rest := start, k
		for i := joined; i < len(box); i++ {
			size := box[i].to - box[i].from
			at, rest = at+rest%size*strides[i], rest/size
		}
		set(at, d.take(4*run))
	}
	return cells
}

func getFloats(out []float32, raw []byte) {
	for i := range out[:len(raw)/4] {
		out[i] = math.Float32frombits(binary.LittleEndian.Uint32(raw[4*i:]))
	}
}

func getInts(out []int32, raw []byte) {
	for i := range out[:len(raw)/4] {
		out[i] = int32(binary.LittleEndian.Uint32(raw[4*i:]))
	}
}
