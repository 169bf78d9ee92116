package har

import (
	"bytes"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// decodeText reads padded Windows-1252 text. The five bytes that the code page
// leaves undefined stand for themselves, so that any file is written back whole.
func decodeText(raw []byte) string {
	var b strings.Builder
	for _, c := range bytes.TrimRight(raw, " \x00") {
		r := charmap.Windows1252.DecodeByte(c)
		if r == utf8.RuneError {
			r = rune(c)
		}
		b.WriteRune(r)
	}
	return b.String()
}

// appendText appends s in Windows-1252, padded with spaces to the width.
func appendText(out []byte, s string, width int) ([]byte, error) {
	end := len(out) + width
	for _, r := range s {
		c, ok := charmap.Windows1252.EncodeRune(r)
		if !ok {
			if r > 0xFF || charmap.Windows1252.DecodeByte(byte(r)) != utf8.RuneError {
				return nil, fmt.Errorf("%q has the character %q, which a HAR file cannot hold", s, r)
			}
			c = byte(r)
		}
		out = append(out, c)
	}
	if len(out) > end {
		return nil, fmt.Errorf("%q is longer than the %d characters that a HAR file allows", s, width)
	}
	for len(out) < end {
		out = append(out, ' ')
	}
	return out, nil
}

// CheckName returns an error if a label is too long for a HAR file, or has a character that one cannot hold.
func CheckName(label string) error {
	_, err := appendText(nil, label, NameLength)
	return err
}
