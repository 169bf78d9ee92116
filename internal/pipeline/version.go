package pipeline

import (
	"runtime/debug"
)

// release is the version of a build that Go has not stamped with one.
const release = "0.1.0"

// Version returns the version of this program.
func Version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return release
}
