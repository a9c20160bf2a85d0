package jsonfile

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"regexp"
)

// A Named is an object whose keys are the user's own names. Unlike a map it keeps their order.
type Named[T any] []Member[T]

// A Member is one entry of a [Named].
type Member[T any] struct {
	Name  string
	Value T
}

// Add appends a member.
func (n *Named[T]) Add(name string, value T) { *n = append(*n, Member[T]{name, value}) }

// MarshalJSON implements [json.Marshaler].
func (n Named[T]) MarshalJSON() ([]byte, error) {
	text := bytes.NewBufferString("{")
	encoder := json.NewEncoder(text)
	encoder.SetEscapeHTML(false)
	for i, member := range n {
		if i > 0 {
			text.WriteByte(',')
		}
		_ = encoder.Encode(member.Name) // A string always encodes.
		text.WriteByte(':')
		if err := encoder.Encode(member.Value); err != nil {
			return nil, fmt.Errorf("%s: %w", member.Name, err)
		}
	}
	text.WriteByte('}')
	return text.Bytes(), nil
}

// Write writes a value as indented JSON, with each list of numbers on one line.
func Write[T any](w io.Writer, value T) error {
	var text bytes.Buffer
	if err := WriteIndented(&text, value); err != nil {
		return err
	}
	// No string holds a raw line end, so this matches lists alone.
	plainList := regexp.MustCompile(`\[\n[^"\[\]{}]*\]`)
	_, err := w.Write(plainList.ReplaceAllFunc(text.Bytes(), func(list []byte) []byte {
		return fmt.Appendf(nil, "[%s]", bytes.Join(bytes.Fields(list[1:len(list)-1]), []byte(" ")))
	}))
	return err
}

// WriteIndented writes a value as indented JSON, with each member on a line.
func WriteIndented[T any](w io.Writer, document T) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(document)
}
