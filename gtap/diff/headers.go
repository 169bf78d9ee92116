package diff

import (
	"fmt"
	"math"
	"slices"

	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/gtap/har"
)

// Header is an array other than a flow that differs, and how.
type Header struct {
	File string `json:"file"`
	Name string `json:"name"`
	How  string `json:"how"`
}

// others returns the base's files without its sets, and with only those numbers of the data file that are no flows.
func others(b *gtap.Base) []gtap.File {
	files := slices.DeleteFunc(b.Files.List(), func(f gtap.File) bool { return f.Name == gtap.SetsFile })
	known := b.KnownHeaders()
	for k, f := range files {
		files[k].Headers = slices.DeleteFunc(slices.Clone(f.Headers), func(h *har.Header) bool {
			return h.Type == har.Strings || gtap.Names{"DVER"}.Index(h.Name) == 0 ||
				f.Name == gtap.DataFile && known.Index(h.Name) >= 0 && gtap.Names{"VKB", "POP"}.Index(h.Name) < 0
		})
	}
	return files
}

func compareHeaders(first, second *gtap.Base) []Header {
	headers, sides := []Header{}, [2][]gtap.File{others(first), others(second)}
	for side, files := range sides {
		for _, f := range files {
			var twin har.File
			if at := slices.IndexFunc(sides[1-side], func(o gtap.File) bool { return gtap.Names{o.Name}.Index(f.Name) == 0 }); at >= 0 {
				twin = sides[1-side][at].Headers
			}
			for _, h := range f.Headers {
				if other := twin.Find(h.Name); other == nil {
					headers = append(headers, Header{f.Name, h.Name, "only in the " + []string{"first", "second"}[side]})
				} else if how := howDiffer(h, other); how != "" && side == 0 {
					headers = append(headers, Header{f.Name, h.Name, how})
				}
			}
		}
	}
	return headers
}

func howDiffer(first, second *har.Header) string {
	switch {
	case !slices.EqualFunc(first.Dims, second.Dims, func(x, y har.Dim) bool { return x.Size == y.Size && gtap.Names(x.Labels).Equal(y.Labels) }):
		return "runs over other sets"
	case !slices.Equal(first.Ints, second.Ints):
		return "has other values"
	case !first.IsReal():
		return ""
	}
	x, _ := first.Dense()
	y, _ := second.Dense()
	count, largest := 0, 0.0
	for k := range min(len(x), len(y)) {
		if gap := math.Abs(float64(x[k]) - float64(y[k])); !(gap <= noise*math.Abs(float64(x[k]))) {
			count, largest = count+1, max(largest, gap)
		}
	}
	if count == 0 {
		return ""
	}
	return fmt.Sprintf("%d of %d cells differ, by up to %s", count, len(x), audit.Number(largest))
}
