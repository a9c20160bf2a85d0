package report

import (
	"fmt"
	"math"
)

// A colour is 0xRRGGBB.
type colour uint32

func (c colour) String() string { return fmt.Sprintf("#%06x", uint32(c)) }

// The hues are those of Paul Tol's schemes, which readers with colour blindness can tell apart.
const (
	ink      colour = 0x1c2530
	rule     colour = 0x8892a0
	gridLine colour = 0xe4e8ed
	blank    colour = 0xf4f5f7
	blue     colour = 0x4477aa
	paleBlue colour = 0xc6dbef
	green    colour = 0x228833
	purple   colour = 0xaa4499
	orange   colour = 0xee7733
	red      colour = 0xcc3311
	grey     colour = 0xbbbbbb
)

// distinctColours is how many series a reader can tell apart.
const distinctColours = 10

// nthColour tells series apart that have no order.
func nthColour(i int) colour {
	return [distinctColours]colour{
		blue, 0xddaa33, 0x44aa99, 0xcc6677, 0x88ccee, 0x332288, 0x999933, 0x882255, 0xee8866, 0x777777,
	}[i%distinctColours]
}

// A ramp is a scale of colours through evenly spaced stops.
type ramp []colour

func blues() ramp   { return ramp{0xbcd6ec, 0x5b9bcd, 0x123f73} }
func heat() ramp    { return ramp{0xfff3c4, 0xfdb863, 0xe0603a, 0x7f1d4a} }
func opposed() ramp { return ramp{0x2166ac, 0x92c5de, 0xd9cfc4, 0xf4a582, 0xb2182b} }
func merit() ramp   { return ramp{0x2b4c7e, 0x4f8fc0, 0x9ccbd8, 0xf0d58c, 0xe8934a} }

// at returns the colour at a fraction from 0 to 1.
func (r ramp) at(fraction float64) colour {
	position := min(max(fraction, 0), 1) * float64(len(r)-1)
	i := min(int(position), len(r)-2)
	var mixed colour
	for shift := 0; shift < 24; shift += 8 {
		from, to := float64(r[i]>>shift&0xff), float64(r[i+1]>>shift&0xff)
		mixed |= colour(math.Round(from+(to-from)*(position-float64(i)))) << shift
	}
	return mixed
}
