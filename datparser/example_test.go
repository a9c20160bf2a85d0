package datparser_test

import (
	"fmt"
	"log"
	"slices"

	"github.com/eca-solver/eca/datparser"
)

func Example() {
	const text = `
set Towns := Ames Zürich ;
param Rain :=
  Ames   1 12.5
  Ames   2  .
  Zürich 1 30 ;`
	file, err := datparser.Parse("rain.dat", []byte(text), datparser.Options{})
	if err != nil {
		log.Fatal(err)
	}
	data, err := file.Shape(datparser.Declarations{
		Sets:   map[string]datparser.SetShape{"Towns": {}},
		Params: map[string]int{"Rain": 2},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(data.Sets["Towns"].Members())
	for _, entry := range data.Params["Rain"].Entries {
		rain, _ := entry.Value.Float()
		fmt.Printf("%s: Rain[%s] = %g\n", entry.Value.Pos(), entry.Key, rain)
	}
	// Output:
	// [Ames Zürich]
	// rain.dat:4:12: Rain[Ames,1] = 12.5
	// rain.dat:6:12: Rain[Zürich,1] = 30
}

// A program that only imitates the language may write tables that are not valid in it. Read those line by line, and
// shape the rest.
func ExampleStatement_Rows() {
	const text = `
param Year := 2024;
param: Towns Share :=
  North Ames,Boone, 0,25
  South Perry, 0,75
;`
	file, err := datparser.Parse("regions.dat", []byte(text), datparser.Options{})
	if err != nil {
		log.Fatal(err)
	}
	file.Statements = slices.DeleteFunc(file.Statements, func(s *datparser.Statement) bool {
		if !s.Has("Share") {
			return false
		}
		for _, row := range s.Rows() {
			row = slices.DeleteFunc(slices.Clone(row), func(v datparser.Value) bool { return v.Kind() == datparser.Symbol })
			share, _ := row[len(row)-1].Float()
			fmt.Println(row[0], row[1:len(row)-1], share)
		}
		return true
	})
	data, err := file.Shape(datparser.Declarations{Params: map[string]int{"Year": 0}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(data.Params["Year"].Get())
	// Output:
	// North [Ames Boone] 0.25
	// South [Perry] 0.75
	// 2024 true
}
