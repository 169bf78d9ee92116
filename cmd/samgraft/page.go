package main

import (
	"context"
	"path/filepath"
	"strings"

	"github.com/spf13/pflag"

	"github.com/samgraft/samgraft/emit"
	"github.com/samgraft/samgraft/internal/pipeline"
	"github.com/samgraft/samgraft/internal/safeout"
)

// pageFlags defines where a command that only reads may write its page.
func pageFlags(f *pflag.FlagSet) *safeout.Target {
	var target safeout.Target
	f.StringVarP(&target.Path, "output", "o", "", "also write a report to this `PATH`: an .html page, an .xlsx workbook, or a folder for both")
	f.BoolVar(&target.Force, "force", false, "replace an output folder that is not empty")
	return &target
}

func (a *app) writePage(ctx context.Context, target *safeout.Target, p *emit.Page) (err error) {
	switch ending := strings.ToLower(filepath.Ext(target.Path)); {
	case target.Path == "":
		return nil
	case ending == ".html", ending == ".htm":
		err = target.WriteFile(ctx, p.WriteHTML)
	case ending == ".xlsx":
		err = target.WriteFile(ctx, p.WriteWorkbook)
	default:
		err = target.WriteFolder(ctx, pipeline.PageFiles(p))
	}
	if err == nil {
		a.log.Info().Msg("Wrote " + target.Path)
	}
	return err
}
