package textfile

import (
	"slices"
)

// dropEmptyColumns removes the columns that have neither a heading nor a value.
func dropEmptyColumns(rows [][]Field) {
	var filled []bool
	for _, row := range rows {
		for i, cell := range row {
			if i == len(filled) {
				filled = append(filled, false)
			}
			filled[i] = filled[i] || cell.Text != ""
		}
	}
	for r, row := range rows {
		kept := row[:0]
		for i, cell := range row {
			if filled[i] {
				kept = append(kept, cell)
			}
		}
		rows[r] = kept
	}
}

// unitPattern matches anything in brackets, and the units that are usual without them.
var unitPattern = Pattern(`(?i)^(?:|[-–—]|units?|[(\[].*[)\]]|(?:(?:[kmg]?(?:wh?|var?|v|btu)|mmbtu|[$€£%]|usd|eur|gbp|p\.?u\.?|` +
	`h|hrs?|hours?|min|minutes?|s|deg|rad|ohms?|start|utc|text)(?:[ /^*·²\d]|per|$)+)+)$`)

// IsRowOfUnits reports whether the first row below a header names units, such as MW and $/MWh, above a row with numbers.
func IsRowOfUnits(row, next []Field) bool {
	overNumber := false
	for i, cell := range row {
		if !unitPattern().MatchString(cell.Text) {
			return false
		}
		overNumber = overNumber || cell.Text != "" && i < len(next) && isNumeric(next[i])
	}
	return overNumber
}

// UnitsSkipped is the warning for such a row.
func UnitsSkipped(row []Field) Diagnostic {
	return Diagnostic{row[0].Pos, "this row of units is skipped, and no value is converted"}
}

func (t *Table) dropUnits(report *Report) {
	if len(t.Rows) > 1 && IsRowOfUnits(t.Rows[0], t.Rows[1]) {
		report.AddWarnings(UnitsSkipped(t.Rows[0]))
		t.Units, t.Rows = slices.Clip(t.Rows[0]), t.Rows[1:]
	}
}
