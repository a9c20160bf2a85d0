package datparser_test

import (
	"testing"

	"github.com/eca-solver/eca/datparser"
)

var tokenExamples = []example{
	{"", ""},
	{"# only a comment", ""},
	{"data; /* a\n; b */ param p0:=1; # c ;\nend;", "p0=1"},
	{"set S := 007 +2 -3 1e3 1e-2 4. .5 2.5E1 -0;", "S{7 2 -3 1000 0.01f 4f 0.5f 25f 0}"},
	{"set S := 101_CT_1 1_000 0x10 1e 3-4 2020-07-10 Inf NaN - . /a/b;",
		`S{"101_CT_1" "1_000" "0x10" "1e" "3-4" "2020-07-10" Inf NaN "-" "." "/a/b"}`},
	{`set S := TRUE false "5" 'it''s' "a ""b""" "" "# ; /*" "end" set param table;`,
		`S{<true> <false> "5" "it's" "a \"b\"" "" "# ; /*" end set param table}`},
	{"set S := 'two\nlines';", `S{"two\nlines"}`},
	{"set S := On[*,*] Cost[ a ];", `S{"On[*,*]" "Cost[ a ]"}`},
	{"set F[Zürich] := Éole 東京;", "F[Zürich]{Éole 東京}"},
	{"\uFEFFparam p1 :=\r\n\u00a0“a b” −2\r;\x1a", `p1["a b"]=-2`},
}

var setExamples = []example{
	{"set S := ;", "S{}"},
	{"set S2 := a 1 b 2;", "S2{a,1 b,2}"},
	{"set S2 := (a,1) (b 2) [c,3];", "S2{a,1 b,2 c,3}"},
	{"set S2 := (a,*) 1 2 (z,9) 3 (*,4) b;", "S2{a,1 a,2 z,9 a,3 b,4}"},
	{"set S3 := (*,x,*) a 1 b 2;", "S3{a,x,1 b,x,2}"},
	{"set F[a] := 1; set F[2] := ; set F2['x y',1] := (a,b);", `F[a]{1} F[2]{} F2["x y",1]{a,b}`},
	{"set S2 : c d := r + - s + +;", "S2{c,r c,s d,s}"},
}

var paramExamples = []example{
	{"param p0 := text;", "p0=text"},
	{"param p2 := a 1 5 b 2 . c\n3\n7;", "p2[a,1]=5 p2[c,3]=7"},
	{"param p3 := x y z 0 [a,*,*] 1 2 5 (*,b,c) k 6;", "p3[x,y,z]=0 p3[a,1,2]=5 p3[k,b,c]=6"},
	{"param p2 : c d := r 1 2 s . 4;", "p2[r,c]=1 p2[r,d]=2 p2[s,d]=4"},
	{"param p2 (tr) : c d := r 1 2; param q2 default 0 (tr) c := r 3;", "p2[c,r]=1 p2[d,r]=2 q2[c,r]=3 q2[else]=0"},
	{"param : p1 q1 := a 1 2 b 3 4;", "p1[a]=1 p1[b]=3 q1[a]=2 q1[b]=4"},
	{"param : p1 q1 := a 1 . b 3 4;", "p1[a]=1 p1[b]=3 q1[b]=4"},
	{"param : p1 q1 := a . 2 b 3 4;", "p1[b]=3 q1[a]=2 q1[b]=4"},
	{"param q1 := z 9; param : p1 q1 := a 1 2; param p1 := b 5;", "p1[a]=1 p1[b]=5 q1[z]=9 q1[a]=2"},
	{"param : S2 : p2 q2 := a 1 . . b 2 5 6;", "S2{a,1 b,2} p2[b,2]=5 q2[b,2]=6"},
	{"param : S : := a b;", "S{a b}"},
	{"param : p0 q0 := 1 2;", "p0=1 q0=2"},
	{"param : p1 Undeclared := ;", ""},
	{"param p1 default 1 := a 5; param p1 default 2.5 := a . b 6;", "p1[a]=5 p1[b]=6 p1[else]=2.5f"},
	{`param p1 := 1 5 1.0 5 true 5 "1" 6;`, `p1[1]=5 p1["1"]=6`},
}

var tableExamples = []example{
	{"table p0 := 5;", "p0=5"},
	{"table S={A} S2={A,B} p2(S2) q1(B) : A B q1 p2 := a 1 5 6 a 2 7 .;", "S{a} S2{a,1 a,2} p2[a,1]=6 q1[1]=5 q1[2]=7"},
	{"table columns=3 S={2} p2(3,2)={1} := 5 a x 6 b y;", "S{a b} p2[x,a]=5 p2[y,b]=6"},
}

func TestTokens(t *testing.T) { check(t, declared, tokenExamples) }
func TestSets(t *testing.T)   { check(t, declared, setExamples) }
func TestParams(t *testing.T) { check(t, declared, paramExamples) }
func TestTables(t *testing.T) { check(t, declared, tableExamples) }

func TestDecimalCommas(t *testing.T) {
	commas := declared
	commas.DecimalComma = true
	check(t, commas, []example{
		{"param: p1 q1 := a 1,200000 -0,5 b 1,250 1,0E-4;", "p1[a]=1.2f p1[b]=1.25f q1[a]=-0.5f q1[b]=0.0001f"},
		{"set S2 := (1,2); param p2 default 0,5 := [1,*] 2 3,5;", "S2{1,2} p2[1,2]=3.5f p2[else]=0.5f"},
		{"param p0 := 1,250;", "a.dat:1:13: cannot tell whether the comma in 1,250 marks decimals or thousands; " +
			"write decimals with a point, and no thousands separators"},
		{"set S := 1,2;", "a.dat:1:10: 1,2 cannot be a key or a member; separate values by spaces, and write decimals with a point"},
		{"param p0 := 1,250,000;", "a.dat:1:14: separate values by spaces; commas are allowed only inside brackets"},
	})
	check(t, declared, []example{
		{"param: p1 q1 := a 1 0,5;", "a.dat:1:21: 0,5 has a comma; write decimals with a point, and separate values by spaces"},
	})
}

func TestInference(t *testing.T) {
	check(t, datparser.Declarations{Infer: true, Params: map[string]int{"known": 3}}, []example{
		{"param a := 1; param b := x 1; param known := 1 2 3 4;", "a=1 b[x]=1 known[1,2,3]=4"},
		{"param a :=\nx 1 5\nx 2 6\n;", "a[x,1]=5 a[x,2]=6"},
		{"param a :=\nw 1 x 2\ny 3 z 4;", "a[w]=1 a[x]=2 a[y]=3 a[z]=4\n" +
			"warning: a.dat:1:7: a is not declared, so its keys are guessed to have 1 part"},
		{"param a := x 1 5 x 2 6 y 1 5 y 2 6;", "a[x,1]=5 a[x,2]=6 a[y,1]=5 a[y,2]=6\n" +
			"warning: a.dat:1:7: a is not declared, so its keys are guessed to have 2 parts"},
		{"param a := [x,*] 1 5;", "a[x,1]=5"},
		{"param: K: a b :=\nx y 1 2\nx z 3 4;", "K{x,y x,z} a[x,y]=1 a[x,z]=3 b[x,y]=2 b[x,z]=4"},
		{"set A :=\nw x\ny z; set B :=\nx y\nx z;", "A{w x y z} B{x,y x,z}"},
		{"set A[1] := ; set A[2] := (x,y);", "A[1]{} A[2]{x,y}"},
	})
}
