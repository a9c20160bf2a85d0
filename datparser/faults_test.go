package datparser_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/eca-solver/eca/datparser"
)

const paramUsage = "; write param NAME := VALUES; or param : NAMES := ROWS;"

var syntaxErrors = []example{
	{"set S := a b\nset T := c;", "a.dat:1:13: a ; is missing here, before the set statement on line 2"},
	{"param p0 := 1\nparam: p1 := a 1;", "a.dat:1:14: a ; is missing here, before the param statement on line 2"},
	{"set S := a\nend;", "a.dat:2:1: end is a reserved word: put it in quotes if it is a value, or add the ; that is missing before it"},
	{"\nset S := a\n b\n", "a.dat:3:3: the file ends inside the statement that starts on line 2; a ; is missing, or the file is cut short"},
	{"set S", "a.dat:1:6: the file ends inside the statement that starts on line 1; write set NAME := MEMBERS;"},
	{"set S := a;;", "a.dat:1:12: this ; ends no statement; remove it"},
	{"param p0 = 1;", "a.dat:1:10: expected :=, found ="},
	{"param p0 1;", "a.dat:1:10: unexpected 1" + paramUsage},
	{"param p1[a] := 1;", `a.dat:1:9: unexpected "["` + paramUsage},
	{"param : p1, q1 := a 1 2;", "a.dat:1:11: separate the names by spaces, not commas"},
	{"param p1 default 0;", `a.dat:1:19: unexpected ";"; a default belongs to one parameter that has entries: param NAME default VALUE := ENTRIES;`},
	{"param p2 : c := r 1 : d := r 2;", "a.dat:1:21: unexpected : among values; Pyomo takes one block of columns to a statement, and no sliced matrix"},
	{"set F[a b] := 1;", `a.dat:1:9: unexpected "b"; write set NAME := MEMBERS;`},
	{"Param p0 := 1;", `a.dat:1:1: unknown statement "Param"; did you mean param?`},
	{"set S := a;\nSent from my phone", `a.dat:2:1: expected set, param, table, load, include or namespace, found "Sent"; start a comment with #`},
	{"import f.tab : p1;", "a.dat:1:1: import is the old name of load; write load"},
	{"store f.tab : p1;", "a.dat:1:1: store writes files, which a data file may not do; remove the statement"},
	{"set S := é 5%;", "a.dat:1:13: unexpected character '%'; put text that holds it in quotes, or after # as a comment"},
	{"set S := O'Hare; set T := b;", `a.dat:1:11: unexpected ' after "O"; put the whole name in quotes`},
	{"set S := 'a;", "a.dat:1:10: this quote is never closed"},
	{"set S := 'a\n b 'c;", "a.dat:1:10: this quote is not closed on its line"},
	{"set S := a; /* b", "a.dat:1:13: this comment is never closed by */"},
	{"param p0 := 1.0e999;", "a.dat:1:13: the number 1.0e999 is too large"},
	{"set S2 := (a,(b));", "a.dat:1:14: brackets do not nest; close the ( before this ("},
	{"set S2 := (a,b];", "a.dat:1:15: this ] closes nothing"},
	{"set S2 := (a,b;", "a.dat:1:11: this ( is never closed"},
	{"set S := On['a'];", "a.dat:1:12: expected names, numbers or stars, without quotes, between this [ and a ]"},
	{"namespace n { set S := a;", "a.dat:1:11: namespace n is never closed by }"},
	{"namespace n { namespace m { set S := a; } }", "a.dat:1:25: namespaces do not nest, and n is still open"},
	{"namespace n { set S := a; }\nnamespace n { set T := a; }", "a.dat:2:11: namespace n was already given on line 1"},
	{"set S := a; }", "a.dat:1:13: this } closes no namespace"},
	{"table p1(A) := a 1;", "a.dat:1:1: the table needs labels for its columns after a colon, or columns=N"},
	{"table p1(Towm) : Town p1 := a 1;", `a.dat:1:10: the table has no column "Towm"; did you mean Town?`},
	{"table p1(A) : A A p1 := a b 1;", `a.dat:1:17: two columns are labelled "A"`},
	{"table p1 : A p1 := a 1;", "a.dat:1:7: write p1(KEY COLUMNS) for a parameter, or p1={COLUMNS} for a set"},
	{"table columns=2 p1(1) := a 1;", "a.dat:1:17: say which column holds p1: p1(KEY COLUMNS)={COLUMN}"},
	{"table columns=2 p1(1)={3} := a 1;", "a.dat:1:24: the table has no column 3"},
	{"table columns=3 p1(A) : A p1 := a 1;", "a.dat:1:15: columns is 3, but the table has 2 labels"},
	{"table columns=0 S={1} := a;", "a.dat:1:15: expected from 1 to 500000 columns, found 0"},
	{"table rows=2 S={A} : A := a;", `a.dat:1:7: unknown table option "rows"; the only one is columns`},
}

