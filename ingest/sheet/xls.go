package sheet

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/richardlehane/mscfb"

	"github.com/samgraft/samgraft/gtap/audit"
)

// oleSignature starts the container of an .xls file, and of an encrypted .xlsx.
const oleSignature = "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"

// xlsBook is a workbook of Excel 97 to 2003, in the format called BIFF8.
type xlsBook struct {
	path    string
	strings []string // the texts that cells refer to by number
	sheets  []xlsSheet
	// room is how many more cells may be read. The sheets share it, since a
	// few bytes can claim a cell in a sheet's last row.
	room int
}

type xlsSheet struct {
	name    string
	start   int64 // in the workbook's stream
	records []byte
}

func (b *Book) openXLS(data []byte) error {
	x := &xlsBook{path: b.Path, room: maxCells}
	stream, err := x.stream(data)
	if err == nil {
		err = x.readGlobals(stream)
	}
	if err != nil {
		return x.explain("the workbook", err)
	}
	for _, s := range x.sheets {
		b.Sheets = append(b.Sheets, s.name)
	}
	b.read = func(name string) (*Grid, error) {
		g, err := x.readSheet(x.sheets[slices.Index(b.Sheets, name)])
		if err != nil {
			return nil, x.explain(fmt.Sprintf("sheet %q", name), err)
		}
		return g, nil
	}
	return nil
}

// explain gives an error a place and a remedy, unless it has them.
func (x *xlsBook) explain(what string, err error) error {
	if failure, ok := errors.AsType[*audit.Error](err); ok {
		return failure
	}
	return audit.Usagef(x.path, "%s cannot be read: %v", what, err).Advise("open the workbook in Excel and save it as .xlsx")
}

func (x *xlsBook) encrypted() error {
	return audit.Usagef(x.path, "the workbook is encrypted").Advise("open it in Excel, remove its password or protection, and save it as .xlsx")
}

func (x *xlsBook) tooOld() error {
	return audit.Usagef(x.path, "the workbook is in the format of Excel 95 or earlier").Advise("open it in Excel and save it as .xlsx")
}

// maxDirectoryBytes allows a container some 4,000 entries, where a workbook has a
// handful. mscfb needs memory by the square of their depth, and a stack as deep,
// and no recover catches a failure of either.
const maxDirectoryBytes = 512 << 10

// rationed is a reader that gives only so many bytes of whole sectors.
type rationed struct {
	io.ReaderAt
	left int
}

func (r *rationed) ReadAt(p []byte, at int64) (int, error) {
	const sector = 512
	if len(p) >= sector {
		if r.left -= len(p); r.left < 0 {
			return 0, errors.New("its directory is over the limit of 512 KiB")
		}
	}
	return r.ReaderAt.ReadAt(p, at)
}

// stream takes the workbook's records out of their container.
func (x *xlsBook) stream(data []byte) (stream []byte, err error) {
	defer func() {
		if p := recover(); p != nil {
			err = fmt.Errorf("its container is damaged (%v)", p)
		}
	}()
	source := &rationed{ReaderAt: bytes.NewReader(data), left: maxDirectoryBytes}
	container, err := mscfb.New(source)
	source.left = math.MaxInt
	if err != nil {
		return nil, fmt.Errorf("it is damaged or cut short (%w)", err)
	}
	find := func(name string) int {
		// An entry with a path belongs to an embedded object.
		return slices.IndexFunc(container.File, func(f *mscfb.File) bool { return len(f.Path) == 0 && strings.EqualFold(f.Name, name) })
	}
	switch at := find("Workbook"); {
	case at >= 0 && container.File[at].Size > int64(len(data)):
		return nil, errCutShort
	case at >= 0:
		stream = make([]byte, container.File[at].Size)
		if _, err := io.ReadFull(container.File[at], stream); err != nil {
			return nil, fmt.Errorf("it is damaged or cut short (%w)", err)
		}
		return stream, nil
	case find("EncryptedPackage") >= 0:
		return nil, x.encrypted()
	case find("Book") >= 0:
		return nil, x.tooOld()
	}
	return nil, audit.Usagef(x.path, "this Office file is not an Excel workbook").Advise("save the table as .xlsx or CSV")
}

// readGlobals reads what comes before the sheets: their names and the shared texts.
func (x *xlsBook) readGlobals(stream []byte) error {
	const biff8, worksheet = 0x0600, 0
	r := &biff{rest: stream}
	if kind := r.next(); kind != recordBegin {
		return errDamaged
	} else if r.uint16() != biff8 {
		return x.tooOld()
	}
	for r.err == nil {
		switch r.next() {
		case recordPassword:
			return x.encrypted()
		case recordSheet:
			start, _, kind := r.uint32(), r.uint8(), r.uint8()
			if name := r.characters(r.uint8(), r.uint8()); kind == worksheet {
				x.sheets = append(x.sheets, xlsSheet{name: name, start: int64(start)})
			}
		case recordStrings:
			r.uint32() // how often they are used
			for n := r.uint32(); n > 0 && r.more(); n-- {
				x.strings = append(x.strings, r.text())
			}
		case recordEnd:
			return x.divide(stream)
		}
	}
	return r.err
}

// divide gives each sheet the bytes up to the next, so that none are read twice.
func (x *xlsBook) divide(stream []byte) error {
	if len(x.sheets) == 0 {
		return errors.New("it has no worksheet")
	}
	lastFirst, names := make([]*xlsSheet, len(x.sheets)), map[string]bool{}
	for k := range x.sheets {
		lastFirst[k], names[x.sheets[k].name] = &x.sheets[k], true
	}
	if len(names) < len(x.sheets) {
		return errors.New("two sheets have the same name")
	}
	slices.SortFunc(lastFirst, func(a, b *xlsSheet) int { return cmp.Compare(b.start, a.start) })
	for _, s := range lastFirst {
		if s.start >= int64(len(stream)) {
			return errDamaged
		}
		stream, s.records = stream[:s.start], stream[s.start:]
	}
	return nil
}
