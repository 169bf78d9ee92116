package emit

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/gtap/audit"
)

// swatch is the colour of one class of a heat map.
type swatch color.RGBA

func (s swatch) Thumbnail(c *draw.Canvas) {
	c.FillPolygon(color.RGBA(s), []vg.Point{c.Min, {X: c.Min.X, Y: c.Max.Y}, c.Max, {X: c.Max.X, Y: c.Min.Y}})
}

// heat is a matrix drawn in classes of size, blue for a rise and orange for a fall.
type heat struct {
	cells         gtap.Matrix
	rows, columns []int
	// bounds are the least sizes of the classes, from the largest down.
	bounds [3]float64
}

func heatColours() [2][3]swatch {
	return [2][3]swatch{
		{{0x08, 0x45, 0x94, 0xff}, {0x42, 0x92, 0xc6, 0xff}, {0xc6, 0xdb, 0xef, 0xff}},
		{{0xa6, 0x36, 0x03, 0xff}, {0xfd, 0x8d, 0x3c, 0xff}, {0xfd, 0xd9, 0xb4, 0xff}},
	}
}

func (h heat) DataRange() (xmin, xmax, ymin, ymax float64) {
	return -0.5, float64(len(h.columns)) - 0.5, -0.5, float64(len(h.rows)) - 0.5
}

func (h heat) Plot(c draw.Canvas, p *plot.Plot) {
	const half = 0.46
	x, y := p.Transforms(&c)
	fill := func(s swatch, i, from, to int) {
		s.Thumbnail(&draw.Canvas{Canvas: c.Canvas, Rectangle: vg.Rectangle{
			Min: vg.Point{X: x(float64(from) - half), Y: y(float64(i) - half)}, Max: vg.Point{X: x(float64(to) + half), Y: y(float64(i) + half)},
		}})
	}
	for i, row := range h.rows {
		fill(swatch{0xf3, 0xf3, 0xf3, 0xff}, i, 0, len(h.columns)-1)
		for j, column := range h.columns {
			v := h.cells[row][column]
			if class := slices.IndexFunc(h.bounds[:], func(b float64) bool { return math.Abs(v) >= b }); class >= 0 {
				fill(heatColours()[int(math.Float64bits(v)>>63)][class], i, j, j)
			}
		}
	}
}

// heatMap draws the rows and columns of a matrix that hold most, in their own order. It is nil if no cell is worth seeing.
func heatMap(cells gtap.Matrix, rows, columns gtap.Names, across, down string) chart {
	const most = 26
	top, sizes := 0.0, cells.Clone()
	for _, row := range sizes {
		for j, v := range row {
			row[j], top = math.Abs(v), max(top, math.Abs(v))
		}
	}
	if top < leastMove {
		return nil
	}
	h, power := heat{cells: cells, rows: largest(len(rows), most, sizes.RowSum), columns: largest(len(columns), most, sizes.ColumnSum)}, math.Pow(10, math.Floor(math.Log10(top/2)))
	h.bounds = [3]float64{power, power / 10, power / 100}
	slices.Sort(h.columns)
	slices.SortFunc(h.rows, func(x, y int) int { return y - x })
	return func() (*plot.Plot, vg.Length, error) {
		p := newPlot(across, down)
		p.Add(h)
		p.NominalX(columns.Pick(h.columns)...)
		p.NominalY(rows.Pick(h.rows)...)
		p.X.Tick.Label.Rotation, p.X.Tick.Label.XAlign, p.X.Tick.Label.YAlign, p.X.Padding, p.Y.Padding = math.Pi/2, draw.XRight, draw.YCenter, 6, 8
		p.Legend.Add("USD million")
		for class, bound := range h.bounds {
			p.Legend.Add("up "+audit.Number(bound)+" or more", heatColours()[0][class])
		}
		for class, bound := range slices.Backward(h.bounds[:]) {
			p.Legend.Add("down "+audit.Number(bound)+" or more", heatColours()[1][class])
		}
		return p, vg.Length(100 + 13*len(h.rows)), nil
	}
}
