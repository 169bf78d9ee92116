package mapping

import (
	"cmp"
	"io"
	"strconv"
	"strings"

	"github.com/samgraft/samgraft/gtap/sectors"
	"github.com/samgraft/samgraft/ingest"
	"github.com/samgraft/samgraft/ingest/sheet"
)

// Link says that some of a source sector belongs to a target sector.
type Link struct {
	Source, Target string
	// Share is how much of the source, if Fixed. Otherwise the base decides.
	Share float64
	Fixed bool

	where string
}

// Map is a list of links. A sector may have several, on either side.
type Map struct {
	// Origin is the file, or the name of a built-in concordance.
	Origin string
	Links  []Link
	// Classification is that of the targets, or 0 if they have to tell.
	Classification sectors.Classification
}

func sourceField() sheet.Field {
	return sheet.Field{Names: []string{"source", "from", "old", "code", "account", "sector", "sam"}}
}

func targetField() sheet.Field {
	return sheet.Field{Names: []string{"target", "to", "new", "gtap", "base", "gtap sector", "part"}}
}

func shareField(optional bool) sheet.Field {
	return sheet.Field{Names: []string{"share", "shares", "weight"}, Optional: optional}
}

// ReadMap reads a CSV file or workbook with the columns source, target and,
// optionally, share. A GTAPAgg .agg file gives its mapping of sectors.
func ReadMap(path string) (*Map, error) {
	if isAggFile(path) {
		agg, err := readAgg(path)
		if err != nil {
			return nil, err
		}
		return &Map{Origin: path, Links: agg.Sectors.Links}, nil
	}
	records, err := sheet.ReadList(path, sourceField(), targetField(), shareField(true))
	if err != nil {
		return nil, err
	}
	m := &Map{Origin: path}
	var marked []string
	for _, r := range records {
		link := Link{Source: r.Text(0), Target: r.Text(1), Fixed: r.Text(2) != "", where: r.Where()}
		if link.Fixed {
			if link.Share, err = r.Share(2); err != nil {
				return nil, err
			}
		}
		if strings.Contains(link.Target, ingest.Unsure) {
			marked = append(marked, r.Where()+" ("+link.Source+")")
		}
		// A line without a target is a title or a note, or else leaves its sector unmapped.
		if link.Target != "" {
			m.Links = append(m.Links, link)
		}
	}
	return m, ingest.UnsureError(marked)
}

// Write writes the map as a file that ReadMap reads.
func (m *Map) Write(w io.Writer) error {
	rows := [][]string{{"source", "target", "share"}}
	for _, l := range m.Links {
		share := ""
		if l.Fixed {
			share = strconv.FormatFloat(l.Share, 'g', -1, 64)
		}
		rows = append(rows, []string{sheet.AsText(l.Source), sheet.AsText(l.Target), share})
	}
	return sheet.WriteCSV(w, rows)
}

func (m *Map) at(l Link) string {
	if l.where == "" {
		return m.Origin
	}
	return l.where
}

// TargetClassification returns the classification of the targets: the one that
// has codes of its own among them, or else the 57.
func (m *Map) TargetClassification() sectors.Classification {
	var targets []string
	for _, l := range m.Links {
		targets = append(targets, l.Target)
	}
	return cmp.Or(m.Classification, sectors.Classify(targets, sectors.GTAP57))
}
