package gdx

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Encode writes the file. Texts are cut to the 255 bytes that the format holds;
// a name or a label that GAMS would not take is an error.
func (f *File) Encode(w io.Writer) error { return f.encode(w, "GDX version 7", "samgraft") }

func (f *File) encode(w io.Writer, library, program string) error {
	if err := f.check(); err != nil {
		return err
	}
	out := buffer(signature)
	out.int32(version, 0)
	out.string(library, program)
	indexAt := len(out)
	out = append(out, make([]byte, indexSize)...)
	offsets := make([]int, len(f.Symbols))
	for k, s := range f.Symbols {
		if s.Kind != Alias {
			offsets[k] = len(out)
			if err := f.putRecords(&out, s); err != nil {
				return err
			}
		}
	}
	var index [sections]int
	index[symbolSection], index[nextWrite] = len(out), len(out)
	out.string("_SYMB_")
	out.int32(int32(len(f.Symbols)))
	for k, s := range f.Symbols {
		f.putEntry(&out, s, offsets[k])
	}
	out.string("_SYMB_")
	texts := f.Texts
	if len(texts) == 0 {
		texts = []string{""}
	}
	index[textSection] = out.table("_SETT_", texts)
	index[labelSection] = out.table("_UEL_", f.Labels)
	index[acronymSection] = out.table("_ACRO_", nil)
	head := out[indexAt:indexAt]
	head.int32(indexMark)
	for _, offset := range index {
		head.uint64(uint64(offset))
	}
	_, err := w.Write(out)
	return err
}

// IsLabel reports whether GAMS takes a text as a label.
func IsLabel(text string) bool {
	return text != "" && len(text) <= maxNameLength && utf8.ValidString(text) && !strings.HasSuffix(text, " ") &&
		!strings.ContainsFunc(text, unicode.IsControl) && (!strings.Contains(text, `"`) || !strings.Contains(text, "'"))
}

// Identifier returns the nearest name to a text that GAMS takes for a symbol.
func Identifier(text string) string {
	name := strings.Map(func(r rune) rune {
		if r < utf8.RuneSelf && (unicode.IsLetter(r) || unicode.IsDigit(r)) {
			return r
		}
		return '_'
	}, text)
	if name == "" || !unicode.IsLetter(rune(name[0])) {
		name = "X" + name
	}
	return name[:min(len(name), maxNameLength)]
}

func (f *File) check() error {
	seen := map[string]bool{}
	for _, label := range f.Labels {
		if !IsLabel(label) || seen[strings.ToLower(label)] {
			return fmt.Errorf("%q cannot be a GDX label, which is unique, has 1 to %d bytes and has at most one kind of quote", label, maxNameLength)
		}
		seen[strings.ToLower(label)] = true
	}
	for _, s := range f.Symbols {
		switch {
		case s.Name != Identifier(s.Name) || f.named(s.Name) != s:
			return fmt.Errorf("%q cannot name a GDX symbol, or names two", s.Name)
		case s.Kind != Set && s.Kind != Parameter && s.Kind != Alias, s.Rank < 0, s.Rank > maxRank,
			len(s.Keys) != s.Rank*len(s.Values), s.Domain != nil && len(s.Domain) != s.Rank,
			slices.ContainsFunc(s.Keys, func(at int32) bool { return at < 0 || int(at) >= len(f.Labels) }):
			return fmt.Errorf("the records of %s do not fit its kind and dimensions", s.Name)
		}
	}
	return nil
}

// number returns a symbol's place from 1, or 0, which stands for the universe.
func (f *File) number(name string) int32 {
	return int32(slices.Index(f.Symbols, f.named(name)) + 1)
}