var shapeErrors = []example{
	{"param Rainfal : 1 := a 5;", "a.dat:1:7: unknown parameter Rainfal; did you mean Rainfall?"},
	{"set towns := a;", "a.dat:1:5: unknown set towns; did you mean Towns?"},
	{"param Snow := 1;", "a.dat:1:7: unknown parameter Snow"},
	{"param : p1 Snow := a 1 2;", "a.dat:1:12: unknown parameter Snow"},
	{"param S := 1;", "a.dat:1:7: S is a set, not a parameter"},
	{"set p0 := 1;", "a.dat:1:5: p0 is a parameter, not a set"},
	{"set F := a;", "a.dat:1:5: set F takes 1 subscript, not 0"},
	{"set S[a] := a;", "a.dat:1:5: set S takes 0 subscripts, not 1"},
	{"set S := a, b;", "a.dat:1:11: separate values by spaces; commas are allowed only inside brackets"},
	{"set S2 := a 1 b;", "a.dat:1:15: the last row has 1 value, but needs 2: a member of S2"},
	{"set S2 := (a,1) b 2;", "a.dat:1:17: write all members of S2 in brackets, or none"},
	{"set S2 := (a,1,2);", "a.dat:1:11: members of S2 have 2 parts, but this one has 3"},
	{"set S : c := r +;", "a.dat:1:5: members of S have 1 part, but this statement gives them 2"},
	{"set S2 : c := r x;", `a.dat:1:17: expected + or -, found "x"`},
	{"param p1 := ;", "a.dat:1:7: p1 has no value after :=; give one, or remove the statement"},
	{"param p1 : c := r 1;", "a.dat:1:7: keys of p1 have 1 part, but this statement gives them 2"},
	{"param p2 := [a,*,*] 1 2 3;", "a.dat:1:13: keys of p2 have 2 parts, but this template has 3"},
	{"param p2 :=\na 1 5\na 2\na 3 7;", "a.dat:3:1: this line has 2 values, but a row needs 3: 2 key parts and a value of p2"},
	{"param : S : p0 := 1;", "a.dat:1:13: keys of p0 have 0 parts and those of S have 1, so they cannot share rows"},
	{"param : p1 p1 := a 1 2;", "a.dat:1:12: p1 heads two columns"},
	{"param : p2 := (a,b) 1;", "a.dat:1:15: brackets cannot be used in rows; write each part of the key as a value of its own"},
}

