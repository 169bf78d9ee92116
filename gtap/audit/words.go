package audit

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// listLimit is how many items a message shows before it counts the rest.
const listLimit = 12

// Number writes an amount for people: thousands are separated, and small
// amounts keep four significant digits.
func Number(v float64) string {
	if !(math.Abs(v) >= 1000) || math.Abs(v) >= 1e18 {
		return strconv.FormatFloat(v+0, 'g', 4, 64)
	}
	return Fixed(v, 0)
}

// Fixed writes an amount with thousands separated and so many decimals.
func Fixed(v float64, decimals int) string {
	whole, fraction, _ := strings.Cut(strconv.FormatFloat(math.Abs(v), 'f', decimals, 64), ".")
	for at := len(whole) - 3; at > 0; at -= 3 {
		whole = whole[:at] + "," + whole[at:]
	}
	if fraction != "" {
		whole += "." + fraction
	}
	if v < 0 && strings.Trim(whole, "0.") != "" {
		return "-" + whole
	}
	return whole
}

// Percent writes a share as a percentage with three significant digits, or says that it is slight.
func Percent(share float64) string {
	if share > 0 && share < 1e-6 {
		return "under 0.0001%"
	}
	if math.Abs(share) >= 9.99 {
		return Fixed(100*share, 0) + "%"
	}
	return strconv.FormatFloat(100*share, 'g', 3, 64) + "%"
}

// List joins names with commas, and counts those past the first dozen.
func List(names []string) string {
	if len(names) <= listLimit {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:listLimit], ", "), len(names)-listLimit)
}

// Choices is the hint for a name that is not among the options: the nearest
// option, if one is near, and then all of them.
func Choices(name string, options []string) string {
	all := "choose from: " + strings.Join(options, ", ")
	if near := Nearest(name, options); near != "" {
		return fmt.Sprintf("did you mean %q? Otherwise %s", near, all)
	}
	return all
}

// Nearest returns the option that name is likely a misspelling of, or "".
func Nearest(name string, options []string) string {
	name = strings.ToLower(name)
	best, least := "", max(len(name)/3, 1)+1
	for _, option := range options {
		lower := strings.ToLower(option)
		d := editDistance([]rune(name), []rune(lower))
		if len(name) >= 3 && strings.Contains(lower, name) {
			d = min(d, 1)
		}
		if d < least {
			best, least = option, d
		}
	}
	return best
}

func editDistance(a, b []rune) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		diagonal := row[0]
		row[0] = i + 1
		for j := range b {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}

// Count writes a number with its noun, in the plural where needed.
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}
