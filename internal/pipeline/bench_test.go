package pipeline

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"testing"

	"github.com/samgraft/samgraft/emit"
	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/internal/example"
	"github.com/samgraft/samgraft/internal/realdata"
	"github.com/samgraft/samgraft/internal/recipe"
	"github.com/samgraft/samgraft/internal/safeout"
	tk "github.com/samgraft/samgraft/internal/testkit"
	"github.com/samgraft/samgraft/mapping"
)

// invented writes the demo with 65 sectors and so many regions, and returns its recipe.
func invented(b *testing.B, regions int) *recipe.Recipe {
	shape, folder := example.Full(), filepath.Join(b.TempDir(), "demo")
	shape.Regions = regions
	tk.Must(Demo(b.Context(), folder, shape, false))
	return tk.Must(recipe.Read(filepath.Join(folder, recipe.FileName)))
}

func timed(b *testing.B, name string, work func() error) {
	b.Run(name, func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			if err := work(); err != nil {
				b.Fatal(err)
			}
		}
	})
}

func runAndWrite(ctx context.Context, r *recipe.Recipe) error {
	o, err := Run(ctx, r)
	if err != nil {
		return err
	}
	return o.Write(ctx, safeout.Target{Path: r.Output, Force: true})
}

func BenchmarkRun(b *testing.B) {
	for _, regions := range []int{16, 50, 160} {
		b.Run(fmt.Sprint(regions), func(b *testing.B) {
			r := invented(b, regions)
			timed(b, "regions", func() error { return runAndWrite(b.Context(), r) })
		})
	}
}

// BenchmarkStages times each stage of a run at full size, without the disk's part in writing.
func BenchmarkStages(b *testing.B) {
	ctx, r := b.Context(), invented(b, example.Full().Regions)
	base, _, err := gtap.Load(r.Base)
	if err != nil {
		b.Fatal(err)
	}
	o, sectors := tk.Must(Run(ctx, r)), tk.Must(mapping.FindBaseSectors(base, nil))
	c := o.countries[0]
	timed(b, "load", func() error { _, _, err := gtap.Load(r.Base); return err })
	timed(b, "check", func() error { return base.CheckFiles().Findings.Err() })
	timed(b, "ingest", func() error { _, err := openTable(&r.Country); return err })
	timed(b, "map", func() error { _, _, err := link(c.source, "", sectors); return err })
	timed(b, "estimate and balance", func() error { again := *c; return again.balance(ctx, base) })
	timed(b, "re-fit", func() error {
		again := Outcome{Base: base, Report: &emit.Report{}}
		return again.putIn(ctx, o.countries)
	})
	timed(b, "write the base", func() error { return o.Base.Encode().Data.Encode(io.Discard) })
	timed(b, "write the SAM", func() error { return emit.NewSAM(o.Base, emit.SAMOptions{}).WriteHAR(io.Discard) })
	timed(b, "write the page", func() error { return o.Report.Page().WriteHTML(io.Discard) })
	timed(b, "write the workbook", func() error { return o.Report.Page().WriteWorkbook(io.Discard) })
}

func BenchmarkCheckAWorkbook(b *testing.B) {
	r := &recipe.Recipe{Country: recipe.Country{Source: realdata.Path(b, southAfrica.Source), Sheet: southAfrica.Sheet}}
	timed(b, "South Africa", func() error { _, err := Check(r); return err })
}
