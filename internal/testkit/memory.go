package testkit

import (
	"archive/zip"
	"bytes"
	"runtime"
	"testing"
)

// Allocates fails the test if work allocates more than so many MiB in all. The test must not be parallel.
func Allocates(tb testing.TB, mebibytes uint64, work func()) {
	tb.Helper()
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	work()
	runtime.ReadMemStats(&after)
	if used := (after.TotalAlloc - before.TotalAlloc) >> 20; used > mebibytes {
		tb.Errorf("%d MiB were allocated, want up to %d", used, mebibytes)
	}
}

// ClaimingZip returns a zip whose one file claims a size and holds nothing.
func ClaimingZip(name string, size uint64) string {
	var data bytes.Buffer
	w := zip.NewWriter(&data)
	Must(w.CreateRaw(&zip.FileHeader{Name: name, Method: zip.Deflate, UncompressedSize64: size}))
	Must(0, w.Close())
	return data.String()
}
