package textfile

// Limits on input. They lie well above real use, and exist so that a damaged or mistaken file is refused at once
// rather than after it has filled the memory.
const (
	// MaxFileBytes bounds a file, also after decompression, and a file together with all that it includes.
	MaxFileBytes = 256 << 20
	// MaxNesting bounds the depth of brackets in JSON, YAML and the like.
	MaxNesting = 100
	// MaxIncludeDepth bounds a chain of files that include one another.
	MaxIncludeDepth = 32
	// MaxIncludes bounds how often one file, with all that it includes, may bring in another.
	MaxIncludes = 10_000
	// MaxTableCells bounds the cells of a CSV table, and the values of a data file with all that it includes.
	MaxTableCells = 20_000_000
	// MaxTableColumns bounds the columns of a CSV table.
	MaxTableColumns = 500_000
	// MaxStatements bounds the statements of a data file with all that it includes.
	MaxStatements = 2_500_000
	// MaxTokenBytes bounds one name, number or quoted string of a data file.
	MaxTokenBytes = 65_535
	// MaxKeyWidth bounds the number of parts in a key or tuple.
	MaxKeyWidth = 32

	// MaxPeriods bounds the horizon of one solve. A leap year has 8,784 hours.
	MaxPeriods = 20_000
	// MaxUnits bounds the generators, and likewise the storage units and price-sensitive loads, of a system.
	MaxUnits = 100_000
	// MaxBuses bounds the buses of a system.
	MaxBuses = 200_000
	// MaxLines bounds the transmission lines of a system.
	MaxLines = 400_000
	// MaxUnitPeriods bounds units times periods, over all scenarios.
	MaxUnitPeriods = 5_000_000
	// MaxBusPeriods bounds buses times periods, and lines times periods, over all scenarios.
	MaxBusPeriods = 20_000_000
	// MaxModelTerms bounds cost points, start-up categories and reserve members, times periods, over all scenarios.
	MaxModelTerms = 100_000_000
	// MaxCostSegments bounds the pieces of one cost curve.
	MaxCostSegments = 1_000
	// MaxScenarios bounds the scenarios of a stochastic case.
	MaxScenarios = 10_000
	// MaxDays bounds the days of a market simulation.
	MaxDays = 10_000
	// MaxStudyRuns bounds the runs of a study.
	MaxStudyRuns = 100_000
)

// Limits on messages. Output must stay short: a caller that does not drain our stderr hangs when the pipe fills.
const (
	// MaxErrors is how many errors a [Report] shows.
	MaxErrors = 10
	// MaxWarnings is how many warnings a [Report] shows.
	MaxWarnings = 20
	// MaxRepeatedWarnings is how many warnings of one kind a [Report] shows.
	MaxRepeatedWarnings = 3
)
