package datparser

import (
	"slices"
	"strconv"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// readTable returns the first row of a .tab or .csv file, and the cells of all other rows.
func (p *parser) readTable(request loadRequest) (header, cells []Value) {
	name, reader := request.file, request.reader
	path, _ := p.find(name)
	if p.failed {
		return nil, nil
	}
	text := p.read(name, path)
	if text == nil {
		return nil, nil
	}
	p.report.AddWarnings(text.Warnings...)
	pool := cellPool{parser: p, source: &source{}}
	if _, err := textfile.ParseNumber(strings.TrimSpace(text.Text)); reader == "tab" || err == nil {
		pool.addTab(text)
	} else {
		pool.addCSV(text, request.needs())
	}
	if len(pool.cells) == 0 {
		p.errorAt(name, "%s is empty", path)
	}
	if p.failed {
		return nil, nil
	}
	pool.finish(path)
	return pool.cells[:pool.width:pool.width], pool.cells[pool.width:]
}

// A cellPool makes values of the cells of a table. Their text, unquoted, is gathered into a source of its own.
type cellPool struct {
	parser *parser
	source *source
	text   strings.Builder
	cells  []Value
	places [][2]int32 // line and column of each cell
	width  int
}

func (c *cellPool) addTab(file *textfile.File) {
	var units []textfile.Field // the second row, until the third shows what it is
	for line := range file.Lines() {
		row := line.Fields()
		if len(row) > 0 && units != nil {
			if textfile.IsRowOfUnits(units, row) {
				c.parser.report.AddWarnings(textfile.UnitsSkipped(units))
				c.cells, c.places = c.cells[:c.width], c.places[:c.width]
			}
			units = nil
		} else if len(row) > 0 && c.width > 0 && len(c.cells) == c.width {
			units = row
		}
		if c.width == 0 {
			c.width = len(row)
		}
		if len(row) != 0 && len(row) != c.width {
			c.parser.fail(textfile.Errorf(row[0].Pos, "this row has %s, but the first has %d", textfile.Count(len(row), "cell"), c.width))
		}
		for i, cell := range row {
			c.add(cell, i == 0)
		}
		if c.parser.failed {
			return
		}
	}
}

func (c *cellPool) addCSV(file *textfile.File, needed func(heading string) bool) {
	table, err := file.CSV()
	if err != nil {
		c.parser.fail(err)
		return
	}
	c.parser.report.AddWarnings(table.Warnings...)
	c.width = len(table.Header)
	for i, cell := range table.Header {
		c.add(cell, i == 0)
	}
	for _, row := range table.Rows {
		for i, cell := range row {
			if cell.Text == "" && !needed(table.Header[i].Text) {
				cell.Text = "."
			} else if cell.Text == "" {
				c.parser.fail(textfile.Errorf(cell.Pos, "this cell is empty; write . for no entry"))
			} else if _, err := cell.NumberComma(); err == nil {
				cell.Text = c.plainNumber(table, cell)
			}
			if c.add(cell, i == 0); c.parser.failed {
				return
			}
		}
	}
}

// plainNumber respells a number that has a decimal comma or a typographic sign.
func (c *cellPool) plainNumber(table *textfile.Table, cell textfile.Field) string {
	x, err := table.Number(cell)
	c.parser.fail(err)
	if classify(cell.Text) != String {
		return cell.Text
	}
	text := strconv.FormatFloat(x, 'f', -1, 64)
	if strings.ContainsAny(cell.Text, ".,") && !strings.Contains(text, ".") {
		text += ".0"
	}
	return text
}

func (c *cellPool) add(cell textfile.Field, first bool) {
	p := c.parser
	v := Value{source: c.source, offset: uint32(c.text.Len()), size: uint16(len(cell.Text)), kind: classify(cell.Text)}
	if first {
		v.flags |= startsLine
	}
	if len(cell.Text) > 1 && cell.Text[0] == '"' && cell.Text[len(cell.Text)-1] == '"' {
		v.flags |= quoted
	}
	switch p.values++; {
	case p.failed:
	case p.values > textfile.MaxTableCells:
		p.refuseSize(p.header[0], textfile.MaxTableCells, "values")
	case len(cell.Text) > textfile.MaxTokenBytes:
		p.fail(textfile.Errorf(cell.Pos, "this value is longer than the limit of %d bytes", textfile.MaxTokenBytes))
	case v.kind == 0:
		p.fail(textfile.Errorf(cell.Pos, "the number %s is too large", textfile.Clip(cell.Text)))
	default:
		c.text.WriteString(cell.Text)
		c.text.WriteByte(' ') // An empty cell needs an offset of its own too.
		c.cells = append(c.cells, v)
		c.places = append(c.places, [2]int32{int32(cell.Pos.Line), int32(cell.Pos.Column)})
	}
}

func (c *cellPool) finish(path string) {
	cells, places := c.cells, c.places
	c.source.text = c.text.String()
	c.source.pos = func(offset int) Pos {
		i, _ := slices.BinarySearchFunc(cells, offset, func(v Value, offset int) int { return int(v.offset) - offset })
		return Pos{File: path, Line: int(places[i][0]), Column: int(places[i][1])}
	}
}
