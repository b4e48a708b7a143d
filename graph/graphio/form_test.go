package graphio

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/bramble-sdp/bramble/quadratic"
)

// spelledForm lists the variables, and then each term as it counts.
func spelledForm(f *quadratic.Form) string {
	var words []string
	for i := range f.Variables {
		words = append(words, f.Label(i))
	}
	s := strings.Join(words, " ") + ":"
	for _, t := range f.Terms {
		s += fmt.Sprintf(" %s*%s=%v", f.Label(t.I), f.Label(t.J), t.Value)
	}
	if f.Offset != 0 {
		s += fmt.Sprintf(" %+g", f.Offset)
	}
	if f.Ising {
		s += " spins"
	}
	return s
}

// formCases want a form as spelledForm gives it or, after "!", a part of the error.
var formCases = []struct{ file, flags, want string }{
	{"3 2\n1 1 -1\n1 2 3\n", "", "1 2 3: 1*1=-1 1*2=6"},
	{"# MQLib\n2 2\n1 1 -1\n2 1 1.5\n", "", "1 2: 1*1=-1 2*1=3"},
	{"2 2\n1 1 -1\n1 2 3\n", "--symmetric=false", "1 2: 1*1=-1 1*2=3"},
	{"2,1\n1,2,3\n", "--ising", "1 2: 1*2=6 spins"},
	{"2 1\n0 1 3\n", "", "0 1: 0*1=6"},
	{"2 0\n", "", "1 2:"},
	{"1\n2 1\n1 2 3\n", "", "1 2: 1*2=6"},
	{"2 2\n1 2 3\n", "", "!line 1: the header declares 2 entries"},
	{"2 1\n1 2 3\n1 1 1\n", "", "!line 1: the header declares 1 entries"},
	{"2 1\n1 3 3\n", "", `!line 2: the variable "3" is not one of 1 to 2`},
	{"2 2\n0 1 3\n1 2 1\n", "", `!line 3: the variable "2" is not one of 0 to 1`},
	{"2 2\n1 1 1\n1 2 NaN\n", "", `!line 3: the value "NaN" is not a finite`},
	{"2 2\n1 1 1\n1 2\n", "", "!line 3: \"1 2\" is not a term"},
	{"2 1\n1 2 1e308\n", "", "!line 2: the coefficient is too large"},

	{"c a comment\np qubo 0 3 2 1\n0 0 1.5\n2 2 -1\nc couplers\n0 2 4\n", "", "0 1 2: 0*0=1.5 2*2=-1 0*2=4"},
	{"c offset 2\np qubo unconstrained 2 0 1\n0 1 4\n", "--symmetric=true", "0 1: 0*1=8 +2"},
	{"p qubo 0 2 1 1\n0 1 4\n", "", "!line 1: the header declares 2 entries"},
	{"p qubo 0 2 0 1\n0 2 4\n", "", `!line 2: the variable "2" is not one of 0 to 1`},

	{"# vartype=BINARY\n0 0 -1.000000\n0 1 2.000000\n", "", "0 1: 0*0=-1 0*1=2"},
	{"# vartype=SPIN\n0 0 1\n0 1 2\n1 1 2\n", "", "0 1: 0*0=1 0*1=2 1*1=2 spins"},
	{"# vartype=BINARY\n0 1 2\n", "--ising", "!line 1: the file says that its variables are 0 or 1"},
	{"# vartype=INTEGER\n0 1 2\n", "", "!line 1: the vartype"},
	{"# offset: -2.5\n10 2 1\n2 10 3\n", "", "2 10: 10*2=1 2*10=3 -2.5"},
	{"# offset=x\n0 1 2\n", "", "!line 1: the offset"},
	{"# offset=1\n# offset=2\n0 1 2\n", "", "!line 2: line 1 gives an offset too"},
	{"c offset 2\nc c 1\n", "", "c offset: c*offset=2 c*c=1"},
	{"b a 1\nb a 2\n", "", "b a: b*a=1 b*a=2"},
	{"i,j,value\n0,0,1\n0,1,2\n1,1,2\n", "", "0 1: 0*0=1 0*1=2 1*1=2"},
	{"0,0,1,\n0,1,2,\n", "", "0 1: 0*0=1 0*1=2"},
	{"i,j,value,kind\n0,0,1,a\n0,1,2,a\n1,1,3,a\n1,2,4,a\n2,2,5,a\n", "", "0 1 2: 0*0=1 0*1=2 1*1=3 1*2=4 2*2=5"},
	{"0 0 1\n0 1 2 7\n1 1 3\n1 2 4\n2 2 5\n3 3 1\n", "", "!line 2"},
	{"u,v,bias\nx,x,1\nx,y,-2\n", "", "x y: x*x=1 x*y=-2"},
	{"i,j,value\n0,0,1\n0,1,NaN\n1,1,2\n2,2,1\n", "", "!line 3"},
	{"0 0 1\n0 1\n1 1 2\n2 2 1\n", "", "!line 2"},
	{"a;b;1,5\nb;b;2,25\n", "", "a b: a*b=1.5 b*b=2.25"},

	{"5\n", "", "1: 1*1=5"},
	{"1 2\n0 3\n", "", "1 2: 1*1=1 1*2=2 2*2=3"},
	{"1 2\n0 3\n", "--symmetric=true", "1 2: 1*1=1 1*2=4 2*2=3"},
	{"-1 2 0\n2 -1 0\n0 0 4\n", "", "1 2 3: 1*1=-1 1*2=2 2*1=2 2*2=-1 3*3=4"},
	{",a,b\na,1,2\nb,0,3\n", "", "a b: a*a=1 a*b=2 b*b=3"},
	{"name,a,b\na,1,2\nb,0,3\n", "", "a b: a*a=1 a*b=2 b*b=3"},
	{",b,a\na,1,2\nb,0,3\n", "", "a b: a*b=1 a*a=2 b*a=3"},
	{",a,c\na,1,2\nb,0,3\n", "", `!there is a column "c", but no such row`},
	{"a,b,c\n-1,2,0\n0,1,0\n0,0,3\n", "", "a b c: a*a=-1 a*b=2 b*b=1 c*c=3"},
	{"-1,2,3\n,1,0\n,,3\n", "", "1 2 3: 1*1=-1 1*2=2 1*3=3 2*2=1 3*3=3"},
	{"-1,2,3\n1,,0\n2,2,3\n", "", "!line 2: row 2 of the matrix has a cell that is empty"},
	{"-1,2\nNaN,3\n", "", "!line 2"},
	{coordinates + "real general\n3 3 2\n1 2 3\n2 1 1\n", "", "1 2 3: 1*2=3 2*1=1"},
	{coordinates + "real symmetric\n2 2 2\n1 1 1\n2 1 3\n", "", "1 2: 1*1=1 2*1=6"},
	{coordinates + "real skew-symmetric\n2 2 1\n2 1 3\n", "", "!skew-symmetric"},
	{arrayOf("<f8", "(2, 2)", []float64{0, 1, 1, 2}), "", "1 2: 1*2=1 2*1=1 2*2=2"},
	{arrayOf("<f8", "(3, 3)", []float64{0, 1, 1, 0, 2, 0, 0, 0, 3}), "", "1 2 3: 1*2=1 1*3=1 2*2=2 3*3=3"},
	{arrayOf("<f8", "(2, 2)", []float64{0, math.NaN(), 1, 2}), "", "!not a"},
	{"graph { a -- b }", "", "!dot is not a format for a quadratic form"},
	{"0 1 2\n", "--duplicates max", "!add up"},
}

