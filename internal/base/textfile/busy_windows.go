package textfile

import (
	"errors"
	"time"

	"golang.org/x/sys/windows"
)

// whileBusy repeats an operation for about two seconds while another program has the file open. Virus scanners and
// sync clients let go within that time; a spreadsheet does not.
func whileBusy(operation func() error) error {
	for pause := time.Millisecond; ; pause *= 2 {
		err := operation()
		if !errors.Is(err, windows.ERROR_SHARING_VIOLATION) && !errors.Is(err, windows.ERROR_ACCESS_DENIED) {
			return err
		}
		if pause > time.Second {
			return errors.New("it is read-only or open in another program; close it there and try again")
		}
		time.Sleep(pause)
	}
}
