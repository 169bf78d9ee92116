package gtap

import (
	"fmt"
	"slices"
	"strings"

	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/gtap/gdx"
	"github.com/samgraft/samgraft/gtap/har"
)

// set finds a set under any of its names: in the file itself, or else in another of the base.
func (t *translator) set(f gdxFile, names ...string) (har.Dim, bool) {
	for _, file := range append([]gdxFile{f}, t.files...) {
		for _, name := range names {
			if s := file.Find(name); s != nil && s.Kind == gdx.Set && s.Rank == 1 {
				return har.Set(s.Name, t.ordered(file.Members(s))), true
			}
		}
	}
	return har.Dim{}, false
}

// ordered gives members the order and the spelling in which they were first met.
// Each GDX file has its own, but header arrays are read by position.
func (t *translator) ordered(members []string) []string {
	keys := make([]string, len(members))
	for k, member := range members {
		keys[k] = strings.ToLower(member)
	}
	slices.Sort(keys)
	key := strings.Join(keys, "\x00")
	if t.orders[key] == nil {
		if at := Names(members).Index("cgds"); at >= 0 && t.layout == V6 {
			members = slices.Concat(members[:at], members[at+1:], members[at:at+1])
		}
		t.orders[key] = members
	}
	return t.orders[key]
}

func (t *translator) axis(f gdxFile, a axis) (har.Dim, bool) {
	names := t.layout.setNames(a)
	dim, ok := t.set(f, names...)
	if !ok && a == activityAxis && t.layout == V6 {
		investment, found := t.set(f, "CGDS_COMM", "H9")
		if !found {
			investment.Labels = []string{"cgds"}
		}
		dim, ok = t.axis(f, commodityAxis)
		dim.Labels = t.ordered(slices.Concat(dim.Labels, investment.Labels))
	}
	return har.Set(names[0], dim.Labels), ok
}

// dim finds what a parameter's dimension runs over. Zeros have no records, so
// the labels in use cannot tell: it is the set that the file names, or else the
// standard one, or else the smallest that holds them all.
func (t *translator) dim(f gdxFile, s *gdx.Symbol, i int, letter byte) (har.Dim, error) {
	var named []string
	if sets := readStamp(s.Text).sets; len(sets) == s.Rank {
		named = append(named, sets[i])
	}
	if s.Domain != nil {
		named = append(named, s.Domain[i])
	}
	dim, ok := t.set(f, named...)
	if a := strings.IndexByte(axisLetters, letter); a >= 0 {
		// A domain can be wider than the standard set: all goods, say, for the margins.
		standard, found := t.axis(f, axis(a))
		if found && (!ok || readStamp(s.Text).header == "") {
			return standard, nil
		} else if !ok {
			return dim, fmt.Errorf("%s runs over the set %s, which no file of the base has", s.Name, standard.Set)
		}
	}
	if ok {
		return dim, nil
	}
	if dim, ok = t.smallestSet(f, s, i); !ok {
		return dim, fmt.Errorf("no set says what dimension %d of %s runs over", i+1, s.Name)
	}
	return dim, nil
}

func (t *translator) smallestSet(f gdxFile, s *gdx.Symbol, i int) (best har.Dim, ok bool) {
	used := make([]bool, len(f.Labels))
	for k := range s.Values {
		used[s.Key(k)[i]] = true
	}
	var labels []string
	for at, label := range f.Labels {
		if used[at] {
			labels = append(labels, label)
		}
	}
	if labels == nil {
		return best, false
	}
	for _, file := range append([]gdxFile{f}, t.files...) {
		for _, set := range file.Symbols {
			if set.Kind != gdx.Set || set.Rank != 1 || strings.EqualFold(set.Name, globalSet) || ok && len(set.Keys) >= best.Size {
				continue
			}
			members := Names(file.Members(set))
			if !slices.ContainsFunc(labels, func(label string) bool { return members.Index(label) < 0 }) {
				best, ok = har.Set(set.Name, t.ordered(members)), true
			}
		}
	}
	return best, ok
}

// list turns a set of one dimension into a header.
func (t *translator) list(f gdxFile, s *gdx.Symbol, name string) *har.Header {
	said := readStamp(s.Text)
	if said.header == "" {
		said.long = strings.TrimSpace("Set " + s.Name + "  " + said.long)
	}
	if said.kind != string(har.Strings) {
		return har.NewStrings(name, said.long, t.ordered(f.Members(s)))
	}
	lines := make([]string, len(s.Values))
	for k := range lines {
		lines[k] = f.Description(s, k)
	}
	return har.NewStrings(name, said.long, lines)
}

// mapping turns a set of pairs into the list of the target of each member of a header.
func (t *translator) mapping(f gdxFile, s *gdx.Symbol, name string, from *har.Header) (*har.Header, error) {
	fault := func(member string) error {
		return audit.Usagef(f.where, "%s does not map %s, of %s, to exactly one aggregate", s.Name, member, from.Name).Advise("correct the mapping, or delete it")
	}
	targets := make([]string, len(from.Strings))
	for pair := range slices.Chunk(f.Members(s), 2) {
		at := Names(from.Strings).Index(pair[0])
		if at < 0 || targets[at] != "" {
			return nil, fault(pair[0])
		}
		targets[at] = pair[1]
	}
	if at := slices.Index(targets, ""); at >= 0 {
		return nil, fault(from.Strings[at])
	}
	return har.NewStrings(name, readStamp(s.Text).long, targets), nil
}
