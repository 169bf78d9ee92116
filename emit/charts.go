package emit

import (
	"cmp"
	"html/template"
	"image/color"
	"math"
	"regexp"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/gtap/audit"
)

// chart makes a plot, and says how high it is. It is called only if the page is written as HTML.
type chart func() (*plot.Plot, vg.Length, error)

// The sizes of a chart, in points.
const (
	chartWidth  = 600
	legendWidth = 140
	letters     = 10
)

var svgSize = regexp.MustCompile(`(?s)\A.*?<svg width="[^"]*" height="[^"]*"`)

// svg draws the chart with its legend to the right. The canvas escapes all text.
func (c chart) svg() (template.HTML, error) {
	p, height, err := c()
	if err != nil {
		return "", err
	}
	canvas, legend := vgsvg.New(chartWidth, height), p.Legend
	whole := draw.Crop(draw.New(canvas), 2, 0, 2, -4)
	p.Legend = plot.NewLegend()
	p.Draw(draw.Crop(whole, 0, -legendWidth, 0, 0))
	legend.Draw(draw.Crop(whole, chartWidth-legendWidth+14, 0, 0, 0))
	var out strings.Builder
	_, err = canvas.WriteTo(&out)
	return template.HTML(svgSize.ReplaceAllLiteralString(out.String(), "<svg")), err
}

func newPlot(across, down string) *plot.Plot {
	p := plot.New()
	p.X.Label.Text, p.Y.Label.Text, p.Legend.Top, p.Legend.Left, p.Legend.Padding = across, down, true, true, 3
	for _, f := range []*font.Font{&p.X.Label.TextStyle.Font, &p.Y.Label.TextStyle.Font, &p.X.Tick.Label.Font, &p.Y.Tick.Label.Font, &p.Legend.TextStyle.Font} {
		f.Variant, f.Size = "Sans", letters
	}
	p.X.Label.Padding = 4
	return p
}

// series is one set of bars.
type series struct {
	name   string
	values []float64
}

// bars draws the labels with the largest values, from the top down; at most so many of them.
// The last series is blue, and one before it orange: colours that those with any colour blindness tell apart.
func bars(unit string, most int, labels []string, all ...series) chart {
	return func() (*plot.Plot, vg.Length, error) {
		order := largest(len(labels), most, func(i int) (size float64) {
			for _, s := range all {
				size = max(size, math.Abs(s.values[i]))
			}
			return size
		})
		slices.Reverse(order)
		const thickness = 7
		p, grid := newPlot(unit, ""), plotter.NewGrid()
		grid.Horizontal.Color, grid.Vertical.Color = nil, color.Gray{Y: 0xdd}
		p.Add(grid)
		for k, s := range all {
			var values plotter.Values
			for _, i := range order {
				values = append(values, s.values[i])
			}
			b, err := plotter.NewBarChart(values, thickness)
			if err != nil {
				return nil, 0, err
			}
			b.Color = []color.RGBA{{0x00, 0x72, 0xb2, 0xff}, {0xe6, 0x9f, 0x00, 0xff}}[len(all)-1-k]
			b.Horizontal, b.LineStyle.Width, b.Offset = true, 0, thickness*(vg.Length(len(all)-1)/2-vg.Length(k))
			if p.Add(b); len(all) > 1 {
				p.Legend.Add(s.name, b)
			}
		}
		p.NominalY(gtap.Names(labels).Pick(order)...)
		p.X.Tick.Marker, p.Y.Padding = plot.TickerFunc(roundTicks), 10
		return p, vg.Length(45 + len(order)*(thickness*len(all)+7)), nil
	}
}

// roundTicks marks an axis at multiples of 1, 2 or 5 times a power of ten.
func roundTicks(low, high float64) (ticks []plot.Tick) {
	step := math.Pow(10, math.Floor(math.Log10((high-low)/6)))
	for _, times := range []float64{2, 2.5, 2} {
		if (high-low)/step > 7 {
			step *= times
		}
	}
	for k := math.Ceil(low / step); k*step <= high && len(ticks) < 10; k++ {
		ticks = append(ticks, plot.Tick{Value: k * step, Label: audit.Number(k*step + 0)})
	}
	return ticks
}

// largest returns at most so many of count positions, the largest first.
func largest(count, most int, size func(int) float64) []int {
	order, sizes := make([]int, count), make([]float64, count)
	for i := range order {
		order[i], sizes[i] = i, size(i)
	}
	slices.SortStableFunc(order, func(x, y int) int { return cmp.Compare(sizes[y], sizes[x]) })
	return order[:min(count, most)]
}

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
