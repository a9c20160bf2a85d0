package report

import (
	"context"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
)

// A tab is a page in real Chromium, cut off from the network.
type tab struct {
	*testing.T
	ctx context.Context
}

func startChromium(t *testing.T) context.Context {
	executable := os.Getenv("ECA_CHROMIUM")
	if executable == "" {
		t.Skip("set ECA_CHROMIUM to the path of Chromium or Chrome; with -artifacts the screenshots are kept")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(executable), chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND"))
	ctx, cancel := chromedp.NewExecAllocator(context.Background(), options...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	tab{t, ctx}.do(chromedp.EmulateViewport(1000, 800))
	return ctx
}

func (b tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	if err := chromedp.Do(b.ctx, steps...); err != nil {
		b.Fatal(err)
	}
}

func get[T any](b tab, action chromedp.Action[T]) T {
	b.Helper()
	value, err := chromedp.Run(b.ctx, action)
	if err != nil {
		b.Fatal(err)
	}
	return value
}

func (b tab) open(path string) {
	b.do(chromedp.Navigate((&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}).String()))
}

func (b tab) show(p *Page) {
	path := filepath.Join(b.TempDir(), "page.html")
	if err := os.WriteFile(path, []byte(render(b, p)), 0o666); err != nil {
		b.Fatal(err)
	}
	b.open(path)
}

func (b tab) keep(name string, screenshot chromedp.Action[[]byte]) {
	if err := os.WriteFile(filepath.Join(b.ArtifactDir(), name), get(b, screenshot), 0o666); err != nil {
		b.Fatal(err)
	}
}

// point moves the mouse to a cell of the nth figure, and returns what appears.
func (b tab) point(figure, column, row int) string {
	place := get(b, chromedp.Evaluate[[2]float64](fmt.Sprintf(`(() => {
		const figure = document.querySelectorAll("figure")[%d];
		figure.scrollIntoView();
		const { Box, Columns, Rows, Grid } = JSON.parse(figure.querySelector("script").textContent);
		const x = Box.X + Box.Width * %d.5 / Columns.length, y = Box.Y + Box.Height * %d.5 / (Grid ? Rows.length : 1);
		const at = new DOMPoint(x, y).matrixTransform(figure.querySelector("svg").getScreenCTM());
		return new Promise((done) => requestAnimationFrame(() => done([at.x, at.y])));
	})()`, figure, column, row), chromedp.EvalAwaitPromise))
	b.do(chromedp.MouseEvent(input.DispatchMouseEventTypeMouseMoved, place[0], place[1]))
	return get(b, chromedp.Poll[string](`!tip.hidden && tip.textContent`, chromedp.WithPollingTimeout(time.Minute)))
}

// illegible lists the labels that leave their figure or run into another.
const illegible = `[...document.querySelectorAll("svg")].flatMap((svg) => {
	const frame = svg.getBoundingClientRect(), slack = 2;
	const labels = [...svg.querySelectorAll("text")].map((text) => [text.textContent, text.getBoundingClientRect()]);
	const meet = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 0 &&
		Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > slack;
	return labels.filter(([, a], i) => a.left < frame.left - slack || a.right > frame.right + slack ||
		a.bottom > frame.bottom + slack || labels.slice(0, i).some(([, b]) => meet(a, b))).map(([text]) => text);
})`

func TestInChromium(t *testing.T) {
	ctx := startChromium(t)
	small := shape{units: 6, buses: 8, periods: 24, stores: 2}
	for name, page := range map[string]*Page{
		"small":      small.page(),
		"large":      shape{units: 1000, buses: 3000, periods: 48, stores: 30}.page(),
		"snapshot":   shape{units: 300, buses: 2000, periods: 1}.page(),
		"markup":     shape{units: 6, buses: 8, periods: 24, stores: 2, name: markup}.page(),
		"comparison": comparisonPage(""),
		"simulation": simulationPage(40, ""),
		"year":       yearPage(366, ""),
		"study":      studyPage(""),
	} {
		t.Run(name, func(t *testing.T) {
			b := tab{t, ctx}
			b.show(page)
			b.keep("page.png", chromedp.FullScreenshot(100))
			if labels := get(b, chromedp.Evaluate[[]string](illegible)); len(labels) > 0 {
				t.Errorf("labels that cannot be read: %q", labels)
			}
			if shown := b.point(0, 0, 0); name == "markup" && !strings.Contains(shown, "<img src=x") {
				t.Errorf("the name is not shown as text: %q", shown)
			}
			if !get(b, chromedp.Evaluate[bool](`document.images.length == 0 && document.title != "run"`)) {
				t.Error("a name became markup")
			}
		})
	}

	t.Run("hover", func(t *testing.T) {
		b := tab{t, ctx}
		b.show(small.page())
		_, result := small.invent()
		want := fmt.Sprintf("Hour 17GenCo4%.6g MW", result.Scenarios[0].Units[3].Power[16])
		if got := b.point(1, 16, 3); got != want {
			t.Errorf("the commitment chart shows %q, want %q", got, want)
		}
		b.show(small.page())
		b.point(0, 16, 0)
		b.keep("hover.png", chromedp.CaptureScreenshot())
	})

	t.Run("save", func(t *testing.T) {
		b, folder := tab{t, ctx}, t.TempDir()
		b.show(small.page())
		allow := browser.SetDownloadBehaviorParams{Behavior: browser.SetDownloadBehaviorBehaviorAllow, DownloadPath: folder}
		if _, err := chromedp.CallBrowser(ctx, browser.SetDownloadBehavior, allow); err != nil {
			t.Fatal(err)
		}
		b.do(chromedp.Click(chromedp.CSS("#section-1 button")))
		saved := filepath.Join(folder, "commitment-and-output.svg")
		for deadline := time.Now().Add(time.Minute); ; time.Sleep(100 * time.Millisecond) {
			if _, err := os.Stat(saved); err == nil {
				break
			} else if time.Now().After(deadline) {
				t.Fatal(err)
			}
		}
		b.open(saved)
		if text := get(b, chromedp.Evaluate[string](`document.querySelector("svg:root").textContent`)); !strings.Contains(text, "GenCo6") {
			t.Errorf("the saved figure reads %q", text)
		}
	})
}
