package gtap

import (
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/samgraft/samgraft/gtap/har"
)

func sizesOf(dims []har.Dim) [4]int {
	size := [4]int{1, 1, 1, 1}
	for i, d := range dims {
		size[i] = d.Size
	}
	return size
}

// placeOf returns the indices of a cell by its position in the file.
func placeOf(dims []har.Dim, at int) place {
	size := sizesOf(dims)
	return place{at % size[0], at / size[0] % size[1], at / (size[0] * size[1]) % size[2], at / (size[0] * size[1] * size[2])}
}

// routeCells returns one route's part of an array whose last dimensions are source and destination.
func routeCells(cells []float32, regions, source, destination int) []float32 {
	each := len(cells) / (regions * regions)
	return cells[each*(source+regions*destination):][:each]
}

// eachCell visits the cells of an array of up to four dimensions in file order.
func eachCell(dims []har.Dim, visit func(at int, p place)) {
	size := sizesOf(dims)
	for slab := range size[2] * size[3] {
		eachInSlab(size, slab, visit)
	}
}

// eachCellAtOnce is eachCell on all cores, for work that touches nothing but its own cell.
func eachCellAtOnce(dims []har.Dim, visit func(at int, p place)) {
	size := sizesOf(dims)
	atOnce(size[2]*size[3], func(slab int) { eachInSlab(size, slab, visit) })
}

// eachInSlab visits the cells that share their third and fourth index.
func eachInSlab(size [4]int, slab int, visit func(at int, p place)) {
	at, k, l := slab*size[0]*size[1], slab%size[2], slab/size[2]
	for j := range size[1] {
		for i := range size[0] {
			visit(at, place{i, j, k, l})
			at++
		}
	}
}

// atOnce does some tasks on all cores.
func atOnce(count int, do func(task int)) {
	var next atomic.Int64
	var group sync.WaitGroup
	for range min(count, runtime.GOMAXPROCS(0)) {
		group.Go(func() {
			for task := int(next.Add(1)) - 1; task < count; task = int(next.Add(1)) - 1 {
				do(task)
			}
		})
	}
	group.Wait()
}
