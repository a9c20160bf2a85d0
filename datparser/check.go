package datparser

import (
	"slices"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// checkValues refuses the symbols that the current statement cannot have, and the quoted forms that Pyomo mistakes
// for them.
func (s *shaper) checkValues() bool {
	inBrackets := false
	for i, v := range s.Values {
		fault := ""
		switch {
		case v.flags&quoted != 0:
			fault = s.quotedFault(v, inBrackets, i == 0)
		case v.kind != Symbol:
		case v.is(")") || v.is("]"):
			inBrackets = false
		case v.is("(") || v.is("["):
			if inBrackets = true; s.Form != SetList && s.Form != ParamList {
				fault = "brackets cannot be used in rows; write each part of the key as a value of its own"
			}
		case inBrackets:
		case v.is(","):
			fault = "separate values by spaces; commas are allowed only inside brackets"
		default:
			fault = "arithmetic is not evaluated, and * is allowed only inside brackets"
		}
		if fault != "" {
			s.report.Errorf(v.Pos(), "%s", fault)
			return false
		}
	}
	return true
}

func (s *shaper) quotedFault(v Value, inBrackets, first bool) string {
	switch text := v.Text(); {
	case text == "*" && inBrackets:
		return `Pyomo takes a quoted "*" for a star; remove the quotes, or use another name`
	case text == "." && len(s.Params) > 0:
		return `Pyomo takes a quoted "." for no entry; remove the quotes, or use another name`
	case (text == ":" || text == "(tr)") && first && s.Form == ParamList:
		return "Pyomo takes this quoted text for the start of a matrix; use another name"
	}
	return ""
}

// checkKey refuses a decimal comma in a key or member, where it is more likely two values.
func (s *shaper) checkKey(key Tuple) bool {
	for _, v := range key {
		if v.flags&decimalComma != 0 {
			s.report.Errorf(v.Pos(), "%s cannot be a key or a member; separate values by spaces, "+
				"and write decimals with a point", v.shown())
			return false
		}
	}
	return true
}

// checkComma accepts a decimal comma in the value of a parameter, if allowed and if it cannot separate thousands.
func (s *shaper) checkComma(v Value) bool {
	switch {
	case v.flags&decimalComma == 0:
		return true
	case !s.declared.DecimalComma:
		s.report.Errorf(v.Pos(), "%s has a comma; write decimals with a point, and separate values by spaces", v.shown())
	case textfile.MayBeThousands(v.Text()) && !s.usesDecimalCommas():
		s.report.Errorf(v.Pos(), "cannot tell whether the comma in %s marks decimals or thousands; "+
			"write decimals with a point, and no thousands separators", v.shown())
	default:
		return true
	}
	return false
}

func (s *shaper) usesDecimalCommas() bool {
	if !s.commasChecked {
		s.commasChecked = true
		s.commasAreDecimal = slices.ContainsFunc(s.file.Statements, func(statement *Statement) bool {
			return slices.ContainsFunc(statement.Values, func(v Value) bool {
				return v.flags&decimalComma != 0 && !textfile.MayBeThousands(v.Text())
			})
		})
	}
	return s.commasAreDecimal
}
