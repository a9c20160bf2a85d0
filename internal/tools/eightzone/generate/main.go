// Command generate writes the synthetic eight-zone files. go generate runs it in the folder testcases.
package main

import (
	"log"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/tools/eightzone"
)

func main() {
	if err := textfile.WriteFile("eight-zone/day.dat", eightzone.WriteDay); err != nil {
		log.Fatal(err)
	}
	for _, table := range eightzone.Tables() {
		if err := textfile.WriteFile("eight-zone/data/"+table.Path, table.Write); err != nil {
			log.Fatal(err)
		}
	}
}
