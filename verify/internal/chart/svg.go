package chart

import (
	"fmt"
	"html"
	"strings"

	"gonum.org/v1/plot/vg/vgsvg"
)

// portable mends two things that vgsvg has no option for. It names one font on every
// piece of text, with no fallback, and it labels its PNG images as JPEG.
var portable = strings.NewReplacer(
	"font-family:Liberation Sans;font-variant:normal;font-weight:normal;font-style:normal;", "",
	`xlink:href="data:image/jpg;`, `href="data:image/png;`,
)

// inline turns vgsvg's document into an element that has a title for screen readers.
// Arial and Helvetica have the widths of Liberation Sans, by which the text was measured.
func inline(c *vgsvg.Canvas, title string) string {
	var document strings.Builder
	_, _ = c.WriteTo(&document) // a Builder cannot fail
	_, body, _ := strings.Cut(document.String(), "<g ")
	width, height := c.Size()
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" role="img" width="%.1[1]fpt" height="%.1[2]fpt" viewBox="0 0 %.1[1]f %.1[2]f" `+
		`stroke-linejoin="round" font-family="Liberation Sans,Arial,Helvetica,sans-serif"><title>%[3]s</title><g %[4]s`,
		width, height, html.EscapeString(title), portable.Replace(body))
}
