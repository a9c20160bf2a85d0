package compare

import (
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/ames/answer"
	"github.com/eca-solver/eca/internal/ames/recording"
	v5 "github.com/eca-solver/eca/internal/ames/v5"
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/format/refdat"
)

// The names that AMES, TESP and their users give to files.
var (
	realTimeName   = textfile.Pattern(`(?i)(^|[^a-z])(rt(m|ref|unit|sced|[^a-z])|sced|real.?time)`)
	dayAheadName   = textfile.Pattern(`(?i)(^|[^a-z])(da(m(ref|res|[^a-z])|unit|[_.-])|scuc|day.?ahead)`)
	commitmentName = textfile.Pattern(`(?i)unit.?commitment|(^|[^a-z])uc([^a-z]|$)`)
	resultName     = textfile.Pattern(`(?i)^(damresults|rtmresults|rtsced|xfertoames)`)
	digits         = textfile.Pattern(`\d+`)
)

// IsDispatch reports whether a result answers for a commitment that was given. Of a bare "infeasible", only the names tell.
func IsDispatch(result *textfile.File, data string) bool {
	return answer.Recognise(result).IsDispatch() ||
		answer.SaysOnlyInfeasible(result) && (named(realTimeName())(result.Name) || named(realTimeName())(data))
}

func named(pattern *regexp.Regexp) func(path string) bool {
	return func(path string) bool { return pattern.MatchString(filepath.Base(path)) }
}

// A tree is the legacy files below a folder, which are known by their content.
type tree struct {
	root                       string
	data, commitments, results map[string][]string // by folder
	inOrder                    []string            // all results
	recordings                 []string
}

func scan(root string) (*tree, error) {
	t := &tree{root: filepath.Clean(root), data: map[string][]string{}, commitments: map[string][]string{}, results: map[string][]string{}}
	// The separator makes the walk follow a root that is a link.
	return t, filepath.WalkDir(t.root+string(filepath.Separator), func(path string, entry fs.DirEntry, err error) error {
		switch path = filepath.Clean(path); {
		case err != nil:
			return err
		case entry.IsDir() && recording.Is(path):
			t.recordings = append(t.recordings, path)
			return filepath.SkipDir
		case entry.IsDir() && path != t.root && strings.HasPrefix(entry.Name(), "."):
			return filepath.SkipDir
		case entry.Type()&^fs.ModeSymlink == 0 && slices.Contains([]string{".dat", ".out", ".uc", ".yml", ".yaml", ".json"}, strings.ToLower(filepath.Ext(path))):
			t.add(path)
		}
		return nil
	})
}

func (t *tree) add(path string) {
	folder := filepath.Dir(path)
	file, err := textfile.Read(path)
	switch isAnswer := err == nil && answer.Is(file); {
	case err == nil && strings.EqualFold(filepath.Ext(path), ".dat") && (v5.Recognise(file) || refdat.Recognise(file)):
		t.data[folder] = append(t.data[folder], path)
	case named(commitmentName())(path) && (!isAnswer || answer.Recognise(file) == answer.Commitment):
		t.commitments[folder] = append(t.commitments[folder], path)
	case isAnswer || named(resultName())(path): // A damaged result must not pass unseen.
		t.results[folder], t.inOrder = append(t.results[folder], path), append(t.inOrder, path)
	}
}

// near returns the files of a folder, or else those in and below it, or its parent, that no other result lies beside.
func (t *tree) near(files map[string][]string, folder string) (found []string) {
	if len(files[folder]) > 0 {
		return files[folder]
	}
	for _, top := range []string{folder, filepath.Dir(folder)} {
		for other, paths := range files {
			if t.leadsFreely(top, other) {
				found = append(found, paths...)
			}
		}
		if found != nil || folder == t.root {
			break
		}
	}
	slices.Sort(found)
	return found
}

// leadsFreely reports whether a folder is top, or lies below it with no results on the way.
func (t *tree) leadsFreely(top, folder string) bool {
	for ; folder != top; folder = filepath.Dir(folder) {
		if folder == t.root || len(t.results[folder]) > 0 {
			return false
		}
	}
	return true
}

// inputs finds what a result answers. It never guesses among files that fit equally well.
func (t *tree) inputs(result *textfile.File) (Inputs, error) {
	folder := filepath.Dir(result.Name)
	candidates := t.near(t.data, folder)
	switch kind := answer.Recognise(result); {
	case kind.IsDispatch() || named(realTimeName())(result.Name):
		candidates = ofMarket(candidates, realTimeName(), dayAheadName())
	case kind == answer.Commitment:
		candidates = prefer(ofMarket(candidates, dayAheadName(), realTimeName()), func(path string) bool { return filepath.Base(path) == refdat.StructureFile })
	case !answer.SaysOnlyInfeasible(result) || named(dayAheadName())(result.Name):
		candidates = ofMarket(candidates, dayAheadName(), realTimeName())
	}
	data, err := only(result.Name, "data", candidates)
	if err != nil || !IsDispatch(result, data) {
		return Inputs{Data: []string{data}}, err
	}
	if candidates = t.commitments[filepath.Dir(data)]; len(candidates) == 0 || len(t.commitments[folder]) > 0 {
		candidates = t.near(t.commitments, folder)
	}
	commitment, err := only(result.Name, "commitment", ofMarket(candidates, realTimeName(), dayAheadName()))
	return Inputs{Data: []string{data}, Commitment: commitment}, err
}

func ofMarket(paths []string, own, other *regexp.Regexp) []string {
	return prefer(slices.DeleteFunc(slices.Clone(paths), func(path string) bool { return named(other)(path) && !named(own)(path) }), named(own))
}

// prefer keeps the paths that pass a test, unless none does.
func prefer(paths []string, test func(string) bool) []string {
	if !slices.ContainsFunc(paths, test) {
		return paths
	}
	return slices.DeleteFunc(slices.Clone(paths), func(path string) bool { return !test(path) })
}

// only picks the file with the result's name, or else with the numbers in that, or else with AMES's name for data.
func only(result, what string, paths []string) (string, error) {
	stem := func(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }
	numbers := func(path string) []string { return digits().FindAllString(stem(path), -1) }
	paths = prefer(paths, func(path string) bool { return stem(path) == stem(result) })
	paths = prefer(paths, func(path string) bool { return slices.Equal(numbers(path), numbers(result)) })
	paths = prefer(paths, func(path string) bool { return stem(path) == "ReferenceModel" })
	switch place := (textfile.Pos{File: result}); len(paths) {
	case 0:
		return "", textfile.Errorf(place, "there is no %s file for this result; put it in the same folder", what)
	case 1:
		return paths[0], nil
	default:
		return "", textfile.Errorf(place, "its %s could be %s or %s; give each call a folder, or its files the same number", what, paths[0], paths[1])
	}
}
