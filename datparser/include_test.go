package datparser_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"testing"

	"github.com/eca-solver/eca/datparser"
)

func TestInclude(t *testing.T) {
	inFolder(t, map[string]string{
		"one.dat":          "param p1 := b 2; param p1 := c 3;",
		"outer.dat":        "param p0 := 1; include one.dat; param p1 := d 4;",
		"spaces.dat":       "namespace n { set S := b; }",
		"bad.dat":          "\n\nset S = a;",
		"ping.dat":         "include pong.dat;",
		"pong.dat":         "include './ping.dat';",
		"my dir/main.dat":  "include near.dat; include one.dat;",
		"my dir/near.dat":  "set S := near;",
		"my dir/one.dat":   "set T := shadowed;",
		"my dir/named.dat": "set S := named;",
	})
	in := func(name string) string { return filepath.Join("my dir", name) }
	check(t, declared, []example{
		{"param p0 := 0; include outer.dat; param p1 := b 9;", "p0=1 p1[b]=9 p1[c]=3 p1[d]=4"},
		{"param p1 := a 1; include one.dat;", "p1[b]=2 p1[c]=3\n" +
			"warning: one.dat:1:7: an included or loaded file replaces p1 whole, as in Pyomo; the entries at a.dat:1:7 are dropped"},
		{"namespace m { include one.dat; } include spaces.dat;", "m:(p1[b]=2 p1[c]=3) n:(S{b})"},
		{`include "my dir\named.dat";`, "S{named}"},
		{"include 'my dir/main.dat';", "S{near} p1[b]=2 p1[c]=3\n" +
			"warning: " + in("main.dat") + ":1:27: one.dat is read, from the working directory as in Pyomo, and not " + in("one.dat")},
		{"\n\n\n\ninclude bad.dat;", "bad.dat:3:7: expected :=, found ="},
		{"include ping.dat;", "pong.dat:1:9: ping.dat includes itself, directly or through other files"},
		{"include none.dat;", `a.dat:1:9: cannot find "none.dat" in the working directory or beside this file`},
		{"include 'my dir';", `a.dat:1:9: "my dir" is not a regular file`},
		{"namespace m { include spaces.dat; }", "spaces.dat:1:11: namespaces do not nest, and m is still open"},
	})
}

func TestOptions(t *testing.T) {
	inFolder(t, map[string]string{"main.dat": "include part.dat;", "work/part.dat": "set S := a;"})
	file, err := datparser.ParseFile("main.dat", datparser.Options{Dir: "work"})
	if err != nil || !file.Has("S") || !slices.Equal(file.Included, []string{filepath.Join("work", "part.dat")}) {
		t.Errorf("with Dir: got %+v, %v", file, err)
	}
	_, err = datparser.ParseFile("main.dat", datparser.Options{Dir: "work", SingleFile: true})
	if want := "main.dat:1:9: this data may not read other files"; fmt.Sprint(err) != want {
		t.Errorf("with SingleFile: got %v, want %s", err, want)
	}
}

func TestIncludeLimits(t *testing.T) {
	files := map[string]string{"wide20.dat": ""}
	for i := range 40 {
		files[fmt.Sprintf("deep%d.dat", i)] = fmt.Sprintf("include deep%d.dat;", i+1)
	}
	for i := range 20 {
		files[fmt.Sprintf("wide%d.dat", i)] = fmt.Sprintf("include wide%d.dat;\ninclude wide%[1]d.dat;", i+1)
	}
	inFolder(t, files)
	check(t, declared, []example{
		{"include deep0.dat;", "deep31.dat:1:9: the data passes the limit of 32 nested includes here"},
		{"include wide0.dat;", "wide19.dat:1:9: the data passes the limit of 10000 include and load statements here"},
	})
}

func TestLoad(t *testing.T) {
	inFolder(t, map[string]string{
		"t.tab":      "A B p2 D\n\na 1 5 \"7\"\nb 2 . true\n",
		"t.txt":      "A,p1\n\"x, y\",2.5\n",
		"euro.csv":   "Rain by town;\n\nA;p1\nZürich;2,5\nAmes;3,0\n",
		"pairs.tab":  "A B\na 1\nb 2",
		"names.csv":  "A\na\nb\n1\n",
		"matrix.tab": "I c d\nr 1 2",
		"plus.tab":   "I c d\nr + -",
		"one.tab":    "1.5",
		"one.csv":    "2.5\n",
		"short.tab":  "A p1\na\n",
		"hole.csv":   "A,p1\na,\n",
		"twice.tab":  "A p1\na 1\na  2",
		"empty.tab":  "\n",
	})
	check(t, declared, []example{
		{"load t.tab : S2=[A,B] p2 q2=D;", `S2{a,1 b,2} p2[a,1]=5 q2[a,1]="7" q2[b,2]=<true>`},
		{"load t.tab : [B] p1=A;", "p1[1]=a p1[2]=b"},
		{"load t.tab : S=[B];", "S{1 2}"},
		{"load t.txt using=csv : [A] p1;", `p1["x, y"]=2.5f`},
		{"load euro.csv : [A] p1;", "p1[Zürich]=2.5f p1[Ames]=3f"},
		{"load pairs.tab format=set : S2; load names.csv : S;", "S{a b 1} S2{a,1 b,2}"},
		{"load plus.tab format=set_array : S2;", "S2{c,r}"},
		{"load matrix.tab format=array : p2; load matrix.tab format=transposed_array : q2;", "p2[r,c]=1 p2[r,d]=2 q2[c,r]=1 q2[d,r]=2"},
		{"load one.tab format=param : p0; load one.csv : q0;", "p0=1.5f q0=2.5f"},
		{"param p1 := z 9; load pairs.tab : [A] p1=B;", "p1[a]=1 p1[b]=2\n" +
			"warning: a.dat:1:39: an included or loaded file replaces p1 whole, as in Pyomo; the entries at a.dat:1:7 are dropped"},
		{"load matrix.tab format=array : S=[I] p2;", "p2[r,c]=1 p2[r,d]=2\nwarning: a.dat:1:32: with format=array, set S gets no members, as in Pyomo"},
		{"load twice.tab : [A] p1;", "p1[a]=2\nwarning: twice.tab:3:4: p1[a] is given again; 2 replaces 1 (line 2)"},
		{"load t.tab : [A] p1;", `a.dat:1:18: the table has no column "p1"`},
		{"load t.tab : [A] Snow=D;", "a.dat:1:18: unknown parameter Snow"},
		{"load short.tab : [A] p1;", "short.tab:2:1: this row has 1 cell, but the first has 2"},
		{"load hole.csv : [A] p1;", "hole.csv:2:3: this cell is empty; write . for no entry"},
		{"load empty.tab : S;", "a.dat:1:6: empty.tab is empty"},
		{"load t.xlsx : S;", "a.dat:1:6: only .tab and .csv tables can be loaded; save the data as one, or add using=tab or using=csv if it is one"},
		{"load t.tab range=A : S;", `a.dat:1:12: a text table takes the options format and using, not "range"`},
		{"load t.tab format=list : S;", `a.dat:1:19: unknown format "list"; the formats are set, set_array, param, array, transposed_array, table`},
		{"load t.tab format=set : S T;", "a.dat:1:1: format=set loads one name, not 2"},
		{"load t.tab : p2 [A,B];", "a.dat:1:18: the key columns must come first, just after the colon"},
	})
}
