package safeout

import (
	"crypto/rand"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"time"
)

// abandonedAfter is the age at which a temporary folder cannot be that of a run still writing.
const abandonedAfter = 24 * time.Hour

func stagingName() string { return ".samgraft-" + rand.Text()[:10] }

var stagingPattern = regexp.MustCompile(`^\.samgraft-[A-Z2-7]{10}$`)

func isStaging(e fs.DirEntry) bool { return e.IsDir() && stagingPattern.MatchString(e.Name()) }

// sweep removes the temporary folders that killed runs left long ago. It is a courtesy, and may fail.
func sweep(folder string) {
	entries, _ := os.ReadDir(folder)
	for _, e := range entries {
		if !isStaging(e) {
			continue
		}
		if info, err := e.Info(); err == nil && time.Since(info.ModTime()) > abandonedAfter {
			_ = os.RemoveAll(filepath.Join(folder, e.Name()))
		}
	}
}
