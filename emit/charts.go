package emit

import (
	"cmp"
	"html/template"
	"image/color"
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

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
		p.NominalY(shortened(gtap.Names(labels).Pick(order))...)
		p.X.Tick.Marker, p.Y.Padding = plot.TickerFunc(roundTicks), 10
		return p, vg.Length(45 + len(order)*(thickness*len(all)+7)), nil
	}
}

// shortened cuts long labels in place, which would leave the bars no room. The table has them whole.
func shortened(labels []string) []string {
	const longest = 48
	for k, label := range labels {
		if utf8.RuneCountInString(label) > longest {
			labels[k] = cut(label, longest-1) + "…"
		}
	}
	return labels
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
