package main

import (
	"go/build"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	tk "github.com/samgraft/samgraft/internal/testkit"
)

func TestImportsFollowTheArchitecture(t *testing.T) {
	const root, module = "../..", "github.com/samgraft/samgraft/"
	rank := map[string]int{}
	for line := range strings.Lines(string(tk.Must(os.ReadFile(root + "/docs/architecture.md")))) {
		if cells := strings.Split(line, "|"); len(cells) > 2 && strings.Contains(cells[1], "`") {
			for name := range strings.SplitSeq(cells[1], ",") {
				rank[strings.Trim(name, " `")] = len(rank) + 1
			}
		}
	}
	checked := 0
	err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		name := strings.TrimPrefix(filepath.ToSlash(path), root+"/")
		if err != nil || rank[name] == 0 || !entry.IsDir() {
			return err
		}
		p := tk.Must(build.ImportDir(path, 0))
		if checked++; p.Doc == "" {
			t.Errorf("%s has no package doc", name)
		}
		for _, imported := range p.Imports {
			if own, ok := strings.CutPrefix(imported, module); ok && (rank[own] == 0 || rank[own] > rank[name]) {
				t.Errorf("%s imports %s, which is not above it", name, own)
			}
		}
		return nil
	})
	if err != nil || checked != len(rank) || checked == 0 {
		t.Errorf("found %d of %d packages: %v", checked, len(rank), err)
	}
}
