package main

import (
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	tk "github.com/samgraft/samgraft/internal/testkit"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"samgraft": main}) }

var scriptCommands = map[string]func(ts *testscript.TestScript, neg bool, args []string){
	// fails STATUS ARGS... runs samgraft and expects that exit status.
	"fails": func(ts *testscript.TestScript, _ bool, args []string) {
		if err := ts.Exec("samgraft", args[1:]...); err == nil || err.Error() != "exit status "+args[0] {
			ts.Fatalf("got %v, want exit status %s", err, args[0])
		}
	},
	// edit FROM TO OLD NEW [OLD NEW...] copies a file with text replaced.
	"edit": func(ts *testscript.TestScript, _ bool, args []string) {
		before := ts.ReadFile(args[0])
		after := strings.NewReplacer(args[2:]...).Replace(before)
		if after == before {
			ts.Fatalf("nothing was replaced")
		}
		ts.Check(os.WriteFile(ts.MkAbs(args[1]), []byte(after), 0o600))
	},
	// truncate FILE BYTES cuts a file short.
	"truncate": func(ts *testscript.TestScript, _ bool, args []string) {
		ts.Check(os.Truncate(ts.MkAbs(args[0]), int64(tk.Must(strconv.Atoi(args[1])))))
	},
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata", Cmds: scriptCommands, RequireExplicitExec: true,
		Setup: func(e *testscript.Env) error { e.Setenv("SAMPLES", tk.Sample("")); return nil },
	})
}
