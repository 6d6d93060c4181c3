package report

import (
	"bytes"
	"embed"
	"html/template"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/tdie/tdie/verify/internal/chart"
	"github.com/tdie/tdie/verify/internal/plain"
	"github.com/tdie/tdie/verify/result"
)

//go:embed page
var pageFiles embed.FS

// pageTemplate returns the page's template. Its prose function sets j_l and
// q^{N+1} as mathematics only if formulas is set, so users' names stay as typed.
func pageTemplate(formulas bool) (*template.Template, error) {
	return template.New("").Funcs(template.FuncMap{
		"prose":   func(s string) template.HTML { return typeset(plain.Line(s), formulas) },
		"formula": func(s string) template.HTML { return typeset(plain.Lines(s), true) },
		"line":    plain.Line, "lines": plain.Lines, "clip": plain.Clip, "known": known, "tone": tone,
		"duration": duration, "numeric": numeric, "unbroken": unbroken,
	}).ParseFS(pageFiles, "page/*")
}

func typeset(s string, formulas bool) template.HTML {
	var b strings.Builder
	for _, span := range plain.Spans(s, formulas) {
		text := template.HTMLEscapeString(span.Text)
		if tag := map[plain.Level]string{plain.Superscript: "sup", plain.Subscript: "sub"}[span.Level]; tag != "" {
			text = "<" + tag + ">" + text + "</" + tag + ">"
		}
		b.WriteString(text)
	}
	return template.HTML(b.String())
}

const (
	pageLimit = 3_000_000 // bytes
	// firstFindings is how many findings leave room on the first screen for the provenance.
	firstFindings = 5
	// leastDetail is the least budget of points that a figure is given.
	leastDetail = 500
)

// page is a run as the template wants it.
type page struct {
	*result.Run
	Verdict            result.Verdict
	Meaning, Tally     string
	Revision           string
	Facts              []fact
	First, Rest        []finding
	Sections           []section
	Trends, Conclusion string
	Deciding           result.Table
	Changes            result.Table
	ChangeFigures      []pageFigure
	AboutPaper         bool
}

type section struct {
	result.Check
	Headline headline
	Cases    []pageCase
	Tables   []result.Table
	Figures  []pageFigure
}

type pageCase struct {
	result.Case
	Trouble, Blessing string
	Rows              []row
}

type pageFigure struct {
	Number         int
	Title, Caption string
	SVG            template.HTML
}

// writeHTML writes the page, with less detail in its figures if it would
// otherwise exceed its limit.
func writeHTML(w io.Writer, run *result.Run) error {
	allBuiltIn := !slices.ContainsFunc(run.Checks, func(c result.Check) bool { return !c.BuiltIn })
	t, err := pageTemplate(allBuiltIn)
	if err != nil {
		return err
	}
	return writeWithin(w, t.Lookup("report.html"), func(budget int) page { return newPage(run, chart.Options{Formulas: allBuiltIn, Budget: budget}) })
}

// writeWithin halves the points of each figure until the page is within its limit.
func writeWithin[Page any](w io.Writer, t *template.Template, page func(budget int) Page) error {
	var out bytes.Buffer
	for budget := chart.FullDetail; ; budget /= 2 {
		out.Reset()
		if err := t.Execute(&out, page(budget)); err != nil {
			return err
		}
		if out.Len() < pageLimit || budget < leastDetail {
			_, err := out.WriteTo(w)
			return err
		}
	}
}

func newPage(run *result.Run, drawing chart.Options) page {
	p := page{
		Run: run, Verdict: runVerdict(run), Meaning: meanings[runVerdict(run)], Facts: provenance(run),
		Tally: count(len(run.Checks), "check") + ", " + tally(run.Checks...), Revision: revision(run.Provenance),
		AboutPaper: slices.ContainsFunc(run.Checks, builtIn),
	}
	all := findings(run)
	first := min(len(all), firstFindings)
	p.First, p.Rest = all[:first], all[first:]
	draw := numberedFigures(drawing)
	if c := run.Comparison; c != nil {
		p.Trends, p.Changes, p.ChangeFigures = trends(c), numbered(changeTable(changed(c))), draw(comparisonFigures(c))
		p.Conclusion, p.Deciding = conclusion(c), changeTable(mostDecisive(c))
	}
	for _, c := range run.Checks {
		s := section{Check: c, Headline: headlineOf(c), Tables: tables(c), Figures: draw(figures(c))}
		for _, k := range c.Cases {
			one := pageCase{Case: k, Blessing: blessing(k)}
			_, one.Trouble = caseTrouble(k)
			for _, m := range k.Measurements {
				one.Rows = append(one.Rows, newRow(m))
			}
			s.Cases = append(s.Cases, one)
		}
		p.Sections = append(p.Sections, s)
	}
	return p
}

// numberedFigures returns a function that draws figures, numbered through all its calls.
func numberedFigures(drawing chart.Options) func([]result.Figure) []pageFigure {
	drawn := 0
	return func(figures []result.Figure) (out []pageFigure) {
		for _, f := range figures {
			drawn++
			svg := chart.SVG(f, drawing) // which escapes all text
			out = append(out, pageFigure{Number: drawn, Title: strings.TrimSuffix(f.Title, "."), Caption: f.Caption, SVG: template.HTML(svg)})
		}
		return out
	}
}

func builtIn(c result.Check) bool { return c.BuiltIn }

// numbered gives a table a first column of row numbers.
func numbered(t result.Table) result.Table {
	t.Header = slices.Insert(t.Header, 0, "Row")
	for i := range t.Rows {
		t.Rows[i] = slices.Insert(t.Rows[i], 0, strconv.Itoa(i+1))
	}
	return t
}
