// Package datparser reads Pyomo's data-command language, the dialect of AMPL data in which .dat files are written.
//
// Reading takes two steps, because the text alone does not say how many values make a key. [ParseFile] checks the
// syntax, follows include and load statements, and returns the statements with their values in a flat list.
// [File.Shape] then cuts those values into the members of sets and the entries of parameters, as [Declarations] direct.
// Between the two, a caller can look at the statements to recognise a dialect, and take out those it reads itself.
//
// Every value knows its place in the file. Errors are reported together, about ten at most, each as
// file:line:column: message; errors.As finds the first as a [Diagnostic].
//
// Where Pyomo silently loses or garbles data, as with a short last row or surplus values for a scalar, this package
// refuses the file or warns.
package datparser
