package matpower

import (
	"math"
	"strings"
)

// choose reads an if statement up to the first statement of the branch that runs, or to its end if none does.
func (p *parser) choose(start int) error {
	for {
		condition, err := p.expression()
		if err != nil {
			return err
		}
		if !condition.isScalar() || math.IsNaN(condition.cells[0]) {
			return p.computes(start)
		}
		keyword := "if"
		if condition.cells[0] == 0 {
			keyword = p.skipBranch()
		}
		switch keyword {
		case "if", "else":
			p.openIfs = append(p.openIfs, start)
			return nil
		case "end":
			return nil
		case "":
			return p.noEnd(start)
		}
	}
}

// leaveIf skips the branches after the one that ran, which ended at a keyword.
func (p *parser) leaveIf(keyword string) error {
	start := p.openIfs[len(p.openIfs)-1]
	p.openIfs = p.openIfs[:len(p.openIfs)-1]
	for keyword == "else" || keyword == "elseif" {
		keyword = p.skipBranch()
	}
	if keyword == "" {
		return p.noEnd(start)
	}
	return nil
}

func (p *parser) noEnd(start int) error {
	return p.errorAt(start, "this if has no end; is the file cut short?")
}

// skipBranch passes over code that does not run, which may be any MATLAB. It returns the keyword that ends it: else,
// elseif, end, or "" at the end of the file.
func (s *scanner) skipBranch() string {
	blocks, brackets := 0, 0
	for s.skipBlank(); !s.done(); s.skipBlank() {
		switch name := s.name(); {
		case name == "":
			brackets += s.skipSymbol()
		case brackets > 0: // where end is an index
		case name == "if" || name == "for" || name == "parfor" || name == "while" || name == "switch" || name == "try":
			blocks++
		case name == "end" || name == "endif" || name == "endfor" || name == "endwhile" || name == "endswitch" || name == "end_try_catch":
			if blocks--; blocks < 0 {
				return "end"
			}
		case blocks == 0 && (name == "else" || name == "elseif"):
			return name
		}
	}
	return ""
}

// skipSymbol passes over a string or one character, and returns by how much that deepens the brackets.
func (s *scanner) skipSymbol() int {
	c, before := s.peek(), s.file.Text[s.at-1]
	transposes := isLetter(before) || isDigit(before) || strings.IndexByte(")]}.'", before) >= 0
	if c == '"' || c == '\'' && !transposes {
		_, _ = s.quoted() // One that is not closed ends with its line.
		return 0
	}
	s.at++
	switch c {
	case '(', '[', '{':
		return 1
	case ')', ']', '}':
		return -1
	}
	return 0
}
