//go:build !windows

package textfile

// whileBusy runs an operation on a file. Only Windows refuses one because another program has the file open.
func whileBusy(operation func() error) error { return operation() }
