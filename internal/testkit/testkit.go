// Package testkit has the few helpers that the tests of several packages share.
package testkit

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/samgraft/samgraft/gtap/audit"
)

// Must returns a value whose error the test does not expect.
func Must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// File writes a file in a new temporary folder, and returns its path.
func File(tb testing.TB, name, text string) string {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		tb.Fatal(err)
	}
	return path
}

// Sample returns the path of a file in the repository's testdata folder.
func Sample(name string) string {
	_, self, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(self), "..", "..", "testdata", filepath.FromSlash(name))
}

// SampleText returns a sample's text, with pairs of old and new text replaced.
func SampleText(tb testing.TB, name string, edits ...string) string {
	tb.Helper()
	text := string(Must(os.ReadFile(Sample(name))))
	for edit := range slices.Chunk(edits, 2) {
		if !strings.Contains(text, edit[0]) {
			tb.Fatalf("%s does not have %q", name, edit[0])
		}
		text = strings.ReplaceAll(text, edit[0], edit[1])
	}
	return text
}

// Near fails the test unless a value is within a tolerance of the one wanted.
func Near(tb testing.TB, what string, got, want, tolerance float64) {
	tb.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		tb.Errorf("%s: got %.12g, want %.12g", what, got, want)
	}
}

// Refused fails the test unless an error for users has all the given words, in its message or its hint.
func Refused(tb testing.TB, err error, words ...string) {
	tb.Helper()
	e, ok := errors.AsType[*audit.Error](err)
	if !ok {
		tb.Errorf("got %v, want an error with %q", err, words)
		return
	}
	for _, word := range words {
		if !strings.Contains(e.Error()+" "+e.Hint, word) {
			tb.Errorf("%q is not in: %v (%s)", word, e, e.Hint)
		}
	}
}

// Noted returns the first note with a code, and fails the test if there is none.
func Noted(tb testing.TB, notes audit.Notes, code string) audit.Note {
	tb.Helper()
	at := slices.IndexFunc(notes, func(n audit.Note) bool { return n.Code == code })
	if at < 0 {
		tb.Fatalf("no note %q among %v", code, notes)
	}
	return notes[at]
}
