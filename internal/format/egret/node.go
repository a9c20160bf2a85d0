package egret

import (
	"encoding/json"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/eca-solver/eca/internal/base/jsonfile"
	"github.com/eca-solver/eca/internal/base/textfile"
)

// An object is a JSON object that can be added to. A solved file is the user's own with results added, so its keys
// cannot be fixed in a struct. A nil object takes no members.
type object struct {
	members []member
	index   map[string]int
}

// A member holds an object, or else any other value as text.
type member struct {
	key    string
	object *object
	text   literal
}

// A literal is a value in JSON.
type literal string

const null literal = "null"

func copyOf(v jsonfile.Value) *object {
	o := &object{}
	for key, value := range v.Members() {
		if value.Kind() == jsonfile.Map {
			o.put(member{key: key, object: copyOf(value)})
		} else {
			o.set(key, literal(value.Raw()))
		}
	}
	return o
}

func (o *object) put(m member) {
	if o == nil {
		return
	}
	if i, found := o.index[m.key]; found {
		o.members[i] = m
		return
	}
	if o.index == nil {
		o.index = map[string]int{}
	}
	o.index[m.key], o.members = len(o.members), append(o.members, m)
}

func (o *object) set(key string, value literal) { o.put(member{key: key, text: value}) }

// find returns a member that is an object, or nil.
func (o *object) find(key string) *object {
	if o == nil {
		return nil
	}
	if i, found := o.index[key]; found {
		return o.members[i].object
	}
	return nil
}

// open returns a member that is an object, which it adds if need be.
func (o *object) open(key string) *object {
	if o.find(key) == nil {
		o.put(member{key: key, object: &object{}})
	}
	return o.find(key)
}

// drop removes a member, if there is one.
func (o *object) drop(key string) {
	if o == nil {
		return
	}
	if _, found := o.index[key]; found {
		members := slices.DeleteFunc(o.members, func(m member) bool { return m.key == key })
		*o = object{}
		for _, m := range members {
			o.put(m)
		}
	}
}

func (o *object) write(out io.Writer) error { return jsonfile.WriteObject(out, o.writeMembers) }

func (o *object) writeMembers(w *jsonfile.Stream) {
	for _, m := range o.members {
		if w.Key(m.key); m.object != nil {
			w.Object(func() { m.object.writeMembers(w) })
		} else {
			w.WriteString(string(m.text))
		}
	}
}

func text(s string) literal {
	quoted, _ := json.Marshal(s) // A string always marshals.
	return literal(quoted)
}

func truth(b bool) literal { return literal(strconv.FormatBool(b)) }

// exact keeps every digit of a number. One that is infinite is null, which is no limit.
func exact(x float64) literal {
	if math.IsInf(x, 0) {
		return null
	}
	digits, _ := json.Marshal(x + 0) // A finite number always marshals, and -0 + 0 is 0.
	return literal(digits)
}

// rounded leaves out the solver's noise.
func rounded(x float64) literal { return literal(textfile.FormatNumber(x)) }

func list(n int, item func(i int) literal) literal {
	items := make([]string, n)
	for i := range items {
		items[i] = string(item(i))
	}
	return literal("[" + strings.Join(items, ", ") + "]")
}

func tag(dataType string, values literal) literal {
	return `{"data_type": ` + text(dataType) + `, "values": ` + values + `}`
}

func timeSeries(periods int, value func(t int) literal) literal {
	return tag("time_series", list(periods, value))
}

// varying is a single value if that holds in all periods.
func varying(periods int, value func(t int) literal) literal {
	first := value(0)
	for t := 1; t < periods; t++ {
		if value(t) != first {
			return timeSeries(periods, value)
		}
	}
	return first
}
