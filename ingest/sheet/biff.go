package sheet

import (
	"encoding/binary"
	"errors"
	"math"
	"unicode/utf16"
)

// The kinds of record that are read, each with its name in Microsoft's [MS-XLS].
const (
	recordFormula     = 0x0006 // Formula
	recordEnd         = 0x000a // EOF
	recordPassword    = 0x002f // FilePass
	recordContinue    = 0x003c // Continue
	recordSheet       = 0x0085 // BoundSheet8
	recordPackedRun   = 0x00bd // MulRk
	recordRichText    = 0x00d6 // RString, of older versions
	recordStrings     = 0x00fc // SST
	recordSharedText  = 0x00fd // LabelSst
	recordNumber      = 0x0203 // Number
	recordText        = 0x0204 // Label
	recordTruth       = 0x0205 // BoolErr
	recordFormulaText = 0x0207 // String
	recordPacked      = 0x027e // RK
	recordBegin       = 0x0809 // BOF
)

var (
	errCutShort = errors.New("it is cut short")
	errDamaged  = errors.New("its records are damaged")
)

// biff reads the records of an .xls file. After its first error it gives zeros.
type biff struct {
	body []byte // what is left of the current record
	rest []byte // the records after it
	err  error
}

func (r *biff) fail(err error) {
	if r.body, r.rest = nil, nil; r.err == nil {
		r.err = err
	}
}

// next moves to the next record, and returns its kind.
func (r *biff) next() int {
	const header = 4
	if len(r.rest) >= header {
		kind, end := binary.LittleEndian.Uint16(r.rest), header+int(binary.LittleEndian.Uint16(r.rest[2:]))
		if end <= len(r.rest) {
			r.body, r.rest = r.rest[header:end], r.rest[end:]
			return int(kind)
		}
	}
	r.fail(errCutShort)
	return 0
}

// more reports whether the record has bytes left, moving into its continuation if need be.
func (r *biff) more() bool {
	for len(r.body) == 0 && len(r.rest) > 1 && binary.LittleEndian.Uint16(r.rest) == recordContinue {
		r.next()
	}
	return len(r.body) > 0
}

func (r *biff) uint8() int {
	if !r.more() {
		r.fail(errDamaged)
		return 0
	}
	v := r.body[0]
	r.body = r.body[1:]
	return int(v)
}

func (r *biff) uint16() int    { return r.uint8() | r.uint8()<<8 }
func (r *biff) uint32() uint32 { return uint32(r.uint16()) | uint32(r.uint16())<<16 }
func (r *biff) uint64() uint64 { return uint64(r.uint32()) | uint64(r.uint32())<<32 }

// packed reads a number of 30 bits: an integer or the top of a float, perhaps in hundredths.
func (r *biff) packed() float64 {
	const hundredths, integer = 1, 2
	bits := r.uint32()
	v := math.Float64frombits(uint64(bits>>2) << 34)
	if bits&integer != 0 {
		v = float64(int32(bits) >> 2)
	}
	if bits&hundredths != 0 {
		v /= 100
	}
	return v
}

// text reads a string, and passes over its fonts and phonetic guide.
func (r *biff) text() string {
	const hasGuide, hasFonts, bytesPerFont = 4, 8, 4
	length, flags, extra := r.uint16(), r.uint8(), int64(0)
	if flags&hasFonts != 0 {
		extra += bytesPerFont * int64(r.uint16())
	}
	if flags&hasGuide != 0 {
		extra += int64(r.uint32())
	}
	text := r.characters(length, flags)
	for ; extra > 0 && r.err == nil; extra-- {
		r.uint8()
	}
	return text
}

// characters reads UTF-16 whose high bytes may be left out. Each continuation says anew whether they are.
func (r *biff) characters(length, flags int) string {
	const wide = 1
	var units []uint16
	for len(units) < length && r.err == nil {
		switch {
		case len(r.body) == 0:
			flags = r.uint8()
		case flags&wide != 0:
			units = append(units, uint16(r.uint16()))
		default:
			units = append(units, uint16(r.uint8()))
		}
	}
	return string(utf16.Decode(units))
}
