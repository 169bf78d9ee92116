package safeout

import (
	"crypto/rand"
	"errors"
	"os"
	"path/filepath"
	"slices"
)

// move takes a file or folder from its temporary name to its place.
type move struct{ from, to string }

// asideName is where an old output waits while the new one takes its place. It
// is not hidden, so that after a kill in that instant its owner finds it.
func asideName(path string) string { return path + "-replaced-" + rand.Text()[:6] }

// replace makes all the moves or none. What they replace ends under the temporary names, for the caller to remove.
func replace(rename func(from, to string) error, moves ...move) error {
	if err := os.MkdirAll(filepath.Dir(moves[0].to), 0o777); err != nil {
		return err
	}
	if len(moves) == 1 && !isFolder(moves[0].to) { // the system does this in one step
		return rename(moves[0].from, moves[0].to)
	}
	var aside, away []move
	for _, m := range moves {
		if _, err := os.Lstat(m.to); err == nil {
			name := asideName(m.to)
			aside, away = append(aside, move{m.to, name}), append(away, move{name, m.from})
		}
	}
	steps := slices.Concat(aside, moves)
	for k, m := range steps {
		if err := rename(m.from, m.to); err != nil {
			for _, done := range slices.Backward(steps[:k]) {
				err = errors.Join(err, rename(done.to, done.from))
			}
			return err
		}
	}
	for _, m := range away {
		_ = rename(m.from, m.to) // the output is in place, whether or not this works
	}
	return nil
}
