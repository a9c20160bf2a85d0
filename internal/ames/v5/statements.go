package v5

import (
	"maps"
	"slices"
	"strings"

	"github.com/eca-solver/eca/datparser"
	"github.com/eca-solver/eca/internal/base/textfile"
)

// A tableKind is one of the dialect's tables. They only look like Pyomo data: a row is a line.
type tableKind int

const (
	lineTable tableKind = iota
	unitTable
	costTable
	loadTable
	bidTable
	zoneTable
	storageTable
	tableKinds
)

// A layout describes a table: its rows start with keys that the header does not name.
type layout struct {
	title   string
	keys    []string
	columns []string
}

func layouts() [tableKinds]layout {
	return [tableKinds]layout{
		lineTable: {"the line table", []string{"a number"}, strings.Fields("BusFrom BusTo ThermalLimit Reactance")},
		unitTable: {"the unit table", []string{"the unit"}, strings.Fields(`PowerGeneratedT0 ScaledUnitOnT0State
			InitialTimeON InitialTimeOFF MinimumPowerOutput MaximumPowerOutput ScaledMinimumUpTime ScaledMinimumDownTime
			ScaledRampUpLimit ScaledRampDownLimit ScaledStartupRampLimit ScaledShutdownRampLimit ScaledColdStartTime
			ColdStartCost HotStartCost ShutdownCost`)},
		costTable: {"the cost table", []string{"the unit"}, strings.Fields("a b c NS")},
		loadTable: {"NetFixedLoadForecast", []string{"the bus", "the period"}, []string{"NetFixedLoadForecast"}},
		bidTable:  {"the price-sensitive load table", nil, strings.Fields("Name ID atBus hourIndex d e f SLMax NS")},
		zoneTable: {"the zone table", []string{"the zone"}, strings.Fields("Buses ZonalDownReservePercent ZonalUpReservePercent")},
		storageTable: {"the storage table", nil, strings.Fields(`ID atBus EndPointSoc MaximumEnergy ScaledRampDownInput
			ScaledRampUpInput ScaledRampDownOutput ScaledRampUpOutput MaximumPowerInput MinimumPowerInput
			MaximumPowerOutput MinimumPowerOutput MinimumSoc EfficiencyEnergy`)},
	}
}

// amesName translates TESP's names for the columns of the zone table.
func amesName(column string) string {
	switch column {
	case "ReserveDownZonalPercent":
		return "ZonalDownReservePercent"
	case "ReserveUpZonalPercent":
		return "ZonalUpReservePercent"
	}
	return column
}

func declarations() datparser.Declarations {
	declared := datparser.Declarations{
		Sets:         map[string]datparser.SetShape{"Buses": {}, "ThermalGenerators": {}, "Zones": {}, "ThermalGeneratorsAtBus": {Index: 1}},
		Params:       map[string]int{},
		DecimalComma: true,
	}
	for name := range strings.FieldsSeq(`BalPenPos BalPenNeg TimePeriodLength NumTimePeriods NumTransmissionLines
		PriceSenLoadFlag StorageFlag DownReservePercent UpReservePercent HasZonalReserves`) {
		declared.Params[name] = 0
	}
	return declared
}

// unused lists what AMES or TESP writes and psst never reads.
func unused() []string {
	return strings.Fields(`TransmissionLines NumberOfZones NDGFlag PricesSensitiveLoadNames PriceSensitiveLoadNames
		StageSet CommitmentTimeInStage GenerationTimeInStage`)
}

// sortStatements shapes the sets and scalars, and puts the tables aside.
func (r *reader) sortStatements(parsed *datparser.File) {
	declared, ignored, known := declarations(), unused(), layouts()
	var plain []*datparser.Statement
	for _, s := range parsed.Statements {
		r.decimalCommas = r.decimalCommas || slices.ContainsFunc(s.Values, showsDecimalComma)
		names := slices.Concat(s.Sets, s.Params)
		if len(names) == 0 {
			continue
		}
		name := names[0].Text()
		_, isSet := declared.Sets[name]
		_, isScalar := declared.Params[name]
		switch {
		case s.Namespace != "":
			r.report.Errorf(s.Pos, "AMES V5 data has no namespaces; move this statement out of %s", textfile.Quote(s.Namespace))
		case s.Form == datparser.ParamColumns && len(s.Sets) == 0:
			r.addTable(s, &known)
		case isSet || isScalar:
			plain = append(plain, s)
		case !slices.Contains(ignored, name):
			r.reportUnknown(names[0], &known)
		}
	}
	parsed.Statements = plain
	var err error
	if r.plain, err = parsed.Shape(declared); err != nil {
		r.report.Add(err)
		return
	}
	r.report.AddWarnings(r.plain.Warnings...)
}

// reportUnknown skips a statement with a warning, as psst skips it, unless it looks like a slip.
func (r *reader) reportUnknown(name datparser.Value, known *[tableKinds]layout) {
	declared := declarations()
	candidates := slices.AppendSeq(slices.Collect(maps.Keys(declared.Sets)), maps.Keys(declared.Params))
	for _, l := range known {
		if slices.Contains(l.columns, name.Text()) {
			r.report.Errorf(name.Pos(), "AMES V5 data gives %s only under the header param: %s :=", name.Text(), strings.Join(l.columns, " "))
			return
		}
	}
	if hint := textfile.DidYouMean(name.Text(), candidates); hint != "" {
		r.report.Errorf(name.Pos(), "AMES V5 data has no name %s%s", textfile.Quote(name.Text()), hint)
		return
	}
	r.report.Warnf(name.Pos(), "AMES V5 data has no name %s; the statement is ignored", textfile.Quote(name.Text()))
}

// addTable knows a table by the layout with which its header shares the most names.
func (r *reader) addTable(s *datparser.Statement, known *[tableKinds]layout) {
	header := make([]string, len(s.Params))
	for i, name := range s.Params {
		header[i] = amesName(name.Text())
	}
	best, most := tableKind(0), 0
	for kind, l := range known {
		shared := 0
		for _, name := range header {
			if slices.Contains(l.columns, name) {
				shared++
			}
		}
		if shared > most {
			best, most = tableKind(kind), shared
		}
	}
	switch {
	case most == 0 && textfile.Closest(header[0], known[loadTable].columns) == "":
		r.reportUnknown(s.Params[0], known)
		return
	case most == 0:
		best = loadTable
	}
	if best != storageTable {
		r.checkHeader(s, header, known[best])
	}
	r.tables[best] = append(r.tables[best], table{layout: known[best], pos: s.Pos, rows: s.Rows()})
}

func (r *reader) checkHeader(s *datparser.Statement, header []string, l layout) {
	for i, want := range l.columns {
		switch {
		case i == len(header):
			r.report.Errorf(s.Params[i-1].Pos(), "the header of %s ends early; expected %s next", l.title, want)
			return
		case header[i] != want:
			r.report.Errorf(s.Params[i].Pos(), "expected %s in the header of %s, found %s", want, l.title, textfile.Quote(header[i]))
			return
		}
	}
	if extra := len(l.columns); len(header) > extra {
		r.report.Errorf(s.Params[extra].Pos(), "%s has no column %s", l.title, textfile.Quote(header[extra]))
	}
}
