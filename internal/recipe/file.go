package recipe

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"unicode"

	"github.com/pelletier/go-toml/v2"

	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/ingest/sheet"
)

// FileName is the name under which a run writes its recipe.
const FileName = "recipe.toml"

const backslashHint = `write a Windows path in single quotes, as 'C:\data\sam.xlsx', or with forward slashes`

// IsFile reports whether a path names a recipe rather than a table.
func IsFile(path string) bool { return strings.EqualFold(filepath.Ext(path), ".toml") }

// Read reads a recipe. Its paths are taken from the recipe's own folder.
func Read(path string) (*Recipe, error) {
	data, err := sheet.ReadFile(path)
	if err != nil {
		return nil, err
	}
	text, _, err := sheet.DecodeText(path, data)
	if err != nil {
		return nil, err
	}
	r := &Recipe{Path: path}
	err = toml.NewDecoder(strings.NewReader(withHyphens(text))).DisallowUnknownFields().Decode(r)
	if r.Format > Format {
		return nil, audit.Usagef(path, "the recipe has format %d, and this samgraft reads up to %d", r.Format, Format).Advise("install a newer samgraft")
	}
	if err != nil {
		return nil, explain(path, text, err)
	}
	for _, p := range r.paths() {
		if strings.ContainsFunc(*p, unicode.IsControl) {
			return nil, audit.Usagef(path, "the path %q has a backslash that TOML read as an escape", *p).Advise(backslashHint)
		}
		if *p = filepath.FromSlash(strings.ReplaceAll(*p, `\`, "/")); *p != "" && !filepath.IsAbs(*p) {
			*p = from(filepath.Dir(path), *p)
		}
	}
	return r, nil
}

// from undoes relative. It keeps the folder as the user spelled it, unless that
// is a link out of which ".." leads elsewhere.
func from(folder, path string) string {
	spelled, followed := filepath.Join(folder, path), filepath.Join(resolved(folder), path)
	if resolved(spelled) != resolved(followed) {
		return followed
	}
	return spelled
}

// withHyphens lets a key such as base-sectors be written with an underscore.
func withHyphens(text string) string {
	for _, key := range keys(reflect.TypeFor[Recipe]()) {
		if strings.Contains(key, "-") {
			text = regexp.MustCompile(`(?m)^(\s*)`+strings.ReplaceAll(key, "-", "_")+`(\s*=)`).ReplaceAllString(text, "${1}"+key+"${2}")
		}
	}
	return text
}

// keys returns the TOML keys of a type, and of the tables within it.
func keys(t reflect.Type) []string {
	for t.Kind() == reflect.Pointer || t.Kind() == reflect.Slice {
		t = t.Elem()
	}
	var all []string
	for i := 0; t.Kind() == reflect.Struct && i < t.NumField(); i++ {
		if key, _, _ := strings.Cut(t.Field(i).Tag.Get("toml"), ","); key != "-" && key != "" {
			all = append(all, key)
		}
		all = append(all, keys(t.Field(i).Type)...)
	}
	return all
}

func explain(path, text string, err error) error {
	if strict, ok := errors.AsType[*toml.StrictMissingError](err); ok {
		first := &strict.Errors[0]
		line, _ := first.Position()
		key, hint := first.Key()[len(first.Key())-1], "the keys are listed in docs/reference.md"
		if near := audit.Nearest(key, keys(reflect.TypeFor[Recipe]())); near == key {
			hint = "it belongs elsewhere in the recipe: a key under a [heading] is part of that heading's table"
		} else if near != "" {
			hint = fmt.Sprintf("did you mean %q?", near)
		}
		return audit.Usagef(fmt.Sprintf("%s, line %d", path, line), "there is no setting %q", strings.Join(first.Key(), ".")).Advise(hint)
	}
	failure := audit.Usagef(path, "%s", strings.TrimPrefix(err.Error(), "toml: "))
	if syntax, ok := errors.AsType[*toml.DecodeError](err); ok {
		line, _ := syntax.Position()
		failure.Where, failure.Hint = fmt.Sprintf("%s, line %d", path, line), `write text in quotes and numbers without, as region = "Kenya" and rate = 102.5`
		if lines := strings.Split(text, "\n"); line <= len(lines) && strings.Contains(lines[line-1], `\`) {
			failure.Hint = backslashHint
		}
	}
	return failure
}

// Write writes the recipe as a file for a folder, with its paths taken from there.
func (r *Recipe) Write(w io.Writer, folder string) error {
	out := r.Clone()
	out.Format = Format
	for _, p := range out.paths() {
		if *p != "" {
			*p = relative(folder, *p)
		}
	}
	return toml.NewEncoder(w).Encode(out)
}

// relative returns a path as seen from a folder or, if the two share no more
// than the root, in full. Links are followed, because ".." follows them too.
func relative(folder, path string) string {
	folder, path = resolved(folder), resolved(path)
	rel, err := filepath.Rel(folder, path)
	if err != nil || strings.Count(filepath.ToSlash(rel)+"/", "../") >= strings.Count(folder, string(filepath.Separator)) {
		return filepath.ToSlash(path)
	}
	return filepath.ToSlash(rel)
}

// resolved returns an absolute path without links, as far as it exists.
func resolved(path string) string {
	path, _ = filepath.Abs(path)
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	if parent := filepath.Dir(path); parent != path {
		return filepath.Join(resolved(parent), filepath.Base(path))
	}
	return path
}
