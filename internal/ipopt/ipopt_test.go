//go:build unix

package ipopt

import (
	"bytes"
	"fmt"
	"math"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/internal/example"
	"github.com/samgraft/samgraft/internal/realdata"
	tk "github.com/samgraft/samgraft/internal/testkit"
	"github.com/samgraft/samgraft/optimize"
	"github.com/samgraft/samgraft/optimize/qp"
)

// agreement is the largest relative gap between the objectives, and the largest relative residual of Ipopt's rows.
const agreement = 1e-8

func BenchmarkBesideIpopt(b *testing.B) {
	ipopt := compile(b)
	world := func() *gtap.Base { return tk.Must(example.World(b.Context(), shape())) }
	for _, r := range []int{1, 5, 11} {
		b.Run(fmt.Sprint("refit/invented-", r), func(b *testing.B) {
			ipopt.compare(b, optimize.RefitProblem(partner(world(), r, 0)))
		})
	}
	b.Run("refit/usa-56x2", func(b *testing.B) {
		base, _, err := gtap.Load(realdata.Path(b, "gtap/usa-56x2"))
		if err != nil {
			b.Fatal(err)
		}
		ipopt.compare(b, optimize.RefitProblem(partner(base, 0, 1)))
	})
	b.Run("national/invented", func(b *testing.B) {
		ipopt.compare(b, optimize.BalanceProblem(disturb(national(b, world(), inventedSAM(b)))))
	})
	b.Run("national/kenya-2019", func(b *testing.B) {
		ipopt.compare(b, optimize.BalanceProblem(national(b, world(), realdata.Path(b, "national/kenya-2019-sam.csv"))))
	})
}

// driver is the path of the compiled driver.
type driver string

func compile(b *testing.B) driver {
	if _, err := exec.LookPath("cc"); err != nil {
		b.Skip(err)
	}
	// The full list of libraries names BLAS and LAPACK, whose development files may be absent.
	flags, err := exec.CommandContext(b.Context(), "pkg-config", "--cflags", "--libs-only-L", "ipopt").Output()
	if err != nil {
		b.Skipf("pkg-config does not find Ipopt: %v", err)
	}
	path := filepath.Join(b.TempDir(), "driver")
	args := append([]string{"-O2", "-o", path, "testdata/driver.c", "-lipopt", "-lm"}, strings.Fields(string(flags))...)
	if out, err := exec.CommandContext(b.Context(), "cc", args...).CombinedOutput(); err != nil {
		b.Fatalf("cc: %v\n%s", err, out)
	}
	fmt.Printf("ipopt: %s", tk.Must(exec.CommandContext(b.Context(), "pkg-config", "--modversion", "ipopt").Output()))
	return driver(path)
}

// answer is what the driver prints. Times are in seconds.
type answer struct{ loss, residual, iterations, wall, cpu float64 }

func (a answer) gap(loss float64) float64 { return math.Abs(a.loss-loss) / loss }

func (d driver) solve(b *testing.B, options string, problem []byte, tolerance float64) (a answer) {
	cmd := exec.CommandContext(b.Context(), string(d), "testdata/"+options+".opt", fmt.Sprint(tolerance))
	cmd.Stdin = bytes.NewReader(problem)
	out, err := cmd.CombinedOutput()
	if err == nil {
		// Ipopt names its options file first.
		lines := strings.Split(strings.TrimSpace(string(out)), "\n")
		_, err = fmt.Sscan(lines[len(lines)-1], &a.loss, &a.residual, &a.iterations, &a.wall, &a.cpu)
	}
	if err != nil {
		b.Fatalf("the driver: %v\n%s", err, out)
	}
	return a
}

// match returns Ipopt's answer at the loosest power of ten, as its tolerance, that gives the
// same loss. Its times are the least of three runs.
func (d driver) match(b *testing.B, options string, p *qp.Problem, loss float64) (a answer, tolerance float64) {
	problem := tk.Must(p.MarshalText())
	for power := -6; power >= -15; power-- {
		tolerance = math.Pow10(power)
		if a = d.solve(b, options, problem, tolerance); a.gap(loss) <= agreement && a.residual <= agreement {
			for range 2 {
				again := d.solve(b, options, problem, tolerance)
				a.wall, a.cpu = min(a.wall, again.wall), min(a.cpu, again.cpu)
			}
			return a, tolerance
		}
	}
	b.Fatalf("the loss is %.12g, but Ipopt's is %.12g with a residual of %.2g", loss, a.loss, a.residual)
	return a, tolerance
}

// compare times both solvers, from a problem in memory to its solution. Our CPU
// time is the whole process's, so it includes the garbage collector's.
func (d driver) compare(b *testing.B, p *qp.Problem) {
	ours := tk.Must(p.Solve())
	before := cpuTime()
	for b.Loop() {
		tk.Must(p.Solve())
	}
	wall, cpu := b.Elapsed().Seconds()/float64(b.N), (cpuTime()-before).Seconds()/float64(b.N)
	b.ReportMetric(float64(len(ours.Cells)), "cells")
	b.ReportMetric(float64(ours.Steps), "qp-steps")
	b.ReportMetric(1e3*wall, "qp-ms")
	b.ReportMetric(1e3*cpu, "qp-cpu-ms")
	for _, options := range []string{"cold", "warm"} {
		theirs, tolerance := d.match(b, options, p, ours.Loss)
		for unit, value := range map[string]float64{
			"ipopt-ms": 1e3 * theirs.wall, "ipopt-cpu-ms": 1e3 * theirs.cpu, "steps": theirs.iterations,
			"tol-digits": -math.Log10(tolerance), "gap/1e-9": 1e9 * theirs.gap(ours.Loss),
			"ratio": theirs.wall / wall, "cpu-ratio": theirs.cpu / cpu,
		} {
			b.ReportMetric(value, options+"-"+unit)
		}
	}
}

func cpuTime() time.Duration {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		panic(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
