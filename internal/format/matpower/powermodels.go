package matpower

import (
	"cmp"
	"math/bits"
	"slices"
	"strconv"

	"github.com/eca-solver/eca/referencemodel"
)

// usePowerModels gives a line the susceptance of PowerModels.jl's DC model. A transformer that PowerModels turns round
// has its impedance referred to the other side, and as that model has no taps, this changes its flow.
func (b *builder) usePowerModels(line *referencemodel.Line, row int, turned bool) {
	branch := &b.Branches[row]
	line.Susceptance = b.BaseMVA * branch.X / (branch.R*branch.R + branch.X*branch.X)
	if turned {
		line.Susceptance /= branch.Ratio() * branch.Ratio()
	}
	if line.Susceptance == 0 || !isFinite(line.Susceptance) {
		line.Susceptance = 0
		b.report.Warnf(branch.Pos, "branch %d has no reactance, so in PowerModels' DC model it carries nothing", row+1)
	}
}

// turnedByPowerModels marks each branch that runs against a parallel one that PowerModels has met before it. It meets
// them in the order of a Julia dictionary whose keys are their row numbers: that of the slots of its hash table.
func (t *Tables) turnedByPowerModels() []bool {
	const slowerGrowth = 64_000
	size := 16
	for count := range len(t.Branches) + 1 {
		if full := 3*count > 2*size; full && count > slowerGrowth {
			size *= 2
		} else if full {
			size *= 4
		}
	}
	order, slots := make([]int, len(t.Branches)), make([]uint64, len(t.Branches))
	for row := range order {
		order[row], slots[row] = row, juliaHash(strconv.Itoa(row+1))%uint64(size)
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(slots[a], slots[b]) })
	turned, met := make([]bool, len(order)), map[[2]int]bool{}
	for _, row := range order {
		b := &t.Branches[row]
		if turned[row] = met[[2]int{b.To, b.From}]; !turned[row] {
			met[[2]int{b.From, b.To}] = true
		}
	}
	return turned
}

// juliaHash is Julia's hash of a string of up to eight bytes: the second half of MurmurHash3, x64, with Julia's seed.
func juliaHash(key string) uint64 {
	const (
		seed                       = 0x71e729fd56419c81
		scramble1, scramble2, turn = 0x87c37b91114253d5, 0x4cf5ad432745937f, 31
		mix1, mix2, shift          = 0xff51afd7ed558ccd, 0xc4ceb9fe1a85ec53, 33
	)
	var block uint64
	for _, c := range slices.Backward([]byte(key)) {
		block = block<<8 | uint64(c)
	}
	mix := func(h uint64) uint64 {
		h = (h ^ h>>shift) * mix1
		h = (h ^ h>>shift) * mix2
		return h ^ h>>shift
	}
	start := seed&(1<<32-1) ^ uint64(len(key))
	first := (start ^ bits.RotateLeft64(block*scramble1, turn)*scramble2) + start
	return mix(first) + 2*mix(first+start) + seed
}
