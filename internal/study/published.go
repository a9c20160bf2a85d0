package study

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// readPublished takes the plotted column from a table that has the swept columns too. A row that it lacks is NaN.
func (s *Study) readPublished() error {
	if s.spec.published.Text == "" {
		return nil
	}
	file, err := textfile.Read(s.spec.resolve(s.spec.published))
	if err != nil {
		return textfile.Errorf(s.spec.published.Pos, "%v", err)
	}
	table, err := file.CSV(append(s.headings(), s.plotted())...)
	if err != nil {
		return err
	}
	var report textfile.Report
	s.published = slices.Repeat([]float64{math.NaN()}, len(s.rows))
	for _, cells := range table.Rows {
		i := slices.IndexFunc(s.rows, func(r row) bool { return r.matches(table, cells) })
		cell := cells[table.Column(s.plotted())]
		if i < 0 || cell.Text == "" {
			continue
		}
		if !math.IsNaN(s.published[i]) {
			report.Errorf(cells[0].Pos, "an earlier row has the same %s", strings.Join(s.headings(), " and "))
		}
		s.published[i], err = table.Number(cell)
		report.Add(err)
	}
	if !slices.ContainsFunc(s.published, func(x float64) bool { return !math.IsNaN(x) }) {
		s.Warnings = append(s.Warnings, file.Name+" has no value for any row of this study")
	}
	for _, warning := range slices.Concat(file.Warnings, table.Warnings) {
		s.Warnings = append(s.Warnings, warning.Error())
	}
	return report.Err()
}

func (r row) matches(table *textfile.Table, cells []textfile.Field) bool {
	return !slices.ContainsFunc(r.values, func(a assignment) bool {
		cell := cells[table.Column(a.heading)]
		if x, err := table.Number(cell); err == nil {
			cell.Text = textfile.FormatNumber(x)
		}
		return assignment{parameter: a.parameter, value: cell}.identity() != a.identity()
	})
}

// agreement says how far the plotted column lies from the published values.
func (r *Result) agreement() []string {
	column := r.Columns[slices.IndexFunc(r.Columns, func(c Column) bool { return c.Name == r.study.plotted() })]
	var sum, largest float64
	count := 0
	for i, published := range r.study.published {
		if difference := math.Abs(column.Of(&r.Rows[i]) - published); !math.IsNaN(difference) {
			sum, largest, count = sum+difference, max(largest, difference), count+1
		}
	}
	if count == 0 {
		return nil
	}
	return []string{fmt.Sprintf("%s differs from %s by %s on average and %s at most, over %s", column.Name,
		filepath.Base(r.study.spec.resolve(r.study.spec.published)), column.format(sum/float64(count)), column.format(largest), textfile.Count(count, "row"))}
}
