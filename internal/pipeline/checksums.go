package pipeline

import (
	"crypto/sha256"
	"encoding/hex"
	"io"
	"os"
	"path/filepath"
	"sync"

	"github.com/samgraft/samgraft/emit"
	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/gtap/audit"
)

// inputs returns the checksum of each file that was read.
func (o *Outcome) inputs() ([]emit.Input, error) {
	var inputs []emit.Input
	add := func(role string, paths ...string) error {
		for _, path := range paths {
			if path == "" {
				continue
			}
			read := o.checksums[path]
			if read == nil {
				read = func() (string, error) { return checksum(path) }
			}
			sum, err := read()
			if err != nil {
				return audit.FileError(path, err)
			}
			inputs = append(inputs, emit.Input{Role: role, Name: filepath.Base(path), SHA256: sum})
		}
		return nil
	}
	for _, c := range o.countries {
		if err := add("source", c.files...); err != nil {
			return nil, err
		}
		if err := add("map", c.settings.Accounts, c.settings.Sectors, c.settings.DetailWeights, c.settings.HouseholdMap, c.settings.HouseholdPopulations); err != nil {
			return nil, err
		}
	}
	for _, path := range append(o.recipe.Files(), &o.recipe.BaseSectors) {
		if err := add("map", *path); err != nil {
			return nil, err
		}
	}
	err := add("base", o.Base.Files.Paths...)
	return inputs, err
}

// startChecksums starts on that of a base's data file, which another core takes while the base is loaded.
func (o *Outcome) startChecksums(folder string) {
	path := filepath.Join(folder, gtap.DataFile)
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
		read := sync.OnceValues(func() (string, error) { return checksum(path) })
		o.checksums = map[string]func() (string, error){path: read}
		go func() { _, _ = read() }() // the result is kept for inputs
	}
}

func checksum(path string) (string, error) {
	f, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer func() { _ = f.Close() }()
	hash := sha256.New()
	_, err = io.Copy(hash, f)
	return hex.EncodeToString(hash.Sum(nil)), err
}
