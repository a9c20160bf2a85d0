package main

import "testing"

func TestEveryChangeStillFitsTheSource(t *testing.T) {
	for _, c := range changes {
		if _, err := c.apply("../../.."); err != nil {
			t.Errorf("%s: %v", c.name, err)
		}
	}
}
