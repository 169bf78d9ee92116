// Package estimate turns national accounts into a first estimate of a region in
// a base's structure, with the targets that balancing must keep.
//
// Clean works at the source's own detail and gives a Table. Map splits and
// merges that table into the base's sectors.
package estimate
