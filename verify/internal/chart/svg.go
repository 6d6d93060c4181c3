package chart

import (
	"fmt"
	"html"
	"math"
	"regexp"
	"strconv"
	"strings"

	"gonum.org/v1/plot/vg/vgsvg"
)

// vgsvg escapes all text, and has no way to anchor it or to raise a part of it. These
// control characters, which plain.Line removes from any text, carry that markup through.
const (
	openTag, closeTag, quote = "\x01", "\x02", "\x03"
	anchorMiddle, anchorEnd  = "\x04", "\x05" // at the start of a line
)

var mend = strings.NewReplacer(
	openTag, "<", closeTag, ">", quote, `"`,
	">"+anchorMiddle, ` text-anchor="middle">`, ">"+anchorEnd, ` text-anchor="end">`,
	// vgsvg names one font on every piece of text, with no fallback, and calls its PNG images JPEG.
	"\n\t"+`style="font-family:Liberation Sans;font-variant:normal;font-weight:normal;font-style:normal;`, ` style="`,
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
		width, height, html.EscapeString(title), joinPaths(mend.Replace(body)))
}

var pathElement = regexp.MustCompile(`^<path d="([^"]*)" style="([^"]*)"`)

// joinPaths makes one element of consecutive strokes of one pen, and of a fill and
// its outline. vgsvg writes an element, on a line of its own, for every marker.
func joinPaths(body string) string {
	var out strings.Builder
	var data, style string
	flush := func() {
		if data != "" {
			fmt.Fprintf(&out, `<path style="%s" d="%s"/>`, style, relative(data))
		}
		data, style = "", ""
	}
	for line := range strings.SplitSeq(body, "\n") {
		m := pathElement.FindStringSubmatch(line)
		if m == nil {
			flush()
			out.WriteString(line)
			continue
		}
		switch pen, stroked := strings.CutPrefix(m[2], "fill:none"); {
		case stroked && m[2] == style:
			data += m[1]
		case stroked && m[1] == data && !strings.Contains(style, "stroke"):
			style += pen
		default:
			flush()
			data, style = m[1], m[2]
		}
	}
	return out.String()
}

var pathCommand = regexp.MustCompile(`[MLAZ][^MLAZ]*`)

// relative rewrites a path of lines and arcs as steps, to a tenth of a point. That
// about halves it.
func relative(data string) string {
	var out []byte
	var at, start [2]int
	var last byte
	for _, command := range pathCommand.FindAllString(data, -1) {
		name := command[0] - 'A' + 'a'
		if name == 'z' {
			out, at, last = append(out, name), start, name
			continue
		}
		split := max(1, strings.LastIndexByte(command, ' ')+1) // after an arc's radii and flags
		x, y, _ := strings.Cut(command[split:], ",")
		to := [2]int{tenths(x), tenths(y)}
		switch {
		case name == 'l' && to == at:
			continue
		case name == 'l' && (last == 'l' || last == 'm'): // the letter is implied
			out = append(out, ' ')
		default:
			out = append(append(out, name), command[1:split]...)
		}
		out = fmt.Appendf(out, "%g %g", float64(to[0]-at[0])/10, float64(to[1]-at[1])/10)
		if at, last = to, name; name == 'm' {
			start = to
		}
	}
	return terse.Replace(string(out))
}

// terse drops the spaces and leading zeros that a path can do without.
var terse = strings.NewReplacer(" -0.", "-.", " -", "-", " 0.", " .")

func tenths(number string) int {
	x, _ := strconv.ParseFloat(number, 64) // vgsvg wrote it
	return int(math.Round(10 * x))
}
