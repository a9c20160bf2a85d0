package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/format/refdat"
)

type scaleBenchmark struct {
	File      string        `arg:"" optional:"" type:"existingfile" help:"A ReferenceModel.dat of at least a day. The default is isone-8zone/scuc-day3."`
	Gap       float64       `default:"0.001" help:"The gap to prove."`
	Runs      int           `default:"5" help:"Runs of each case, of which the median counts."`
	Cap       time.Duration `default:"1200s" help:"Longest time for one run."`
	Keep      string        `type:"path" placeholder:"DIR" help:"Leave tenfold.dat and week.dat in this folder."`
	WriteOnly bool          `help:"Write the files and time nothing."`
}

func (scaleBenchmark) Help() string {
	return `tenfold.dat has ten variants of each unit, whose sizes and costs differ by up to 10%, and ten times the load.
week.dat repeats the first day's load at seven levels, for 168 hours. The same file always gives the same two.`
}

func (s scaleBenchmark) Run(b *bench) error {
	s.File = cmp.Or(s.File, filepath.Join(b.cases, "isone-8zone", "scuc-day3", "ReferenceModel.dat"))
	folder := cmp.Or(s.Keep, b.scratch)
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	paths := []string{s.File, filepath.Join(folder, "tenfold.dat"), filepath.Join(folder, "week.dat")}
	for i, change := range []func(*refdat.Data){tenfold, week} {
		if err := derive(s.File, paths[i+1], change); err != nil {
			return err
		}
	}
	if s.WriteOnly {
		return nil
	}
	b.tableHeader("Case", "Cost", "Gap", "Wall time", "CPU time", "Peak memory", "Times the time", "Times the memory")
	var original outcome
	for i, path := range paths {
		o, err := b.solve(path, s.Gap, s.Cap, s.Runs)
		if err != nil {
			return err
		}
		if i == 0 {
			original = o
		}
		b.tableRow(filepath.Base(path), o.costText(), o.gapText(), o.wallText(), seconds(o.cpu), o.memoryText(),
			speedup(original.measurement, o.measurement), threeDigits(float64(o.peakBytes)/float64(original.peakBytes))+"×")
	}
	return nil
}

// derive writes a changed copy of a case.
func derive(source, target string, change func(*refdat.Data)) error {
	file, err := textfile.Read(source)
	if err != nil {
		return err
	}
	input, err := refdat.Load(refdat.Options{}, file)
	if err != nil {
		return err
	}
	data := input.Scenarios[0].Data
	if len(input.Scenarios) > 1 || !scalable(data) {
		return fmt.Errorf("%s: expected one scenario of 24 hours or more, with quadratic costs and no renewables, storage or zones", source)
	}
	change(data)
	if _, err := data.Case(refdat.Options{}); err != nil {
		return err
	}
	return textfile.WriteFile(target, data.Write)
}