// Pyomo loads all of these, and silently loses or garbles data.
var quirks = []example{
	{"param p0 := 1 2;", "a.dat:1:15: p0 takes a single value, but 2 follows it"},
	{"param : p0 q0 := 1 2 3 4;", "a.dat:1:22: p0 takes a single value, but 3 follows it\na.dat:1:24: q0 takes a single value, but 4 follows it"},
	{"param p0 := .;", "a.dat:1:13: a scalar cannot be left out with a point; give p0 a value, or remove the statement"},
	{"param p0 := 2*3;", "a.dat:1:14: arithmetic is not evaluated, and * is allowed only inside brackets"},
	{"param : p1 q1 :=\na 1 2\nb 3\nc 5 6;", "a.dat:3:1: this line has 2 values, but a row needs 3: 1 key part and 2 columns"},
	{"param p2 : c d := r 1 2 s 3;", "a.dat:1:25: the last row has 2 values, but needs 3: a label and 2 columns"},
	{"param : p1 q2 := a 1 2;", "a.dat:1:12: keys of q2 have 2 parts and those of p1 have 1, so they cannot share rows"},
	{"param p2 := [a,b] 5 [c,d] 6 [e,f] 7;", "a.dat:1:13: brackets here need a star; write a whole key without brackets or commas"},
	{`param p1 := a ".";`, `a.dat:1:15: Pyomo takes a quoted "." for no entry; remove the quotes, or use another name`},
	{`set S2 := (a,"*") 1;`, `a.dat:1:14: Pyomo takes a quoted "*" for a star; remove the quotes, or use another name`},
	{`param p1 := ":" 1;`, "a.dat:1:13: Pyomo takes this quoted text for the start of a matrix; use another name"},
	{"param p0 := 5#c\n;", "p0=5\nwarning: a.dat:1:13: 5 is read as a number, but Pyomo reads text; put a space before the comment"},
	{"param p0 := 5/*c*/;", "p0=5\nwarning: a.dat:1:13: 5 is read as a number, but Pyomo reads text; put a space before the comment"},
	{"set S := a/b;", "S{a/b}\n" + `warning: a.dat:1:10: "a/b" is read as one name, but Pyomo splits it at the slash; put it in quotes`},
	{"set S := 9007199254740993;", "S{9007199254740992}\n" +
		"warning: a.dat:1:10: 9007199254740993 has more digits than a number keeps; if it is a name, put it in quotes"},
	{"param p2 := [a, *] 1 5;", "p2[a,1]=5\n" +
		"warning: a.dat:1:13: the spaces between these brackets are ignored, but Pyomo makes them part of the key; remove them"},
	{`set F["5"] := a;`, "F[5]{a}\n" + `warning: a.dat:1:7: before := the quotes of "5" are dropped, as in Pyomo, so it is not text`},
	{"end;\nparam p0 := 1;", "p0=1\n" +
		"warning: a.dat:2:1: the end statement on line 1 does not stop the reading; this and what follows is loaded, as in Pyomo"},
	{"set Rivers := a; param Snow : c := r 1;", "\nwarning: a.dat:1:5: unknown set Rivers is ignored\nwarning: a.dat:1:24: unknown parameter Snow is ignored"},
	{"set S := a b a;", "S{a b}\nwarning: a.dat:1:14: a is in set S twice; the repeat is dropped"},
	{"set F[1] := a; set F[1.0] := b;", "F[1]{b}\nwarning: a.dat:1:20: set F[1] is given again; this replaces the members at a.dat:1:5"},
	{"param : p1 q1 := a 1 2\na 3 2;", "p1[a]=3 q1[a]=2\nwarning: a.dat:2:3: p1[a] is given again; 3 replaces 1 (line 1)"},
	{"param p1 :=\na 1\nb\nc 3 4\nd 5;", "p1[a]=1 p1[b]=c p1[3]=4 p1[d]=5\n" +
		"warning: a.dat:3:1: this line has 1 value, but a row has 2; rows are cut by count, not by line, so later values may have shifted"},
	{"table p1(A) : A B := a 1;", "p1[a]=1\n" + `warning: a.dat:1:7: no column is labelled "p1", so it takes column "B", as in Pyomo`},
	{"namespace n { param p1 default 0 := a 1; } param p1 default 9 := b 2;", "p1[b]=2 p1[else]=0 n:(p1[a]=1 p1[else]=0)\n" +
		"warning: a.dat:1:32: as in Pyomo, this default applies even when namespace n is not selected"},
}

func TestSyntaxErrors(t *testing.T) { check(t, declared, syntaxErrors) }
func TestShapeErrors(t *testing.T)  { check(t, declared, shapeErrors) }
func TestQuirks(t *testing.T)       { check(t, declared, quirks) }

func TestOneRunShowsManyFaults(t *testing.T) {
	var want []string
	for line := 1; line <= 10; line++ {
		want = append(want, fmt.Sprintf("a.dat:%d:10: expected :=, found =", line))
	}
	check(t, declared, []example{
		{strings.Repeat("param p0 = 1;\n", 1000), strings.Join(want, "\n") + "\nand more errors"},
	})
}

func TestLimits(t *testing.T) {
	check(t, declared, []example{
		{"set S := " + strings.Repeat("a", 70_000) + ";", "a.dat:1:10: this value is longer than the limit of 65535 bytes"},
		{strings.Repeat("a ", 600_000), "a.dat:1:1000001: the data passes the limit of 500000 words before := or ; here"},
		{"table S={" + strings.Repeat("A ", 33) + "} : A := a;", "a.dat:1:74: a key has more than the limit of 32 parts"},
	})
	check(t, datparser.Declarations{Params: map[string]int{"p": -1, "q": 1 << 30}}, []example{
		{"param : p := 1;", "a.dat:1:9: the keys of p have -1 parts; the limit is from 0 to 32"},
		{"param q := 1;", "a.dat:1:7: the keys of q have 1073741824 parts; the limit is from 0 to 32"},
	})
}
