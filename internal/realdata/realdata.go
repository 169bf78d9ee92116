// Package realdata finds, for tests, the published data that the project may not ship.
package realdata

import (
	"fmt"
	"os"
	"os/exec"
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

// Verify runs the independent checker that lies beside the real data, and fails
// the test if it finds a fault.
func Verify(tb testing.TB, args ...string) {
	tb.Helper()
	tool := filepath.Join(Dir(tb), "..", "tools", "verify")
	if out, err := exec.CommandContext(tb.Context(), tool, "--help").CombinedOutput(); err != nil {
		Missing(tb, fmt.Sprintf("%s does not run; it needs python3-numpy: %v %s", tool, err, out))
	}
	if out, err := exec.CommandContext(tb.Context(), tool, args...).CombinedOutput(); err != nil {
		tb.Errorf("verify %v: %v\n%s", args, err, out)
	}
}