func TestForms(t *testing.T) {
	for _, c := range formCases {
		got, _ := advice{file: c.file, form: true}.outcomeWith(t, c.flags)
		if fault, bad := strings.CutPrefix(c.want, "!"); got != c.want && (!bad || got[0] != '!' || !strings.Contains(got, fault)) {
			t.Errorf("%q %s gave %q, want %q", c.file, c.flags, got, c.want)
		}
	}
}

func TestFormLimits(t *testing.T) {
	for file, limit := range map[string]int64{
		"90000000 1\n1 1 1\n":                 0,
		"p qubo 0 90000000 0 0\n":             0,
		"p qubo 0 4000000 0 0\n":              1 << 20,
		"4000000 1\n0 1 1\n":                  1 << 27,
		strings.Repeat("1 2 3\n", 100_000):    1 << 20,
		"99999999999999999999 1\n1 1 1\n":     0,
		"p qubo 0 99999999999999999999 1 1\n": 0,
	} {
		if _, _, err := ReadForm(t.Context(), strings.NewReader(file), &Options{MaxMemory: limit}); !errors.Is(err, ErrTooLarge) {
			t.Errorf("%.40q: %v", file, err)
		}
	}
}

func FuzzForm(f *testing.F) {
	for _, c := range formCases {
		f.Add(c.file, uint32(0), uint8(0))
	}
	f.Fuzz(func(t *testing.T, file string, digits uint32, meaning uint8) {
		for _, format := range []Format{Auto, BiqMac, QBSolv, Table, Triplets} {
			opts := fuzzedOptions(format, digits)
			opts.Ising, opts.Symmetric = meaning%2 == 1, Choice(meaning%3)
			form, _, err := ReadForm(t.Context(), strings.NewReader(file), opts)
			if err != nil {
				checkError(t, err)
				continue
			}
			if err := form.Check(); err != nil {
				t.Fatalf("%v: %v", format, err)
			}
			seen := map[string]bool{"": true}
			for i := range min(form.Variables, 100) {
				if seen[form.Label(i)] {
					t.Fatalf("%v: the label %q is empty or repeated", format, form.Label(i))
				}
				seen[form.Label(i)] = true
			}
		}
	})
}
