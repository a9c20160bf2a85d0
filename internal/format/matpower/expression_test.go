package matpower

import (
	"math"
	"strings"
	"testing"
)

const conversions = `[PQ, PV, ~, NONE, BUS_I, BUS_TYPE, PD, QD, GS, BS, BUS_AREA, VM, ...
    VA, BASE_KV] = idx_bus;
define_constants;
ohms = mpc.bus(1, BASE_KV)^2 / mpc.baseMVA;
mpc.branch(:, [BR_R BR_X]) = mpc.branch(:, [BR_R, BR_X]) / ohms;
pf = 0.6; stress = 0;
mpc.bus(1:2, QD) = mpc.bus(1:end-1, PD) * sin(acos(pf));
if stress
  for k = find(x(1:end)' > 0), disp('end'); if k, else, end, end % end
elseif (pf < 1 && ~stress)
  if 0, mpc.gen(1, PMAX) = 1; else mpc.gen(1, [PMAX PMIN]) = [300; 30]; end
  mpc.branch(end, ANGMAX) = 7;
else
  error("no");
end
`

func TestCodeThatConvertsUnits(t *testing.T) {
	got, want := mustParse(t, sample+conversions), mustParse(t, sample)
	for i := range want.Branches {
		want.Branches[i].R /= 529
		want.Branches[i].X /= 529
	}
	want.Buses[0].Qd, want.Buses[1].Qd = 72, 24
	want.Generators[0].Pmax, want.Generators[0].Pmin, want.Branches[3].AngleMax = 300, 30, 7
	expect(t, "tables", got, want)
}

func TestArithmeticInCells(t *testing.T) {
	for cells, want := range map[string][2]float64{
		"50/4 -50/4": {12.5, -12.5}, "9 - 2 1": {7, 1}, "9-2 +1": {7, 1}, "9 -2": {9, -2}, "2 * 3 (4 -1)": {6, 3},
		"-2^2 2^-1": {-4, 0.5}, "2^3^2, 8/4/2": {64, 1}, "1+2*3 12/sqrt(16)": {7, 3}, "1d1*2 pi": {20, math.Pi},
		"1./[2 4]": {0.5, 0.25}, "mpc.baseMVA (2)": {100, 2}, "3 ...\n * 2 -.5": {6, -0.5},
	} {
		bus := mustParse(t, edit(t, "90 20", cells)).Buses[0]
		expect(t, cells, [2]float64{bus.Pd, bus.Qd}, want)
	}
	expect(t, "a table times a number", mustParse(t, edit(t, "= 100;", "= [100] * 2;")).BaseMVA, 200)
}

func TestOtherCodeIsRefusedAtItsLine(t *testing.T) {
	for code, want := range map[string]string{
		"for k = 1:3, end":                          "a.m:28:1: the file computes here",
		"mpc = scale_load(2, mpc);":                 "a.m:28:1: the file computes here",
		"mpc.bus(:, PD) = 1;":                       "a.m:28:12: the file computes here",
		"mpc.bus(3) = 1;":                           "a.m:28:9: the file computes here",
		"mpc.bus(2, :) = [];":                       "a.m:28:1: the file computes here",
		"mpc.bus(mpc.bus(:, 1) > 1, 3) = 1;":        "a.m:28:23: the file computes here",
		"k = [true true]; mpc.bus(k, 3) = 1;":       "a.m:28:26: the file computes here",
		"x = [1 2; 3 4] * [1 2; 3 4];":              "a.m:28:16: the file computes here",
		"x = [1 2]';":                               "a.m:28:10: the file computes here",
		"x = 1:2:5;":                                "a.m:28:8: the file computes here",
		"x = [1 2i];":                               `a.m:28:8: expected a number in x, found "2i"`,
		"mpc.bus(4, 3) = 1;":                        "a.m:28:9: there is no row 4: the table has 3 rows",
		"mpc.bus(:, 3) = [1 2];":                    "a.m:28:1: 1 by 2 values do not fit 3 by 1 cells",
		"x = [1 2] + [1; 2];":                       "a.m:28:11: the two sides differ in size",
		"x = sqrt(-1);":                             "a.m:28:5: this does not give a real number",
		"if 0\nx = 1;":                              "a.m:28:1: this if has no end",
		"if 1\nx = 1;":                              "a.m:28:1: this if has no end",
		"x = 1:1e7;":                                "a.m:28:6: by here the file has computed more than",
		"x = 1;" + strings.Repeat("x = [x x];", 40): "a.m:28:",
		"x = " + strings.Repeat("(", 200):           "a.m:28:105: brackets are nested more than 100 deep",
	} {
		_, err := parse(sample + code)
		expectError(t, err, want)
	}
}
