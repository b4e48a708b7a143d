package browsertest

import (
	"encoding/json"
	"fmt"
	"net/url"
	"slices"
	"strings"
)

// The widths of window, in pixels, at which pages are tried.
const (
	Desktop = 1280
	Phone   = 360
)

// View is what the browser made of a page.
type View struct {
	// Text is what a reader sees, the figures' labels included.
	Text string
	// Figures counts the figures that show a drawing of some size.
	Figures int
	// Tips holds what the pointer finds at the centre of each vertex of the first
	// figure, up to 20.
	Tips []string
	// Faults lists console messages, requests for anything but the page,
	// scripts, sideways scrolling, and labels that are clipped or overlap.
	Faults []string
}

// inspect runs in the page, and gives a View.
const inspect = `(() => {
	const faults = [];
	if (document.scripts.length) faults.push("the page has a script");
	const root = document.documentElement;
	if (root.scrollWidth > root.clientWidth) faults.push("the page scrolls sideways");
	const drawings = [...document.querySelectorAll("figure svg")];
	for (const svg of drawings) {
		const frame = svg.getBoundingClientRect();
		const labels = [...svg.querySelectorAll("text")].map(t => [t.textContent, t.getBoundingClientRect()]);
		labels.forEach(([text, a], i) => {
			if (a.left < frame.left || a.right > frame.right || a.top < frame.top || a.bottom > frame.bottom)
				faults.push("clipped label " + text);
			// A label's box is taller than its letters, by about a fifth at each end.
			for (const [other, b] of labels.slice(0, i))
				if (Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 &&
					Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 0.4 * Math.min(a.height, b.height))
					faults.push("label " + text + " overlaps " + other);
		});
	}
	const shown = drawings.filter(svg => svg.getBoundingClientRect().height > 100 && svg.querySelectorAll("path").length > 1);
	const tips = [...drawings[0]?.querySelectorAll(".tips circle") ?? []].slice(0, 20).map(disc => {
		disc.scrollIntoView({block: "center"});
		const box = disc.getBoundingClientRect();
		return document.elementFromPoint(box.x + box.width / 2, box.y + box.height / 2)?.querySelector(":scope > title")?.textContent;
	});
	return {Text: document.body.innerText, Tips: tips, Figures: shown.length, Faults: faults};
})()`

// Open loads the HTML file at an absolute path, in a window of the given width.
func (b *Browser) Open(path string, width int) View {
	b.tb.Helper()
	address := (&url.URL{Scheme: "file", Path: path}).String()
	b.call("Emulation.setDeviceMetricsOverride", fmt.Sprintf(`{"width": %d, "height": 900, "deviceScaleFactor": 1, "mobile": false}`, width))
	b.events = nil
	b.call("Page.navigate", fmt.Sprintf(`{"url": %q}`, address))
	for !slices.ContainsFunc(b.events, func(m message) bool { return m.Method == "Page.loadEventFired" }) {
		b.receive()
	}
	var reply struct{ Result struct{ Value View } }
	b.check(json.Unmarshal(b.call("Runtime.evaluate", fmt.Sprintf(`{"returnByValue": true, "expression": %q}`, inspect)), &reply))
	view := reply.Result.Value
	for _, event := range b.events {
		switch event.Method {
		case "Log.entryAdded", "Runtime.consoleAPICalled", "Runtime.exceptionThrown":
			view.Faults = append(view.Faults, "console: "+string(event.Params))
		case "Network.requestWillBeSent":
			var params struct{ Request struct{ URL string } }
			b.check(json.Unmarshal(event.Params, &params))
			if target := params.Request.URL; target != address && !strings.HasPrefix(target, "data:") {
				view.Faults = append(view.Faults, "request for "+target)
			}
		}
	}
	return view
}

// Check fails the test unless the page has no fault at either width, and shows
// that many figures and each of the texts.
func (b *Browser) Check(path string, figures int, texts ...string) {
	b.tb.Helper()
	for _, width := range []int{Desktop, Phone} {
		view := b.Open(path, width)
		if view.Figures != figures {
			view.Faults = append(view.Faults, fmt.Sprintf("%d figures, want %d", view.Figures, figures))
		}
		for _, text := range texts {
			if !strings.Contains(view.Text, text) {
				view.Faults = append(view.Faults, "no text "+text)
			}
		}
		if len(view.Faults) > 0 {
			b.tb.Errorf("%s at %d pixels: %s", path, width, strings.Join(view.Faults, "; "))
		}
	}
}
