package cli

import (
	"path/filepath"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/cli/flags"
	"github.com/eca-solver/eca/internal/job"
	"github.com/eca-solver/eca/internal/report"
)

// pageFlag is --html for the commands that do not run a [job.Job].
type pageFlag struct {
	HTML string `env:"ECA_HTML" placeholder:"FILE" help:"Write the result as one web page with charts."`
}

// prepare removes the page of an earlier run, and finds a missing folder before the work. The page may lie in the
// command's own output folder, which is made later.
func (f pageFlag) prepare(outputFolder string, inputs ...string) error {
	if f.HTML == "" {
		return nil
	}
	page := job.Outputs{Files: []job.File{{Path: f.HTML}}}
	if err := (flags.Output{HTML: f.HTML}).Check(); err != nil {
		return err
	}
	inOutputFolder := outputFolder != "" && absolute(outputFolder) == absolute(filepath.Dir(f.HTML))
	if err := page.Clear(inputs); err != nil || inOutputFolder {
		return err
	}
	return page.Prepare()
}

// write builds the page only if it is wanted.
func (f pageFlag) write(build func() *report.Page) error {
	if f.HTML == "" {
		return nil
	}
	return textfile.WriteFile(f.HTML, build().Write)
}
