package panel

import (
	"bytes"
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/samgraft/samgraft/gtap/audit"
)

// The limits on a JSON-stat file. Eurostat's have up to 7 dimensions.
const (
	maxJSONItems  = 10_000_000
	maxDimensions = 32
)

// dataset is what is read of a JSON-stat 2.0 data set.
type dataset struct {
	Label     string
	ID        []string
	Size      []int
	Value     byPosition
	Dimension map[string]struct {
		Category struct {
			Index categories
			Label map[string]string
		}
	}
}

// byPosition is a JSON array, or an object whose keys are positions.
type byPosition map[int]*float64

func (b *byPosition) UnmarshalJSON(data []byte) error {
	if !bytes.HasPrefix(bytes.TrimSpace(data), []byte("[")) {
		return json.Unmarshal(data, (*map[int]*float64)(b))
	}
	var list []*float64
	err := json.Unmarshal(data, &list)
	*b = maps.Collect(slices.All(list))
	return err
}

// categories is a list of codes, or an object from code to position.
type categories []string

func (c *categories) UnmarshalJSON(data []byte) error {
	if bytes.HasPrefix(bytes.TrimSpace(data), []byte("[")) {
		return json.Unmarshal(data, (*[]string)(c))
	}
	var index map[string]int
	if err := json.Unmarshal(data, &index); err != nil {
		return err
	}
	*c = make([]string, len(index))
	for code, at := range index {
		if at < 0 || at >= len(index) {
			return errors.New("the category " + strconv.Quote(code) + " has no valid position")
		}
		(*c)[at] = code
	}
	return nil
}

// FromJSONStat reads one of Eurostat's supply, use or input-output data sets.
func FromJSONStat(path, text string) ([]*Panel, error) {
	fail := func(what string) ([]*Panel, error) {
		return nil, audit.Usagef(path, "%s", what).Advise("download the table from Eurostat as JSON-stat 2.0")
	}
	if strings.Count(text, ",") > maxJSONItems {
		return nil, audit.Usagef(path, "there are more than %s values and labels, which is the limit", audit.Number(maxJSONItems)).Advise("download one country and year")
	}
	var d dataset
	if err := json.Unmarshal([]byte(text), &d); err != nil {
		return fail("the JSON cannot be read: " + err.Error())
	}
	if len(d.ID) > maxDimensions {
		return fail("there are more than " + strconv.Itoa(maxDimensions) + " dimensions, which is the limit")
	}
	c := newCube(path, d.Label, d.ID)
	if c == nil || len(d.Size) != len(d.ID) {
		return fail("this is not a data set of products by uses or industries")
	}
	for k, id := range d.ID {
		category := d.Dimension[id].Category
		if category.Index == nil {
			category.Index = slices.Sorted(maps.Keys(category.Label))
		}
		for _, code := range category.Index {
			c.dimensions[k].find(code, category.Label[code])
		}
		if len(c.dimensions[k].lines) != d.Size[k] || d.Size[k] == 0 {
			return fail("the dimension " + id + " does not have the categories that its size says")
		}
	}
	at := make([]int, len(d.ID))
	for position, v := range d.Value {
		rest := position
		for k := len(at) - 1; k >= 0; k-- {
			at[k], rest = rest%d.Size[k], rest/d.Size[k]
		}
		if position < 0 || rest != 0 {
			return fail("a value lies outside the dimensions")
		}
		if v != nil {
			c.add(at, *v)
		}
		if err := c.checkSize(); err != nil {
			return nil, err
		}
	}
	return c.panels(), nil
}
