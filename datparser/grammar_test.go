package datparser

import "testing"

// BenchmarkBuildGrammar measures what the first file of a process pays.
func BenchmarkBuildGrammar(b *testing.B) {
	for b.Loop() {
		buildGrammar()
	}
}
