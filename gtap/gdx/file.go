// Package gdx reads and writes GAMS data exchange files of version 7. It knows
// no economics.
//
// Sets, aliases and parameters are read, compressed or not; variables and
// equations are passed over. Files are written without compression.
package gdx

import (
	"fmt"
	"math"
	"strings"
)

// Kind says what a symbol is.
type Kind byte

// The kinds of symbol, numbered as in the file.
const (
	Set       Kind = 0
	Parameter Kind = 1
	Alias     Kind = 4
)

// Universe is the name, in a domain or an alias, of the set of all labels.
const Universe = "*"

const (
	// signature is the byte-order probe of a little-endian machine, and the format's name.
	signature = "\x02\x34\x12\x04\x78\x56\x34\x12\x08\x18\x2d\x44\x54\xfb\x21\x09\x40\x7b\x07GAMSGDX"
	version   = 7
	indexMark = 19510624
	indexSize = 80
	endOfData = 255

	maxRank       = 20
	maxNameLength = 63
	maxTextLength = 255
)

// The sections of a file, in the order of the index.
const (
	symbolSection = iota
	labelSection
	textSection
	acronymSection
	nextWrite
	domainSection
	sections
)

// Symbol is a set, a parameter or an alias.
type Symbol struct {
	Name, Text string
	Kind       Kind
	Rank       int
	// Domain names a set for each dimension; it is nil where the file does not.
	Domain []string
	// Of is the set for which an alias stands.
	Of string
	// Keys holds Rank positions in File.Labels for each record.
	Keys []int32
	// Values holds a number for each record: in a set, a position in File.Texts.
	// EPS is minus zero, and NA and UNDF are NaN; see Number.
	Values []float64
}

// Key returns the positions of a record's labels.
func (s *Symbol) Key(record int) []int32 { return s.Keys[record*s.Rank : (record+1)*s.Rank] }

// Add appends a record. Records may come in any order.
func (s *Symbol) Add(value float64, key ...int32) {
	s.Keys, s.Values = append(s.Keys, key...), append(s.Values, value)
}

// File is the symbols of a file, and the labels and texts that they share. The
// order of the labels is that of the members of every set.
type File struct {
	Symbols       []*Symbol
	Labels, Texts []string

	positions map[string]int32
}

// Find returns the first of the named symbols that the file has, or nil. Letter
// case does not count, and an alias gives the set for which it stands.
func (f *File) Find(names ...string) *Symbol {
	for _, name := range names {
		s := f.named(name)
		for hops := 0; s != nil && s.Kind == Alias && hops < maxRank; hops++ {
			s = f.named(s.Of)
		}
		if s != nil && s.Kind != Alias {
			return s
		}
	}
	return nil
}

func (f *File) named(name string) *Symbol {
	for _, s := range f.Symbols {
		if strings.EqualFold(s.Name, name) {
			return s
		}
	}
	return nil
}

// Intern returns the positions of labels, and adds those that are new. GAMS
// ignores letter case, so the first spelling stands.
func (f *File) Intern(labels ...string) []int32 {
	if f.positions == nil {
		f.positions = map[string]int32{}
		for at, label := range f.Labels {
			f.positions[strings.ToLower(label)] = int32(at)
		}
	}
	keys := make([]int32, len(labels))
	for k, label := range labels {
		at, ok := f.positions[strings.ToLower(label)]
		if !ok {
			at = int32(len(f.Labels))
			f.positions[strings.ToLower(label)], f.Labels = at, append(f.Labels, label)
		}
		keys[k] = at
	}
	return keys
}

// AddSet adds a set of one dimension. Descriptions are nil, or one a member.
func (f *File) AddSet(name, text string, members, descriptions []string) *Symbol {
	s := &Symbol{Name: name, Text: text, Kind: Set, Rank: 1, Keys: f.Intern(members...), Values: make([]float64, len(members))}
	for k, description := range descriptions {
		s.Values[k] = f.AddText(description)
	}
	f.Symbols = append(f.Symbols, s)
	return s
}

// AddText returns the value that gives a set's record a description.
func (f *File) AddText(description string) float64 {
	if description == "" {
		return 0
	} else if len(f.Texts) == 0 {
		f.Texts = []string{""} // position 0 stands for no text
	}
	f.Texts = append(f.Texts, description)
	return float64(len(f.Texts) - 1)
}

// Members returns the labels of a symbol's keys: for a set of one dimension, its members.
func (f *File) Members(s *Symbol) []string {
	labels := make([]string, len(s.Keys))
	for k, at := range s.Keys {
		labels[k] = f.Labels[at]
	}
	return labels
}

// Description returns the text of a set's record. Some programs leave stray
// numbers there, which stand for no text.
func (f *File) Description(s *Symbol, record int) string {
	if v := s.Values[record]; v >= 1 && v < float64(len(f.Texts)) {
		return f.Texts[int(v)]
	}
	return ""
}

// Cell names a record as GAMS does: SAM(food,households).
func (f *File) Cell(s *Symbol, record int) string {
	if s.Rank == 0 {
		return s.Name
	}
	return s.Name + "(" + strings.Join(f.Members(&Symbol{Keys: s.Key(record)}), ",") + ")"
}

// Number returns a parameter's record as a number. EPS is zero, and any other
// special value is an error.
func (f *File) Number(s *Symbol, record int) (float64, error) {
	const firstAcronym = 1e300
	v, what := s.Values[record], "an acronym"
	switch {
	case v == 0:
		return 0, nil
	case math.Abs(v) < firstAcronym:
		return v, nil
	case math.Float64bits(v) == notAvailable:
		what = "NA"
	case math.IsNaN(v):
		what = "UNDF"
	case math.IsInf(v, 1):
		what = "+INF"
	case math.IsInf(v, -1):
		what = "-INF"
	}
	return 0, fmt.Errorf("%s is %s, where a number is needed", f.Cell(s, record), what)
}

// The bits of the two values that are not numbers, and of EPS.
const (
	undefined    = 0x7ff8000000000001
	notAvailable = 0xfffffffffffffffe
	epsilon      = 1 << 63
)

// plainTag precedes a value that has no tag of its own.
const plainTag = 10

// tagged returns the bits of the values for which a tag alone stands.
func tagged() [plainTag]uint64 {
	bits := math.Float64bits
	return [...]uint64{undefined, notAvailable, bits(math.Inf(1)), bits(math.Inf(-1)), epsilon, 0, bits(1), bits(-1), bits(0.5), bits(2)}
}

// keyWidth returns the bytes that a label number takes in a dimension with this range.
func keyWidth(least, most int32) int {
	switch span := int64(most) - int64(least) + 1; {
	case span <= 0 || span > math.MaxUint16:
		return 4
	case span > math.MaxUint8:
		return 2
	}
	return 1
}
