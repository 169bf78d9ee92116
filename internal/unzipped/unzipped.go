// Package unzipped limits what a zip file may unpack to.
package unzipped

import (
	"math"

	"github.com/samgraft/samgraft/gtap/audit"
)

// A zip may unpack to freeBytes, or to maxRatio times its size if that is more.
const (
	freeBytes = 64 << 20
	maxRatio  = 100
)

// Check refuses an archive of so many bytes whose files claim sizes that add up
// to over limit, or to more than real data compresses to. The claims can be
// trusted, because archive/zip fails on a file that runs past its own.
func Check(where string, bytes int64, sizes []uint64, limit float64) *audit.Error {
	total := 0.0
	for _, size := range sizes {
		total += float64(size)
	}
	if total > limit {
		return audit.Usagef(where, "the file unzips to %s bytes, over the limit of %g GiB", audit.Number(total), limit/(1<<30))
	}
	if total > math.Max(freeBytes, maxRatio*float64(bytes)) {
		return audit.Usagef(where, "the file unzips to %s bytes, over the limit of %d times its size", audit.Number(total), maxRatio)
	}
	return nil
}
