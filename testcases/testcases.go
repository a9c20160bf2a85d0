// Package testcases holds eca's own example systems. All of them are synthetic.
package testcases

import (
	"embed"
	"io/fs"
)

//go:generate go run ../internal/tools/eightzone/generate

//go:embed */*
var files embed.FS

// Files returns the examples, each in its folder, such as eight-zone/day.dat.
func Files() fs.FS { return files }
