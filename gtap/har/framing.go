package har

import (
	"encoding/binary"
	"errors"
	"fmt"
)

const (
	laheyMark = 0xFD
	// endOfFile is the DOS mark that some of GTAP's own files end with.
	endOfFile = 0x1A
	nameBytes = 4
)

// ErrNotHAR is returned for bytes that do not begin as a header-array file does.
var ErrNotHAR = errors.New("not a header-array (HAR) file")

// Sniff reports whether the bytes begin as a header-array file does.
func Sniff(data []byte) bool {
	if len(data) < 2*nameBytes {
		return false
	}
	return data[0] == laheyMark && data[1] == 4*nameBytes || binary.LittleEndian.Uint32(data) == nameBytes
}

// splitRecords returns the payloads of a file's records. They share its bytes.
func splitRecords(data []byte) ([][]byte, error) {
	if !Sniff(data) {
		return nil, ErrNotHAR
	}
	next, at := usualRecord, 0
	if data[0] == laheyMark {
		next, at = laheyRecord, 1
	}
	var records [][]byte
	for at < len(data) && (at != len(data)-1 || data[at] != endOfFile) {
		payload, length := next(data[at:])
		if length == 0 {
			return nil, fmt.Errorf("the file is cut short or damaged at byte %d of %d", at, len(data))
		}
		records = append(records, payload)
		at += length
	}
	return records, nil
}

// usualRecord returns the first record's payload and framed length, or 0 if it is broken.
func usualRecord(data []byte) (payload []byte, length int) {
	if len(data) < 8 {
		return nil, 0
	}
	size := binary.LittleEndian.Uint32(data)
	if uint64(size)+8 > uint64(len(data)) || binary.LittleEndian.Uint32(data[4+size:]) != size {
		return nil, 0
	}
	return data[4 : 4+size], int(size) + 8
}

// laheyRecord is usualRecord for the framing in which the two low bits of a
// length say how many more bytes it takes, and the closing length is reversed.
func laheyRecord(data []byte) (payload []byte, length int) {
	prefix := int(data[0]&3) + 1
	if len(data) < prefix {
		return nil, 0
	}
	var word [4]byte
	copy(word[:], data[:prefix])
	end := prefix + int(binary.LittleEndian.Uint32(word[:])>>2)
	suffix := 1
	for suffix < len(word) && end >= 1<<(8*suffix-2) {
		suffix++
	}
	if end+suffix > len(data) {
		return nil, 0
	}
	closing := 0
	for _, b := range data[end : end+suffix] {
		closing = closing<<8 | int(b)
	}
	if closing>>2 != end {
		return nil, 0
	}
	return data[prefix:end], end + suffix
}
