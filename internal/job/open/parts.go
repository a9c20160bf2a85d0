package open

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/format/native"
	"github.com/eca-solver/eca/internal/format/refdat"
	"github.com/eca-solver/eca/internal/format/rtsgmlc"
)

var bringsIn = textfile.Pattern(`(?:^|[\s;{])(load|include)\s+(?:"([^"\n]*)"|'([^'\n]*)'|((?:[A-Za-z]:)?[^\s;:]+))`)

// Parts returns the files that .dat files may bring in by load and include, and those of a scenario tree or a folder of
// tables. It goes by the text alone, so that the tables of a case with a fault in it are known too.
func Parts(paths []string) (parts []string) {
	var queue []string
	for _, path := range paths {
		if native.IsFolder(path) {
			parts = append(parts, native.Files(path)...)
		}
		if folder := rtsgmlc.Locate(path); folder != "" {
			parts = append(parts, rtsgmlc.Files(folder)...)
		}
		if queue = append(queue, path); filepath.Base(refdat.Locate(path)) == refdat.StructureFile {
			folder := filepath.Dir(refdat.Locate(path))
			entries, _ := os.ReadDir(folder) // The reader reports what is wrong with it.
			for _, entry := range entries {
				if strings.EqualFold(filepath.Ext(entry.Name()), ".dat") {
					queue = append(queue, filepath.Join(folder, entry.Name()))
				}
			}
		}
	}
	seen := map[string]bool{}
	for ; len(queue) > 0 && len(seen) < textfile.MaxIncludes; queue = queue[1:] {
		path := queue[0]
		if !seen[path] {
			seen[path] = true
			loaded, included := namedIn(path)
			parts, queue = append(append(parts, loaded...), included...), append(queue, included...)
		}
	}
	return parts
}

// namedIn gives each name twice: from the working directory, and from beside the file.
func namedIn(path string) (loaded, included []string) {
	extension := filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || slices.Contains([]string{".json", ".m", ".raw", ".csv"}, extension) {
		return nil, nil
	}
	file, err := textfile.Read(path)
	if err != nil || !strings.Contains(file.Text, "load") && !strings.Contains(file.Text, "include") {
		return nil, nil
	}
	for _, m := range bringsIn().FindAllStringSubmatch(file.Text, textfile.MaxIncludes) {
		name := filepath.FromSlash(strings.ReplaceAll(strings.Join(m[2:], ""), `\`, "/"))
		places := []string{name, filepath.Join(filepath.Dir(path), name)}
		if m[1] == "load" {
			loaded = append(loaded, places...)
		} else {
			included = append(included, places...)
		}
	}
	return loaded, included
}
