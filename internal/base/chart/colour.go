package chart

import (
	"fmt"
	"math"
)

// A Colour is 0xRRGGBB.
type Colour uint32

func (c Colour) String() string { return fmt.Sprintf("#%06x", uint32(c)) }

// The hues are those of Paul Tol's schemes, which readers with colour blindness can tell apart.
const (
	Ink      Colour = 0x1c2530
	rule     Colour = 0x8892a0
	gridLine Colour = 0xe4e8ed
	blank    Colour = 0xf4f5f7
	Blue     Colour = 0x4477aa
	PaleBlue Colour = 0xc6dbef
	Green    Colour = 0x228833
	Purple   Colour = 0xaa4499
	Orange   Colour = 0xee7733
	Red      Colour = 0xcc3311
	Grey     Colour = 0xbbbbbb
)

// DistinctColours is how many series a reader can tell apart.
const DistinctColours = 10

// NthColour tells series apart that have no order.
func NthColour(i int) Colour {
	return [DistinctColours]Colour{
		Blue, 0xddaa33, 0x44aa99, 0xcc6677, 0x88ccee, 0x332288, 0x999933, 0x882255, 0xee8866, 0x777777,
	}[i%DistinctColours]
}

// A Ramp is a scale of colours through evenly spaced stops.
type Ramp []Colour

// Blues runs from pale to dark.
func Blues() Ramp { return Ramp{0xbcd6ec, 0x5b9bcd, 0x123f73} }

// Heat runs from yellow to dark red.
func Heat() Ramp { return Ramp{0xfff3c4, 0xfdb863, 0xe0603a, 0x7f1d4a} }

// Opposed has blue and red on either side of a neutral middle.
func Opposed() Ramp { return Ramp{0x2166ac, 0x92c5de, 0xd9cfc4, 0xf4a582, 0xb2182b} }

// Merit runs from cheap to dear.
func Merit() Ramp { return Ramp{0x2b4c7e, 0x4f8fc0, 0x9ccbd8, 0xf0d58c, 0xe8934a} }

// At returns the colour at a fraction from 0 to 1.
func (r Ramp) At(fraction float64) Colour {
	position := min(max(fraction, 0), 1) * float64(len(r)-1)
	i := min(int(position), len(r)-2)
	var mixed Colour
	for shift := 0; shift < 24; shift += 8 {
		from, to := float64(r[i]>>shift&0xff), float64(r[i+1]>>shift&0xff)
		mixed |= Colour(math.Round(from+(to-from)*(position-float64(i)))) << shift
	}
	return mixed
}
