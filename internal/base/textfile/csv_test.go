package textfile

import (
	"math"
	"strings"
	"testing"
)

// tabulated gives the error, or else the rows, with the numbers of the last column read, and the warnings.
func tabulated(text string, columns ...string) string {
	table, err := (&File{Name: "f", Text: text}).CSV(columns...)
	if err != nil {
		return err.Error()
	}
	var lines []string
	for i, row := range append([][]Field{table.Header}, table.Rows...) {
		var cells []string
		for _, cell := range row {
			cells = append(cells, cell.Text)
		}
		if last := row[len(row)-1]; i > 0 && isNumeric(last) {
			x, err := table.Number(last)
			if err != nil {
				return err.Error()
			}
			cells[len(row)-1] = FormatNumber(x)
		}
		lines = append(lines, strings.Join(cells, "|"))
	}
	for _, warning := range table.Warnings {
		lines = append(lines, warning.Error())
	}
	return strings.Join(lines, " / ")
}

var sameTable = []string{
	"name,load\na,1.5\nb,2",
	"name;load\na;1,5\nb;2\n",
	"name;load\na;1,500\nb;2\n",
	"name\tload\na\t1,5\nb\t2\n",
	"sep=|\nname|load\na|1.5\nb|2\n",
	`"name" , "load"` + "\n" + `"a","1,5"` + "\n b , 2 \n",
	"Loads of 2024\n\nname,load\n\na,1.5\n,\nb,2\n\n",
	"Loads, in MW;;\n;;\nname;load;\na;1,5;\nb;2;\n",
	"# by town, in MW\nname,load\na,1.5\nb,2\n",
}

func TestSavedFormsGiveTheSameTable(t *testing.T) {
	for _, text := range sameTable {
		for _, columns := range [][]string{nil, {"LOAD", "name"}} {
			if got := tabulated(text, columns...); got != "name|load / a|1.5 / b|2" {
				t.Errorf("%q with columns %v: got %s", text, columns, got)
			}
		}
	}
}

func TestCSV(t *testing.T) {
	const thousands = " marks decimals or thousands; use one decimal mark throughout, and no thousands separators"
	for _, c := range []struct{ text, columns, want string }{
		{"a,b\n\"x,\n\"\"y\"\"\",1", "", "a|b / x,\n\"y\"|1"},
		{",1,2\nx,3,4", "", "|1|2 / x|3|4"},
		{"a,b\nx;y,1", "", "a|b / x;y|1"},
		{"Exported:,today\nname,load\na,1", "load", "name|load / a|1"},
		{"Loads in MW\nload\n1.5\n2", "", "load / 1.5 / 2"},
		{"name\na\nb\n1", "", "name / a / b / 1"},
		{"h,load\n1,5\nEnd\nSource: our survey", "", `h|load / 1|5 / f:3:1: skipped "End" below the table / f:4:1: skipped "Source: our survey" below the table`},
		{"name,load\na,1\nb", "", "f:3:1: this row has 1 cell, but the header (line 1) has 2"},
		{"name,load\na,1,5", "", "f:2:5: this row has 3 cells, but the header (line 1) has 2; quote a cell that holds the separator"},
		{"load\n1,5\n2,5", "load", "f:2:3: this row has 2 cells, but the header (line 1) has 1; quote a cell that holds the separator\n" +
			"f:3:3: this row has 2 cells, but the header (line 1) has 1; quote a cell that holds the separator"},
		{"1,5\n2,6", "", "f:1:1: expected a header row that names each column, found only numbers"},
		{"\n,,\n", "", "f: the file is empty; expected a table with a header row"},
		{"a,b;c\nd,e;f", "", "f:1:1: cannot tell whether ';' or ',' separates the columns; add a first line such as sep=;"},
		{"a,b\nx,\"1,250\"", "", "f:2:3: cannot tell whether the ',' in 1,250" + thousands},
		{"a;b\nx;1,5\ny;1.250", "", "f:3:3: cannot tell whether the '.' in 1.250" + thousands},
		{"a;b\nx;1.5\ny;1,250", "", "f:3:3: cannot tell whether the ',' in 1,250" + thousands},
		{"a;b\nx;1.250", "", "a|b / x|1.25 / f:2:3: 1.250 is read as 1.25, but nothing in the table shows whether its point marks decimals or thousands; " +
			"drop the point if it separates thousands"},
		{"a,b\n\"x\ny\",1\né,\"2", "", "f:4:3: this quote is never closed"},
		{"a,b\nx,\"1\"2", "", `f:2:6: text follows a closing quote; write a quote inside a quoted cell as ""`},
		{"a,b,a\n1,2,3", "", `f:1:5: columns 1 and 3 are both named "a"`},
		{"name,laod\na,1", "load bus", "f:1:1: the header row has no column \"bus\"\nf:1:6: unknown column \"laod\"; did you mean load?"},
	} {
		if got := tabulated(c.text, strings.Fields(c.columns)...); got != c.want {
			t.Errorf("%q:\ngot  %s\nwant %s", c.text, got, c.want)
		}
	}
}

func TestColumn(t *testing.T) {
	table := Table{Header: []Field{{Text: "Bus"}, {Text: "bus"}, {Text: "MW"}}}
	if got := [3]int{table.Column("bus"), table.Column("load", "mw"), table.Column("x")}; got != [3]int{1, 2, -1} {
		t.Errorf("got %v", got)
	}
}

func TestCSVWriter(t *testing.T) {
	var b strings.Builder
	w := NewCSVWriter(&b)
	w.Text("=SUM(A1)", "+x", "-2+3", "@a", "\t=1", "-5", `a,"b"`, "é").EndRow()
	w.Int(-3).Number(math.Copysign(0, -1), 0.30000000000000004, -2.5, math.NaN(), math.Inf(1))
	want := "'=SUM(A1),'+x,'-2+3,'@a,'\t=1,-5,\"a,\"\"b\"\"\",é\n-3,0,0.3,-2.5,,Inf\n"
	if err := w.Flush(); err != nil || b.String() != want {
		t.Errorf("got %q, %v; want %q", b.String(), err, want)
	}
}

func FuzzCSV(f *testing.F) {
	for _, text := range sameTable {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		table, err := (&File{Name: "f", Text: text}).CSV()
		if err != nil {
			return
		}
		for _, row := range table.Rows {
			if len(row) != len(table.Header) {
				t.Fatalf("a row has %d cells and the header %d", len(row), len(table.Header))
			}
			if x, _ := table.Number(row[0]); math.IsNaN(x) || math.IsInf(x, 0) {
				t.Fatalf("%q was read as %g", row[0].Text, x)
			}
		}
	})
}
