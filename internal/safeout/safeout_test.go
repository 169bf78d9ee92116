package safeout

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"

	tk "github.com/samgraft/samgraft/internal/testkit"
)

func text(name, s string) File {
	return File{Name: name, Write: func(w io.Writer) error { _, err := io.WriteString(w, s); return err }}
}

func TestAFailingOrInterruptedWriteLeavesAllAsItWas(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	for _, bad := range []func(io.Writer) error{
		func(io.Writer) error { return errors.New("disk full") },
		func(io.Writer) error { cancel(); return nil },
	} {
		root, old := t.TempDir(), tk.File(t, "old.txt", "old")
		for _, target := range []Target{{Path: filepath.Join(root, "a", "b")}, {Path: filepath.Dir(old), Force: true}} {
			if target.WriteFolder(ctx, []File{text("good", "x"), {Name: "bad", Write: bad}}) == nil {
				t.Error("no error")
			}
		}
		if (Target{Path: old}).WriteFile(ctx, bad) == nil {
			t.Error("no error")
		}
		if len(tk.Must(os.ReadDir(root))) != 0 || len(tk.Must(os.ReadDir(filepath.Dir(old)))) != 1 || string(tk.Must(os.ReadFile(old))) != "old" {
			t.Error("something was left or lost")
		}
	}
}

func TestAFolderIsReplacedOnlyWithForceAndNeverWithAnInput(t *testing.T) {
	old := tk.File(t, "old.txt", "old")
	folder, files := filepath.Dir(old), []File{text("sub/new.txt", "new")}
	tk.Refused(t, Target{Path: folder}.WriteFolder(t.Context(), files), "--force")
	tk.Refused(t, Target{Path: folder, Force: true, Inputs: []string{old}}.WriteFolder(t.Context(), files), "holds the input")
	tk.Refused(t, Target{Path: old, Inputs: []string{old}}.WriteFile(t.Context(), files[0].Write), "replace an input")
	if link := filepath.Join(t.TempDir(), "link"); os.Symlink(old, link) == nil {
		tk.Refused(t, Target{Path: folder, Force: true, Inputs: []string{link}}.CheckFolder(), "holds the input")
	}
	target := Target{Path: folder, Force: true}
	if err := target.WriteFolder(t.Context(), files); err != nil || !target.Holds(files) || len(tk.Must(os.ReadDir(folder))) != 1 {
		t.Errorf("not replaced: %v", err)
	}
}
