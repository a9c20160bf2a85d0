// Package textfile is where users' text files enter and leave the program.
//
// [Read] and [Decode] turn a file, however it was saved, into UTF-8 text with LF line ends. [File.Lines], [File.CSV]
// and [ParseNumber] take that text apart, keeping positions, and a [Report] collects what is wrong with it.
// [WriteFile] replaces a file whole or not at all, and [CSVWriter] writes tables that are safe to open in a
// spreadsheet. The limits that every reader respects are the Max constants.
package textfile
