package v5

import (
	"slices"

	"github.com/eca-solver/eca/datparser"
	"github.com/eca-solver/eca/internal/base/textfile"
)

// Shape is [datparser.File.Shape] for this dialect, of which three tables are not Pyomo data. A bid's key is its name
// and hour. A zone's buses become the set ZoneBuses. A store's key is its ID, and its names start with Storage.
func Shape(file *datparser.File, declared datparser.Declarations) (*datparser.Data, error) {
	r, known := &reader{}, layouts()
	file.Statements = slices.DeleteFunc(file.Statements, func(s *datparser.Statement) bool {
		if s.Form == datparser.SetList && !slices.ContainsFunc(s.Values, func(v datparser.Value) bool { return v.Text() == "(" }) {
			s.Values = withoutCommas(s.Values)
		}
		own := s.Form == datparser.ParamColumns && len(s.Sets) == 0 && s.Namespace == "" &&
			(s.Has("atBus") || s.Has("Buses") && len(s.Params) > 1)
		if own {
			r.addTable(s, &known)
		}
		return own
	})
	data, err := file.Shape(declared)
	if err != nil {
		return nil, err
	}
	add := func(name string, key []datparser.Value, value datparser.Value) {
		if data.Params[name] == nil {
			data.Params[name] = &datparser.Param{Pos: value.Pos()}
		}
		data.Params[name].Entries = append(data.Params[name].Entries, datparser.Entry{Key: key, Value: value})
	}
	for w := range r.rows(bidTable) {
		for i, column := range w.layout.columns {
			if column != "Name" && column != "hourIndex" {
				add(column, []datparser.Value{w.at("Name").value, w.at("hourIndex").value}, w.values[i])
			}
		}
	}
	for w := range r.rows(storageTable) {
		for i, column := range w.layout.columns[1:] {
			add("Storage"+column, w.values[:1], w.values[1+i])
		}
	}
	buses := &datparser.Set{}
	for _, t := range r.tables[zoneTable] {
		for _, values := range t.rows {
			if values = withoutCommas(values); len(values) <= len(t.columns) {
				return nil, textfile.Errorf(t.pos, "each row of the zone table must name its zone, list its buses, then two reserve fractions")
			}
			last, entry := len(values)-1, datparser.SetEntry{Pos: t.pos, Index: values[:1]}
			for bus := range slices.Chunk(values[1:last-1], 1) {
				entry.Members = append(entry.Members, bus)
			}
			buses.Entries, data.Sets["ZoneBuses"] = append(buses.Entries, entry), buses
			add(t.columns[1], values[:1], values[last-1])
			add(t.columns[2], values[:1], values[last])
		}
	}
	return data, r.report.Err()
}

func withoutCommas(values []datparser.Value) []datparser.Value {
	return slices.DeleteFunc(slices.Clone(values), func(v datparser.Value) bool { return v.Kind() == datparser.Symbol && v.Text() == "," })
}
