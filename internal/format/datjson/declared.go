package datjson

import (
	"encoding/json"
	"errors"
	"strings"

	"github.com/eca-solver/eca/datparser"
	"github.com/eca-solver/eca/internal/base/textfile"
)

// A Dialect is a kind of file that is Pyomo data only in part.
type Dialect struct {
	Recognise func(*textfile.File) bool
	Shape     func(*datparser.File, datparser.Declarations) (*datparser.Data, error)
}

// Load parses and shapes the data file at path by the declarations in the JSON file at declaredPath. If declaredPath
// is empty, the shapes are inferred and decimal commas accepted. A dialect then shapes the files that it
// recognises. The caller should show the warnings of the result.
func Load(path, declaredPath string, dialects ...Dialect) (*datparser.Data, error) {
	declared := datparser.Declarations{Infer: true, DecimalComma: true}
	var warnings []textfile.Diagnostic
	if declaredPath != "" {
		text, err := textfile.Read(declaredPath)
		if err != nil {
			return nil, err
		}
		if declared, err = parseDeclarations(text); err != nil {
			return nil, err
		}
		warnings = text.Warnings
	}
	text, err := textfile.Read(path)
	if err != nil {
		return nil, err
	}
	file, err := datparser.ParseDecoded(text, datparser.Options{})
	if err != nil {
		return nil, err
	}
	file.Warnings = append(file.Warnings, warnings...)
	for _, dialect := range dialects {
		if declaredPath == "" && dialect.Recognise(text) {
			return dialect.Shape(file, declared)
		}
	}
	return file.Shape(declared)
}

const declarationsLayout = `{"declared": {"sets": {"NAME": {"index": 0, "dimen": 1}}, "params": {"NAME": KEY_WIDTH}}}`

type declarations struct {
	Sets   map[string]datparser.SetShape
	Params map[string]int
}

// parseDeclarations reads the "declared" object of a document, or a document that is such an object.
func parseDeclarations(text *textfile.File) (datparser.Declarations, error) {
	var document struct {
		Declared *declarations
		declarations
	}
	err := json.Unmarshal([]byte(text.Text), &document)
	if document.Declared != nil {
		document.declarations = *document.Declared
	}
	var syntax *json.SyntaxError
	var mistyped *json.UnmarshalTypeError
	switch {
	case errors.As(err, &syntax):
		err = textfile.Errorf(text.Pos(int(syntax.Offset)-1), "this is not JSON: %v", err)
	case errors.As(err, &mistyped):
		kind, _, _ := strings.Cut(mistyped.Value, " ")
		err = textfile.Errorf(text.Pos(int(mistyped.Offset)-1), "unexpected %s; the layout is %s", kind, declarationsLayout)
	case err == nil && document.Declared == nil && document.Sets == nil && document.Params == nil:
		err = textfile.Errorf(textfile.Pos{File: text.Name}, "found no declarations; the layout is %s", declarationsLayout)
	}
	return datparser.Declarations{Sets: document.Sets, Params: document.Params}, err
}
