// Package realdata finds, for tests, the published data that the project may not ship.
package realdata

import (
	"os"
	"path/filepath"
	"runtime"
	"testing"
)

// Dir returns the folder of real data: $SAMGRAFT_TESTDATA, or shared/data beside
// the repository. Where it is absent the test is skipped, or fails if
// $SAMGRAFT_REQUIRE_TESTDATA is set.
func Dir(tb testing.TB) string {
	tb.Helper()
	dir := os.Getenv("SAMGRAFT_TESTDATA")
	if dir == "" {
		_, self, _, _ := runtime.Caller(0)
		dir = filepath.Join(filepath.Dir(self), "..", "..", "..", "shared", "data")
	}
	if _, err := os.Stat(filepath.Join(dir, "gtap")); err != nil {
		Missing(tb, "real data is not at "+dir+"; set SAMGRAFT_TESTDATA")
	}
	return dir
}

// Path returns the path of one file or folder of real data.
func Path(tb testing.TB, name string) string {
	tb.Helper()
	return filepath.Join(Dir(tb), filepath.FromSlash(name))
}

// Missing skips a test for want of something outside the repository, or fails
// it if $SAMGRAFT_REQUIRE_TESTDATA is set.
func Missing(tb testing.TB, why string) {
	tb.Helper()
	if os.Getenv("SAMGRAFT_REQUIRE_TESTDATA") != "" {
		tb.Fatal(why)
	}
	tb.Skip(why)
}
