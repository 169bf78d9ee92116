package mapping

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/gtap/har"
)

var validName = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9_@]{0,11}$`)

// CheckName refuses a name for a new member of a set that GEMPACK would not take.
func CheckName(name, where string) error {
	if !validName.MatchString(name) || strings.EqualFold(name, "cgds") {
		return audit.Dataf("bad-name", where, "%q cannot be a name in a HAR file", name).Advise("use up to 12 letters, digits and underscores, starting with a letter; cgds is taken")
	}
	return nil
}

var notInNames = regexp.MustCompile(`[^A-Za-z0-9_]+`)

// ProductName returns a source's code as a name that a base can have.
func ProductName(code string) string {
	name := notInNames.ReplaceAllString(code, "_")
	if name == "" || !validName.MatchString(name[:1]) {
		name = "s" + name
	}
	return name[:min(len(name), har.NameLength)]
}

// FreeName returns ProductName, with a number if that is not free.
func FreeName(code string, free func(name string) bool) string {
	stem := ProductName(code)
	name := stem
	for n := 2; !free(name); n++ {
		name = stem[:min(len(stem), har.NameLength-len(strconv.Itoa(n)))] + strconv.Itoa(n)
	}
	return name
}
