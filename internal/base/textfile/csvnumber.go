package textfile

import "strings"

// Number reads a cell of the table, with a decimal point or comma. A cell such as 1,250 is refused unless the rest of
// the table shows that its mark does not separate thousands. The error is a [Diagnostic].
func (t *Table) Number(cell Field) (float64, error) {
	cell.Text = t.ungrouped(cell.Text)
	if mark := decimalMark(cell.Text); mark != 0 && MayBeThousands(cell.Text) {
		if mark == ',' && (t.decimalPoint || !t.decimalComma) || mark == '.' && t.decimalComma {
			return 0, Errorf(cell.Pos, "cannot tell whether the %q in %s marks decimals or thousands; "+
				"use one decimal mark throughout, and no thousands separators", mark, cell.Text)
		}
	}
	return cell.NumberComma()
}

func (t *Table) findDecimalMarks(delimiter byte) {
	var doubtful []Field
	for _, row := range t.Rows {
		for _, cell := range row {
			switch cell.Text = t.ungrouped(cell.Text); decimalMark(cell.Text) {
			case ',':
				// Spreadsheets separate by semicolons exactly where the comma is the decimal mark.
				t.decimalComma = t.decimalComma || delimiter == ';' || !MayBeThousands(cell.Text)
			case '.':
				t.decimalPoint = t.decimalPoint || !MayBeThousands(cell.Text)
				if !t.decimalPoint {
					doubtful = append(doubtful, cell)
				}
			}
		}
	}
	// Commas between the cells settle that the point marks decimals. With decimal commas, Number refuses these cells.
	if delimiter != ',' && !t.decimalPoint && !t.decimalComma {
		var report Report
		for _, cell := range doubtful {
			x, _ := cell.Number()
			report.Warnf(cell.Pos, "%s is read as %g, but nothing in the table shows whether its point marks decimals or thousands; "+
				"drop the point if it separates thousands", cell.Text, x)
		}
		t.Warnings = append(t.Warnings, report.Warnings()...)
	}
}

// decimalMark returns the point or comma in a number, and 0 if it has none or is no number.
func decimalMark(text string) byte {
	if at := strings.IndexAny(text, ".,"); at >= 0 && isNumber(plainNumber(text, true)) {
		return text[at]
	}
	return 0
}

// MayBeThousands reports whether a number with a mark has the shape of 1,250 or 12.500.
func MayBeThousands(number string) bool {
	const group = 3
	digits := plainNumber(number, true)
	whole, fraction, _ := strings.Cut(digits[skipSign(digits, 0):], ".")
	return whole != "" && len(whole) <= group && whole[0] != '0' && len(fraction) == group && skipDigits(fraction, 0) == group
}
