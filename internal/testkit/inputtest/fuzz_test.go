package inputtest

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/eca-solver/eca/datparser"
	"github.com/eca-solver/eca/internal/ames/v5"
	"github.com/eca-solver/eca/internal/format/datjson"
)

// FuzzReaders replaces one file of one reader.
func FuzzReaders(f *testing.F) {
	type target struct {
		reader
		dir, file, clean string
	}
	var targets []target
	for _, r := range readers() {
		dir := r.layOut(f)
		for _, file := range r.files {
			clean := load(f, filepath.Join(dir, file))
			f.Add(uint8(len(targets)), clean)
			targets = append(targets, target{r, dir, file, clean})
		}
	}
	f.Fuzz(func(t *testing.T, choice uint8, content string) {
		to := targets[int(choice)%len(targets)]
		defer store(t, filepath.Join(to.dir, to.file), to.clean)
		to.survive(t, to.dir, to.file, content)
	})
}

// fuzzFile replaces one file beside the two-stage example, for a reader that the examples' own files do not reach.
func fuzzFile(f *testing.F, name string, read func(dir string) (result, error), seeds ...string) {
	r := reader{name: f.Name(), folder: "two-stage", read: read}
	dir := r.layOut(f)
	for _, seed := range seeds {
		store(f, filepath.Join(dir, name), seed)
		if _, err := read(dir); err != nil {
			f.Fatal(err)
		}
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, content string) {
		if strings.Contains(content, "include") || strings.Contains(content, "load") || strings.Contains(content, "import") {
			t.Skip("it might name a file outside the folder")
		}
		r.survive(t, dir, name, content)
	})
}

func FuzzLoadedTable(f *testing.F) {
	fuzzFile(f, "t.csv", readTable, "Name,,P,Notes\n-,,MW,\nGas,,100,\n", "name;p\nGas;9.000\nOil;7\n", "name\tp\n-\tMW\nGas\t1.5\n")
}

func FuzzFirstStage(f *testing.F) {
	fuzzFile(f, "ScenarioStructure.dat", readOne("ScenarioStructure.dat"), tree("UnitOn[*,1]"), tree("UnitOn[Peaker,*] UnitOn[*, 1] UnitOn"))
}

func FuzzDatOfV5(f *testing.F) {
	fuzzFile(f, "v5.dat", readDatOfV5, bidHeading+"L1 1 Bus1 2 0 30 0 0.5 4\n;\nset PricesSensitiveLoadNames := L1, L2 ;\n"+
		"param: Buses ZonalDownReservePercent ZonalUpReservePercent :=\nZ1 Bus1,Bus2, 0.1 0.2\n;\n")
}

// readTable loads t.csv, and the same text as a .tab file too, whose errors are its own.
func readTable(dir string) (result, error) {
	parse := func(options string) (*datparser.File, error) {
		return datparser.Parse(filepath.Join(dir, "a.dat"), []byte("load t.csv "+options+": [name] p ;"), datparser.Options{})
	}
	_, _ = parse("using=tab ")
	file, err := parse("")
	if err != nil {
		return nil, err
	}
	return file.Shape(datparser.Declarations{Infer: true})
}

func tree(firstStage string) string {
	return `set Stages := One Two ; set Nodes := Root MildNode ; param NodeStage := Root One MildNode Two ;
set Children[Root] := MildNode ; param ConditionalProbability := Root 1 MildNode 1 ; set Scenarios := Mild ;
param ScenarioLeafNode := Mild MildNode ; param ScenarioBasedData := False ; set StageVariables[One] := ` + firstStage + " ;\n"
}

const bidHeading = "param BalPenPos := 1000 ;\nparam: Name ID atBus hourIndex d e f SLMax NS :=\n"

func readDatOfV5(dir string) (result, error) {
	return datjson.Load(filepath.Join(dir, "v5.dat"), "", datjson.Dialect{Recognise: v5.Recognise, Shape: v5.Shape})
}
