package gtap

import (
	"fmt"
	"slices"
	"strings"

	"github.com/samgraft/samgraft/gtap/har"
)

// The names under which a base's files are written.
const (
	DataFile       = "basedata.har"
	SetsFile       = "sets.har"
	ParametersFile = "default.prm"
)

// File is a header-array file and its name.
type File struct {
	Name    string
	Headers har.File
}

// Files are the header-array files of a base. Only Data is always there.
type Files struct {
	Data, Sets, Parameters har.File
	// Satellites are the other files, such as emissions and energy volumes.
	Satellites []File
	// Paths are the files on disk that were read.
	Paths []string

	// saving holds the headers of saving that a MyGTAP base was read with.
	saving har.File
}

// List returns the files that are there, under the names they are written with.
func (f Files) List() []File {
	all := append([]File{{DataFile, f.Data}, {SetsFile, f.Sets}, {ParametersFile, f.Parameters}}, f.Satellites...)
	return slices.DeleteFunc(all, func(file File) bool { return file.Headers == nil })
}

// SetKind names one of the sets whose aggregation a sets file can record.
type SetKind int

// The sets that GTAPAgg aggregates.
const (
	CommoditySet SetKind = iota
	ActivitySet
	RegionSet
	FactorSet
	MarginSet
)

func setKinds() []SetKind {
	return []SetKind{CommoditySet, ActivitySet, RegionSet, FactorSet, MarginSet}
}

// A set cannot have a member twice, so the further holders of a standard
// commodity that has been divided are recorded in headers of their own.
const (
	splitStandard = "DSPL"
	splitTargets  = "MSPL"
)

// aggregationHeaders returns the headers of a set's standard members, in v6.2
// and in v7, and of their targets.
func (k SetKind) aggregationHeaders() (v6, v7, targets string) {
	names := [...][3]string{
		{"DH2", "DCOM", "MCOM"}, {"DACT", "DACT", "MACT"}, {"DH1", "DREG", "MREG"}, {"DH6", "DEND", "MEND"}, {"DMAR", "DMAR", "MMAR"},
	}[k]
	return names[0], names[1], names[2]
}

// Aggregation returns the standard members of a set and the base's member that
// holds each, or nil where the files do not record them.
func (f Files) Aggregation(k SetKind) (standard, targets Names) {
	v6, v7, mapping := k.aggregationHeaders()
	for _, file := range []har.File{f.Sets, f.Data} {
		from, to := file.Find(v7, v6), file.Find(mapping)
		if from != nil && to != nil && len(from.Strings) == len(to.Strings) {
			standard, targets = from.Strings, to.Strings
			if from, to := file.Find(splitStandard), file.Find(splitTargets); k == CommoditySet && from != nil && to != nil && len(from.Strings) == len(to.Strings) {
				standard, targets = slices.Concat(standard, from.Strings), slices.Concat(targets, to.Strings)
			}
			return standard, targets
		}
	}
	return nil, nil
}

// WithAggregation returns the base with a set's aggregation in its sets file.
func (b *Base) WithAggregation(k SetKind, standard, targets Names) *Base {
	v6, name, mapping := k.aggregationHeaders()
	out := *b
	if out.Files.Sets == nil {
		out.Files.Sets = b.standardSets()
	}
	if out.Files.Sets.Find(name) == nil && b.Layout == V6 {
		name = v6
	}
	var first, further [2]Names
	seen := map[string]bool{}
	for i, member := range standard {
		if pair := strings.ToLower(member + " " + targets[i]); seen[pair] {
			continue
		} else if seen[pair] = true; first[0].Index(member) < 0 {
			first = [2]Names{append(first[0], member), append(first[1], targets[i])}
		} else {
			further = [2]Names{append(further[0], member), append(further[1], targets[i])}
		}
	}
	out.Files.Sets = out.Files.Sets.With(
		har.NewStrings(name, fmt.Sprintf("Set %s members before aggregation", name), first[0]),
		har.NewStrings(mapping, fmt.Sprintf("Aggregate that holds each member of %s", name), first[1]))
	if k == CommoditySet && (further[0] != nil || out.Files.Sets.Find(splitStandard) != nil) {
		out.Files.Sets = out.Files.Sets.With(har.NewStrings(splitStandard, "Standard commodities that have been divided", further[0]),
			har.NewStrings(splitTargets, "The further commodities that hold them", further[1]))
	}
	return &out
}

// standardSets returns a sets file made from the labels alone.
func (b *Base) standardSets() har.File {
	set := func(v6, v7 string, a axis, what string) *har.Header {
		dim := b.dim(a)
		return har.NewStrings(b.Layout.choose(v6, v7), "Set "+dim.Set+" "+what, dim.Labels)
	}
	file := har.File{
		b.versionHeader(), set("H1", "REG", regionAxis, "regions"), set("H2", "COMM", commodityAxis, "commodities"),
		set("H6", "ENDW", factorAxis, "endowments"), set("MARG", "MARG", marginAxis, "margin commodities"),
	}
	if b.Layout == V7 {
		return append(file, set("", "ACTS", activityAxis, "activities"))
	}
	producers := b.dim(activityAxis).Labels
	return append(file, har.NewStrings("H9", "Set CGDS_COMM capital goods", producers[len(producers)-1:]))
}

func (l Layout) choose(v6, v7 string) string {
	if l == V6 {
		return v6
	}
	return v7
}

func (b *Base) versionHeader() *har.Header {
	h := har.NewReals("DVER", "Format of GTAP data")
	if h.Values[0] = 6; b.Layout == V6 {
		h.Values[0] = 5
	}
	return h
}
