// Package ipopt holds a benchmark of the solver beside Ipopt, and nothing that
// the program uses:
//
//	go test ./internal/ipopt -bench . -run '^$'
//
// It compiles testdata/driver.c, and is skipped without cc, pkg-config and
// Ipopt (on Debian, coinor-libipopt-dev). Ipopt solves each problem twice: from
// its usual interior start (testdata/cold.opt), and from a start tuned to
// problems whose solution is near (testdata/warm.opt).
package ipopt
