package slurm

import (
	"cmp"
	"fmt"
	"os"
	"regexp"
	"strconv"
	"strings"
)

// UsualTasks keeps an array within Slurm's default MaxArraySize.
const UsualTasks = 1000

// arrayVariable stands for --array in the environment.
const arrayVariable = "SBATCH_ARRAY_INX"

// Options are a user's arguments for sbatch.
type Options struct {
	// MostTasks bounds both the size of the array and its highest number.
	MostTasks int
	throttle  string // as in "%2", or empty
	clusters  string
	others    []string // for both jobs
}

// ParseOptions takes out --array, which gives the array's size and how many tasks run at once. It also reads the
// variables that sbatch would.
func ParseOptions(arguments []string) (Options, error) {
	o := Options{MostTasks: UsualTasks, clusters: cmp.Or(os.Getenv("SBATCH_CLUSTERS"), os.Getenv("SLURM_CLUSTERS"))}
	array := os.Getenv(arrayVariable)
	given := array != ""
	for len(arguments) > 0 {
		if value, used := optionValue(arguments, "-a", "--ar", "--array"); used > 0 {
			array, given, arguments = value, true, arguments[used:]
			continue
		}
		if value, used := optionValue(arguments, "-M", "--cluster", "--clusters"); used > 0 {
			o.clusters = value
		}
		o.others, arguments = append(o.others, arguments[0]), arguments[1:]
	}
	if given && !o.readArray(array) {
		return o, fmt.Errorf("expected an array such as 1-50, 1-50%%4 or %%4, found %q", array)
	}
	return o, nil
}

// optionValue reads an option at the head of the arguments as getopt does, which lets a long name be cut down to its
// shortest form. It returns how many arguments the option takes up: 0 if they start with another.
func optionValue(arguments []string, letter, shortest, long string) (value string, used int) {
	name, value, joined := strings.Cut(arguments[0], "=")
	if rest, short := strings.CutPrefix(arguments[0], letter); short {
		value, joined = strings.TrimSpace(rest), rest != ""
	} else if !strings.HasPrefix(name, shortest) || !strings.HasPrefix(long, name) {
		return "", 0
	}
	if joined || len(arguments) == 1 {
		return value, 1
	}
	return arguments[1], 2
}

func (o *Options) readArray(array string) (ok bool) {
	ranges, atOnce, throttled := strings.Cut(array, "%")
	if throttled {
		if n, err := strconv.Atoi(atOnce); err != nil || n < 0 {
			return false
		}
		if o.throttle = "%" + atOnce; ranges == "" {
			return true
		}
	}
	pattern, count, highest := regexp.MustCompile(`^(\d{1,8})(?:-(\d{1,8})(?::(\d{1,8}))?)?$`), 0, 1
	for part := range strings.SplitSeq(ranges, ",") {
		match := pattern.FindStringSubmatch(part)
		if match == nil {
			return false
		}
		first, _ := strconv.Atoi(match[1])
		last, _ := strconv.Atoi(cmp.Or(match[2], match[1]))
		step, _ := strconv.Atoi(cmp.Or(match[3], "1"))
		if last < first || step == 0 {
			return false
		}
		count, highest = count+(last-first)/step+1, max(highest, last)
	}
	o.MostTasks = min(count, highest)
	return true
}