func (f *File) putEntry(out *buffer, s *Symbol, offset int) {
	out.string(s.Name)
	out.uint64(uint64(offset))
	out.int32(int32(s.Rank))
	*out = append(*out, byte(s.Kind))
	out.int32(f.number(s.Of), int32(len(s.Values)), 0)
	out.flag(s.Kind == Set && slices.ContainsFunc(s.Values, func(v float64) bool { return v != 0 }))
	out.string(s.Text)
	out.flag(false) // not compressed
	out.flag(len(s.Domain) > 0)
	for _, name := range s.Domain {
		out.int32(f.number(name))
	}
	out.int32(0) // comments
}

func (f *File) putRecords(out *buffer, s *Symbol) error {
	out.string("_DATA_")
	*out = append(*out, byte(s.Rank))
	out.int32(int32(len(s.Values)))
	least, widths := make([]int32, s.Rank), make([]int, s.Rank)
	for i := range least {
		low, high := int32(math.MaxInt32), int32(0)
		for k := i; k < len(s.Keys); k += s.Rank {
			low, high = min(low, s.Keys[k]+1), max(high, s.Keys[k]+1)
		}
		out.int32(low, high)
		least[i], widths[i] = low-1, keyWidth(low, high)
	}
	var last []int32
	values := tagged()
	for n, k := range s.sorted(len(f.Labels)) {
		key, changed := s.Key(int(k)), 0
		for n > 0 && changed < s.Rank && key[changed] == last[changed] {
			changed++
		}
		switch {
		case n > 0 && changed == s.Rank:
			return fmt.Errorf("%s is given twice", f.Cell(s, int(k)))
		case n > 0 && changed == s.Rank-1 && int(key[changed]-last[changed]) < endOfData-s.Rank:
			*out = append(*out, byte(s.Rank)+byte(key[changed]-last[changed]))
		default:
			*out = append(*out, byte(changed+1))
			for i := changed; i < s.Rank; i++ {
				end := len(*out) + widths[i]
				out.int32(key[i] - least[i])
				*out = (*out)[:end]
			}
		}
		last = key
		bits := math.Float64bits(s.Values[k])
		if tag := slices.Index(values[:], bits); tag >= 0 {
			*out = append(*out, byte(tag))
		} else if math.IsNaN(s.Values[k]) {
			*out = append(*out, 0)
		} else {
			*out = append(*out, plainTag)
			out.uint64(bits)
		}
	}
	*out = append(*out, endOfData)
	return nil
}

// sorted returns the records in the order of their keys. There can be millions,
// so they are counted into place, from the last dimension to the first.
func (s *Symbol) sorted(labels int) []int32 {
	order, next := make([]int32, len(s.Values)), make([]int32, len(s.Values))
	for k := range order {
		order[k] = int32(k)
	}
	for i := s.Rank - 1; i >= 0; i-- {
		starts := make([]int, labels+1)
		for k := i; k < len(s.Keys); k += s.Rank {
			starts[s.Keys[k]+1]++
		}
		for at := range labels {
			starts[at+1] += starts[at]
		}
		for _, k := range order {
			at := s.Keys[int(k)*s.Rank+i]
			next[starts[at]] = k
			starts[at]++
		}
		order, next = next, order
	}
	return order
}

type buffer []byte

func (b *buffer) int32(values ...int32) {
	for _, v := range values {
		*b = binary.LittleEndian.AppendUint32(*b, uint32(v))
	}
}

func (b *buffer) uint64(v uint64) { *b = binary.LittleEndian.AppendUint64(*b, v) }

func (b *buffer) flag(set bool) {
	if *b = append(*b, 0); set {
		(*b)[len(*b)-1] = 1
	}
}

func (b *buffer) string(texts ...string) {
	for _, text := range texts {
		if len(text) > maxTextLength {
			text = strings.ToValidUTF8(text[:maxTextLength], "")
		}
		*b = append(append(*b, byte(len(text))), text...)
	}
}

// table writes a list between its markers, and returns where it starts.
func (b *buffer) table(marker string, list []string) int {
	start := len(*b)
	b.string(marker)
	b.int32(int32(len(list)))
	b.string(list...)
	b.string(marker)
	return start
}
