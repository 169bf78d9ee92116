package gtap

import (
	"archive/zip"
	"bytes"
	"io"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/gtap/har"
	"github.com/samgraft/samgraft/internal/unzipped"
)

// entry is a file that may belong to a base.
type entry struct {
	name  string // without its folder
	where string // for messages
	path  string // on disk; the archive's, for a file inside one
	size  uint64
	open  func() (io.ReadCloser, error)
	// translated holds the headers of a GDX file.
	translated har.File
}

func (e entry) bytes() ([]byte, error) {
	if e.size > maxFileBytes {
		return nil, audit.Usagef(e.where, "the file has %s bytes, over the limit of 2 GiB", audit.Number(float64(e.size))).
			Advise("aggregate the base with GTAPAgg first")
	}
	r, err := e.open()
	if err != nil {
		return nil, audit.FileError(e.where, err)
	}
	defer func() { _ = r.Close() }()
	var data bytes.Buffer
	data.Grow(int(e.size) + bytes.MinRead)
	if _, err := data.ReadFrom(io.LimitReader(r, maxFileBytes)); err != nil {
		return nil, audit.FileError(e.where, err)
	}
	return data.Bytes(), nil
}

func (e entry) headers() (har.File, error) {
	if e.translated != nil {
		return e.translated, nil
	}
	var r io.Reader
	size := int(e.size)
	if e.where == e.path && e.size <= maxFileBytes { // a file on disk has the size that it claims, and need not be held in memory
		f, err := e.open()
		if err != nil {
			return nil, audit.FileError(e.where, err)
		}
		defer func() { _ = f.Close() }()
		r = f
	} else {
		data, err := e.bytes()
		if err != nil {
			return nil, err
		}
		r, size = bytes.NewReader(data), len(data)
	}
	file, err := har.Read(r, size)
	if err != nil {
		return nil, audit.Usagef(e.where, "%v", err).Advise("copy or download the file again")
	}
	return file, checkSparse(file, e.where)
}

func isHeaderFile(name string) bool {
	ext := strings.ToLower(path.Ext(name))
	return (ext == ".har" || ext == ".prm") && !strings.HasPrefix(name, ".")
}

func isGDXFile(name string) bool {
	return strings.EqualFold(path.Ext(name), ".gdx") && !strings.HasPrefix(name, ".")
}

func diskEntry(file string, size int64) entry {
	return entry{filepath.Base(file), file, file, uint64(size), func() (io.ReadCloser, error) { return os.Open(file) }, nil}
}

// visitEntries calls visit with the wanted files of a folder or zip, or with the one file.
func visitEntries(location string, wanted func(name string) bool, visit func([]entry) error) error {
	info, err := os.Stat(location)
	switch {
	case err != nil:
		return audit.FileError(location, err)
	case info.IsDir():
		entries, err := folderEntries(location, wanted)
		if err != nil {
			return audit.FileError(location, err)
		}
		return visit(entries)
	case strings.EqualFold(filepath.Ext(location), ".zip"):
		archive, err := zip.OpenReader(location)
		if err != nil {
			return audit.Usagef(location, "%v", err).Advise("copy or download the file again")
		}
		defer func() { _ = archive.Close() }()
		entries, err := zipEntries(location, archive.File, wanted)
		if err != nil {
			return err
		}
		var sizes []uint64
		for _, e := range entries {
			sizes = append(sizes, e.size)
		}
		if err := unzipped.Check(location, info.Size(), sizes, maxUnzippedBytes); err != nil {
			return err.Advise("download the file again, or unzip it and name the folder")
		}
		return visit(entries)
	}
	only := diskEntry(location, info.Size())
	// A file that is named is a header-array file, whatever its ending, unless that is .gdx.
	if only.name = DataFile; strings.EqualFold(filepath.Ext(location), ".gdx") {
		only.name = File{Name: DataFile}.GDXName()
	}
	if !wanted(only.name) {
		return nil
	}
	return visit([]entry{only})
}

func folderEntries(folder string, wanted func(name string) bool) ([]entry, error) {
	list, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	var entries []entry
	for _, item := range list {
		if file := filepath.Join(folder, item.Name()); wanted(item.Name()) {
			info, err := os.Stat(file)
			if err != nil {
				return nil, err
			}
			if !info.IsDir() {
				entries = append(entries, diskEntry(file, info.Size()))
			}
		}
	}
	return entries, nil
}

// zipEntries returns the files of the topmost folder that has any.
func zipEntries(archive string, files []*zip.File, wanted func(name string) bool) ([]entry, error) {
	byFolder, top := map[string][]entry{}, []string{}
	for _, f := range files {
		name := strings.ReplaceAll(f.Name, `\`, "/")
		folder, base := path.Split(name)
		if !wanted(base) {
			continue
		}
		byFolder[folder] = append(byFolder[folder], entry{base, archive + ", " + name, archive, f.UncompressedSize64, f.Open, nil})
		if len(top) == 0 || strings.Count(folder, "/") < strings.Count(top[0], "/") {
			top = []string{folder}
		} else if strings.Count(folder, "/") == strings.Count(top[0], "/") && !slices.Contains(top, folder) {
			top = append(top, folder)
		}
	}
	if len(top) > 1 {
		return nil, audit.Usagef(archive, "several folders hold data files: %s", audit.List(top)).Advise("unzip it and name one folder")
	}
	if len(top) == 0 {
		return nil, nil
	}
	entries := byFolder[top[0]]
	slices.SortFunc(entries, func(a, b entry) int { return strings.Compare(a.name, b.name) })
	return entries, nil
}
