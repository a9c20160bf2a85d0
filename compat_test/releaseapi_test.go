package compat_test

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
)

const (
	apiList = "api.txt"
	module  = "github.com/eca-solver/eca/"
)

func TestReleasedGoAPIIsKept(t *testing.T) {
	today := apiFacts(t)
	eachRelease(t, func(t *testing.T, release string) { checkFacts(t, filepath.Join(release, apiList), today) })
}

// apiFacts lists what a program can rely on in the public packages, as the compiler sees them.
func apiFacts(t *testing.T) []string {
	o := finish(t, exec.CommandContext(t.Context(), "go", "list", "-f", `{{if and .GoFiles (ne .Name "main")}}{{.ImportPath}}{{end}}`, module+"..."))
	public := slices.DeleteFunc(strings.Fields(o.Stdout), func(path string) bool { return strings.Contains(path, "/internal/") })
	compiled := finish(t, exec.CommandContext(t.Context(), "go", append([]string{"list", "-export", "-f", "{{.Export}}"}, public...)...))
	if o.Code != 0 || compiled.Code != 0 {
		t.Fatalf("go list: %s%s", o.Stderr, compiled.Stderr)
	}
	archives := strings.Split(compiled.Stdout, "\n")
	packages := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) {
		return os.Open(archives[slices.Index(public, path)])
	})
	api := apiLister{met: map[*types.Named]bool{}}
	for _, path := range public {
		p, err := packages.Import(path)
		if err != nil {
			t.Fatal(err)
		}
		api.add("package %s %s", p.Name(), path)
		for _, name := range p.Scope().Names() {
			if token.IsExported(name) {
				api.declare(p.Name()+"."+name, p.Scope().Lookup(name))
			}
		}
	}
	slices.Sort(api.facts)
	return slices.Compact(api.facts)
}

// An apiLister words each fact so that an addition leaves it as it is, and any other change does not.
type apiLister struct {
	facts []string
	met   map[*types.Named]bool
}

func (a *apiLister) add(format string, args ...any) {
	a.facts = append(a.facts, fmt.Sprintf(format, args...))
}

func (a *apiLister) declare(name string, object types.Object) {
	spelt := a.spell(object.Type())
	switch object := object.(type) {
	case *types.Const:
		a.add("%s const %s = %s", name, spelt, object.Val().ExactString())
	case *types.Var:
		a.add("%s var %s", name, spelt)
	case *types.Func:
		a.add("%s %s", name, spelt)
	case *types.TypeName:
		if a.add("%s type", name); spelt != name {
			a.add("%s = %s", name, spelt)
		}
	}
}

// spell writes a type without the names of parameters, which no caller depends on. It describes each of our own types
// that it meets, since a caller reaches an internal one too through an alias or a field.
func (a *apiLister) spell(t types.Type) string {
	switch t := types.Unalias(t).(type) {
	case *types.Pointer:
		return "*" + a.spell(t.Elem())
	case *types.Slice:
		return "[]" + a.spell(t.Elem())
	case *types.Map:
		return "map[" + a.spell(t.Key()) + "]" + a.spell(t.Elem())
	case *types.Tuple:
		var parts []string
		for v := range t.Variables() {
			parts = append(parts, a.spell(v.Type()))
		}
		return "(" + strings.Join(parts, ", ") + ")"
	case *types.Signature:
		parameters := a.spell(t.Params())
		if t.Variadic() {
			parameters += "..."
		}
		return "func" + parameters + " " + a.spell(t.Results())
	case *types.Named:
		if p := t.Obj().Pkg(); p != nil && strings.HasPrefix(p.Path(), module) && !a.met[t] {
			a.met[t] = true
			a.describe(t)
		}
	}
	return types.TypeString(types.Unalias(t), (*types.Package).Name)
}

func (a *apiLister) describe(t *types.Named) {
	name := a.spell(t)
	if fields, ok := t.Underlying().(*types.Struct); ok {
		a.add("%s is struct", name)
		place := 0
		for i := range fields.NumFields() {
			if f := fields.Field(i); f.Exported() {
				place++
				a.add("%s field %02d %s %s%s", name, place, f.Name(), a.spell(f.Type()), fieldTraits(f, fields.Tag(i)))
			}
		}
	} else { // An interface is one fact: a method more breaks those who implement it.
		a.add("%s is %s", name, a.spell(t.Underlying()))
	}
	for receiver, of := range map[string]types.Type{"value": t, "pointer": types.NewPointer(t)} {
		for method := range types.NewMethodSet(of).Methods() {
			if method.Obj().Exported() {
				a.add("%s %s method %s %s", name, receiver, method.Obj().Name(), a.spell(method.Type()))
			}
		}
	}
}

func fieldTraits(field *types.Var, tag string) (traits string) {
	if field.Embedded() {
		traits = " embedded"
	}
	if key, _, _ := strings.Cut(reflect.StructTag(tag).Get("json"), ","); key != "" {
		traits += " json:" + key
	}
	return traits
}
