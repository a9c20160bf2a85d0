// Package highs solves linear and mixed-integer programs with HiGHS. It binds the C API through purego, so that no C
// toolchain is needed and every platform cross-compiles, and it finds or fetches the library itself.
package highs

import (
	"fmt"
	"strings"
	"sync"

	"github.com/ebitengine/purego"

	"github.com/eca-solver/eca/internal/mip/milp"
)

// Constants of highs_c_api.h.
const (
	statusError = -1

	formatRowwise = 2
	senseMinimise = 1

	solutionFeasible = 2

	modelEmpty                 = 6
	modelOptimal               = 7
	modelInfeasible            = 8
	modelUnboundedOrInfeasible = 9
	modelUnbounded             = 10
	modelObjectiveBound        = 11
	modelObjectiveTarget       = 12
	modelTimeLimit             = 13
	modelIterationLimit        = 14
	modelSolutionLimit         = 16
	modelInterrupt             = 17
	modelMemoryLimit           = 18

	callbackSimplexInterrupt = 1
	callbackMipImproved      = 4
	callbackMipInterrupt     = 6
)

// capi holds the C functions that we call. None takes more than 15 arguments or returns a double, which not every
// platform of purego supports.
type capi struct {
	path string

	create       func() uintptr
	destroy      func(h uintptr)
	version      func() string
	sizeofInt    func(h uintptr) int32
	run          func(h uintptr) int32
	clearSolver  func(h uintptr) int32
	zeroClocks   func(h uintptr) int32
	modelStatus  func(h uintptr) int32
	setBool      func(h uintptr, name string, value int32) int32
	setInt       func(h uintptr, name string, value int32) int32
	setDouble    func(h uintptr, name string, value float64) int32
	setString    func(h uintptr, name, value string) int32
	intInfo      func(h uintptr, name string, value *int32) int32
	longInfo     func(h uintptr, name string, value *int64) int32
	doubleInfo   func(h uintptr, name string, value *float64) int32
	setCallback  func(h, callback, data uintptr) int32
	startEvent   func(h uintptr, event int32) int32
	getSolution  func(h uintptr, value, reducedCost, activity, dual []float64) int32
	getBasis     func(h uintptr, cols, rows []int32) int32
	setBasis     func(h uintptr, cols, rows []int32) int32
	integrality  func(h uintptr, from, to int32, kinds []int32) int32
	colBounds    func(h uintptr, n int32, cols []milp.Col, lower, upper []float64) int32
	colCosts     func(h uintptr, n int32, cols []milp.Col, costs []float64) int32
	rowBounds    func(h uintptr, row int32, lower, upper float64) int32
	getCosts     func(h uintptr, from, to int32, count *int32, cost, lower, upper []float64, nonzeros *int32, start, rows []int32, values []float64) int32
	deleteCols   func(h uintptr, from, to int32) int32
	changeOffset func(h uintptr, offset float64) int32
	addRows      func(h uintptr, n int32, lower, upper []float64, nonzeros int32, start []int32, cols []milp.Col, values []float64) int32
	addCols      func(h uintptr, n int32, cost, lower, upper []float64, nonzeros int32, start []int32, rows []milp.Row, values []float64) int32
	passLp       func(h uintptr, cols, rows, nonzeros, format, sense int32, offset float64, cost, lower, upper, rowLower, rowUpper []float64, start []int32, index []milp.Col, values []float64) int32

	callback uintptr
}

var library = sync.OnceValues(func() (*capi, error) {
	path, handle, err := openLibrary()
	if err != nil {
		return nil, err
	}
	return bindAll(path, handle)
})

// Version loads the library, fetching it if need be, and returns its version and where it is.
func Version() (version, path string, err error) {
	c, err := library()
	if err != nil {
		return "", "", err
	}
	return c.version(), c.path, nil
}

// checkVersion refuses the releases whose callbacks pass other data than [eventData], which would be misread.
func checkVersion(version, path string) error {
	const oldestMajor, oldestMinor = 1, 11
	var major, minor int
	_, err := fmt.Sscanf(strings.TrimPrefix(version, "v"), "%d.%d", &major, &minor)
	if err == nil && (major > oldestMajor || major == oldestMajor && minor >= oldestMinor) {
		return nil
	}
	return fmt.Errorf("%s is HiGHS %s, and eca needs %d.%d or later; replace it with HiGHS %s, or unset ECA_HIGHS and keep no library beside eca, so that eca fetches its own",
		path, version, oldestMajor, oldestMinor, PinnedVersion)
}

// A binder looks up symbols and remembers the first that is missing.
type binder struct {
	handle  uintptr
	missing string
}

func bind[F any](b *binder, function *F, name string) {
	address, err := lookUp(b.handle, "Highs_"+name)
	switch {
	case err == nil:
		purego.RegisterFunc(function, address)
	case b.missing == "":
		b.missing = "Highs_" + name
	}
}

func bindAll(path string, handle uintptr) (*capi, error) {
	c, b := &capi{path: path}, &binder{handle: handle}
	// The version comes first, as it is the reason why an old library lacks other functions.
	if bind(b, &c.version, "version"); b.missing == "" {
		if err := checkVersion(c.version(), path); err != nil {
			return nil, err
		}
	}
	bind(b, &c.create, "create")
	bind(b, &c.destroy, "destroy")
	bind(b, &c.sizeofInt, "getSizeofHighsInt")
	bind(b, &c.run, "run")
	bind(b, &c.clearSolver, "clearSolver")
	bind(b, &c.zeroClocks, "zeroAllClocks")
	bind(b, &c.modelStatus, "getModelStatus")
	bind(b, &c.setBool, "setBoolOptionValue")
	bind(b, &c.setInt, "setIntOptionValue")
	bind(b, &c.setDouble, "setDoubleOptionValue")
	bind(b, &c.setString, "setStringOptionValue")
	bind(b, &c.intInfo, "getIntInfoValue")
	bind(b, &c.longInfo, "getInt64InfoValue")
	bind(b, &c.doubleInfo, "getDoubleInfoValue")
	bind(b, &c.setCallback, "setCallback")
	bind(b, &c.startEvent, "startCallback")
	bind(b, &c.getSolution, "getSolution")
	bind(b, &c.getBasis, "getBasis")
	bind(b, &c.setBasis, "setBasis")
	bind(b, &c.integrality, "changeColsIntegralityByRange")
	bind(b, &c.colBounds, "changeColsBoundsBySet")
	bind(b, &c.colCosts, "changeColsCostBySet")
	bind(b, &c.rowBounds, "changeRowBounds")
	bind(b, &c.getCosts, "getColsByRange")
	bind(b, &c.deleteCols, "deleteColsByRange")
	bind(b, &c.changeOffset, "changeObjectiveOffset")
	bind(b, &c.addRows, "addRows")
	bind(b, &c.addCols, "addCols")
	bind(b, &c.passLp, "passLp")
	if b.missing != "" {
		return nil, fmt.Errorf("%s is not a HiGHS library that eca can use: it lacks %s; set ECA_HIGHS to HiGHS %s", path, b.missing, PinnedVersion)
	}
	h := c.create()
	defer c.destroy(h)
	if size := c.sizeofInt(h); size != 4 {
		return nil, fmt.Errorf("%s was built with %d-bit integers; set ECA_HIGHS to a build with 32-bit ones", path, 8*size)
	}
	c.callback = purego.NewCallback(onEvent)
	return c, nil
}
