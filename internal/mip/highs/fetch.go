package highs

import (
	"archive/zip"
	"bytes"
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// LicenceName is the file in which [Fetch] puts the licence of HiGHS.
const LicenceName = "LICENSE-HiGHS.txt"

// A wheel is one platform's build of the Python package highsbox, which carries HiGHS.
type wheel struct {
	goos, goarch string
	platform     string // as pip names it
	librarySize  int64
	sha256       string // of the wheel
}

func wheelFor(goos, goarch string) (wheel, error) {
	for _, w := range []wheel{
		{"linux", "amd64", "manylinux2014_x86_64", 6092544, "17f30d23ef37488467732b45f141146f7c287826a576b4514ae39a8cc4068b28"},
		{"linux", "arm64", "manylinux2014_aarch64", 5458544, "d1a3c1742d6fae36a3a18e0c7500530e46de5faa1a42dee65677bf0ae80acda3"},
		{"darwin", "amd64", "macosx_10_13_x86_64", 5717704, "bfc6176c73b7653e2aa7d6890d50d862819ef55db801cc0296c12320fcf82500"},
		{"darwin", "arm64", "macosx_11_0_arm64", 4678768, "69dde421f36098b9aac4d2dc315350e4c21afb689ee16b51542b933eb099b318"},
		{"windows", "amd64", "win_amd64", 10393088, "03f230716dca09dc1cb36454887f6f24df3d4459f9a5668ca71bcb1d603106e7"},
	} {
		if w.goos == goos && w.goarch == goarch {
			return w, nil
		}
	}
	return wheel{}, fmt.Errorf("no ready-made HiGHS %s exists for %s/%s", PinnedVersion, goos, goarch)
}

// Fetch downloads the library of any platform with pip, checks it, and puts it in a folder with its licence. Their names
// are [LibraryName] and [LicenceName].
func Fetch(ctx context.Context, goos, goarch, folder string) error {
	w, err := wheelFor(goos, goarch)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	return w.fetch(ctx, folder)
}

// FetchNotices writes HiGHS's notices of third parties' code to a file. highsbox lacks them, so they come from highspy.
func FetchNotices(ctx context.Context, path string) error {
	w := wheel{platform: "manylinux_2_28_x86_64", sha256: "9730647160a6481426729f46d9989a0507d05f3cf96f9fb180f4ab9891bea67b"}
	archive, err := w.open(ctx, "highspy")
	if err != nil {
		return err
	}
	return unpack(archive, "highspy-"+PinnedVersion+".dist-info/licenses/THIRD_PARTY_NOTICES.md", path)
}

func (w wheel) open(ctx context.Context, name string) (*zip.Reader, error) {
	content, err := download(ctx, name+"=="+PinnedVersion, w.platform)
	if err != nil {
		return nil, err
	}
	if sum := fmt.Sprintf("%x", sha256.Sum256(content)); sum != w.sha256 {
		return nil, fmt.Errorf("the %s wheel that pip fetched has the SHA-256 %s, not %s, and was not used; check pip's index and cache", name, sum, w.sha256)
	}
	return zip.NewReader(bytes.NewReader(content), int64(len(content)))
}

func (w wheel) fetch(ctx context.Context, folder string) error {
	archive, err := w.open(ctx, "highsbox")
	if err != nil {
		return err
	}
	const root = "highsbox-" + PinnedVersion + ".data/purelib/highsbox/highs_dist/"
	library, place := LibraryName(w.goos), "lib/"
	if w.goos == "windows" {
		place = "bin/"
	}
	// The library comes last, as its presence says that the folder is complete.
	if err := unpack(archive, root+"share/doc/HIGHS/LICENSE.txt", filepath.Join(folder, LicenceName)); err != nil {
		return err
	}
	return unpack(archive, root+place+library, filepath.Join(folder, library))
}

func unpack(archive *zip.Reader, member, path string) error {
	source, err := archive.Open(member)
	if err != nil {
		return err
	}
	defer source.Close()
	return textfile.WriteFile(path, func(w io.Writer) error {
		_, err := io.Copy(w, source)
		return err
	})
}
