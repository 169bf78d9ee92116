package gdx

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

const (
	blockSize = 32 << 10
	// maxInflation is the most by which deflate can expand its input.
	maxInflation = 1032
	// maxDecodedBytes bounds both what is inflated and what is built from it.
	// The data file of a full GTAP release needs about 0.5 GiB.
	maxDecodedBytes = 2 << 30
)

var (
	errShort = errors.New("the GDX file is cut short")
	errLarge = errors.New("the GDX file unpacks to over the limit of 2 GiB")
)

// stream reads the sections of a file. After the first error it yields zeros.
type stream struct {
	data []byte
	// ready is the bytes at hand, and blocks the compressed ones after them.
	ready, blocks []byte
	// inflated and allocated count towards maxDecodedBytes.
	inflated, allocated int64
	// claimed is the least that the lists read so far take in the file, so that
	// symbols which share their bytes cannot multiply them.
	claimed, capacity int64
	err               error
	zeros             [maxTextLength]byte
}

func (r *stream) fail(err error) {
	if r.err == nil {
		r.err = err
	}
	r.ready, r.blocks = nil, nil
}

func (r *stream) damaged(format string, args ...any) {
	r.fail(fmt.Errorf("the GDX file is damaged: "+format, args...))
}

func (r *stream) seek(offset int64, compressed bool) {
	switch {
	case r.err != nil:
	case offset < 0 || offset > int64(len(r.data)):
		r.fail(errShort)
	case compressed:
		r.ready, r.blocks = nil, r.data[offset:]
	default:
		r.ready, r.blocks = r.data[offset:], nil
	}
}

// take returns the next n bytes, where n is at most maxTextLength.
func (r *stream) take(n int) []byte {
	for len(r.ready) < n {
		if r.nextBlock(); r.err != nil {
			return r.zeros[:n]
		}
	}
	taken := r.ready[:n]
	r.ready = r.ready[n:]
	return taken
}

func (r *stream) nextBlock() {
	const head = 3
	if len(r.blocks) < head || len(r.blocks) < head+int(binary.BigEndian.Uint16(r.blocks[1:])) {
		r.fail(errShort)
		return
	}
	kind, end := r.blocks[0], head+int(binary.BigEndian.Uint16(r.blocks[1:]))
	block := r.blocks[head:end]
	r.blocks = r.blocks[end:]
	if kind != 0 {
		z, err := zlib.NewReader(bytes.NewReader(block))
		if err == nil {
			block, err = io.ReadAll(io.LimitReader(z, blockSize+1))
		}
		if err != nil || kind != 1 || len(block) > blockSize {
			r.damaged("a compressed block cannot be unpacked")
			return
		}
	}
	// Each block counts in full, so that empty ones cannot take endless time.
	if r.inflated += blockSize; r.inflated > maxDecodedBytes {
		r.fail(errLarge)
		return
	}
	r.ready = append(r.ready[:len(r.ready):len(r.ready)], block...)
}

func (r *stream) byte() byte   { return r.take(1)[0] }
func (r *stream) int32() int32 { return int32(binary.LittleEndian.Uint32(r.take(4))) }
func (r *stream) int64() int64 { return int64(binary.LittleEndian.Uint64(r.take(8))) }

// string reads UTF-8 or, as older versions of GAMS wrote, Windows-1252.
func (r *stream) string() string {
	text := r.take(int(r.byte()))
	if !utf8.Valid(text) {
		text, _ = charmap.Windows1252.NewDecoder().Bytes(text) // every byte has a meaning
	}
	return string(text)
}

func (r *stream) expect(marker string) {
	if r.string() != marker {
		r.damaged("the marker %s is missing", marker)
	}
}

// admit returns a count of items that each take at least so many bytes in the
// file and in memory, or fails and returns 0 if there cannot be so many.
func (r *stream) admit(count int32, stored, held int) int {
	n := int64(count)
	r.claimed, r.allocated = r.claimed+n*int64(stored), r.allocated+n*int64(held)
	if n < 0 || n*int64(stored) > int64(len(r.ready))+int64(len(r.blocks))*maxInflation || r.claimed > r.capacity {
		r.damaged("it counts %d items, more than it can hold", count)
	} else if r.allocated > maxDecodedBytes {
		r.fail(errLarge)
	}
	if r.err != nil {
		return 0
	}
	return int(count)
}

func (r *stream) strings() []string {
	const stringHeader = 16
	var list []string
	for n := r.admit(r.int32(), 1, stringHeader); len(list) < n && r.err == nil; {
		list = append(list, r.string())
	}
	return list
}

func (r *stream) table(marker string) []string {
	r.expect(marker)
	list := r.strings()
	r.expect(marker)
	return list
}
