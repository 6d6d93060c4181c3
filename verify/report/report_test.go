package report

import (
	"encoding/xml"
	"errors"
	"fmt"
	"html"
	"io"
	"math"
	"regexp"
	"strings"
	"testing"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	"github.com/tdie/tdie/verify/result"
)

func TestReport(t *testing.T) {
	RegisterFailHandler(Fail)
	RunSpecs(t, "report")
}

// limited returns a measurement that must be at most 1.
func limited(name string, value result.Number) result.Measurement {
	return result.Measurement{Name: name, Value: value, Limit: &result.Limit{Relation: result.AtMost, Bound: 1, Reason: "theory"}}
}

func pinned(name string, value, golden, deviation result.Number) result.Measurement {
	return result.Measurement{Name: name, Value: value, Pin: &result.Tolerance{Relative: 1e-6}, Golden: &golden, Deviation: &deviation}
}

func runOf(cases ...result.Case) *result.Run {
	run := &result.Run{Tier: "quick", Checks: []result.Check{{ID: "sphere", BuiltIn: true, Command: "tdie certify --tier quick --only sphere", Cases: cases}}}
	run.Judge()
	return run
}

func measuring(ms ...result.Measurement) result.Case {
	return result.Case{Name: "small", Measurements: ms}
}

// saying returns a failed run with the given text wherever users' text can be.
func saying(s string) *result.Run {
	m := limited(s, 2)
	m.Unit, m.Detail, m.Limit.Reason = s, s, s
	axis := result.Axis{Label: s}
	p := result.Provenance{Version: s, Commit: s, Uncommitted: []string{s}, Date: s, GoVersion: s, Platform: s, Processor: s, Kernel: s}
	run := &result.Run{
		Tier: s, Only: []string{s}, Goldens: s, Provenance: p, Problems: []string{s},
		Checks: []result.Check{{ID: s, Title: s, Claim: s, Formula: s, Command: s, Cases: []result.Case{{
			Name: s, Description: s, Error: s, Notes: []string{s}, Measurements: []result.Measurement{m},
			Tables: []result.Table{{Title: s, Header: []string{s}, Rows: [][]string{{s, s}, {}}}},
			Figures: []result.Figure{
				{ID: "a", Title: s, Caption: s, X: axis, Y: axis, Curves: []result.Curve{result.Thin(nil, []float64{1, 2}, 4).Named(s, "")}},
				{ID: "b", X: axis, Y: axis, Cells: []result.Cell{{Panel: s, Row: s, Column: s, Text: s}}},
			},
		}}}},
		Comparison: &result.Comparison{Base: p, Alerts: []string{s}, Changes: []result.Change{
			{Check: s, Case: s, Measurement: s, Unit: s, Before: 1, After: 2, Trend: result.Worse, Detail: s},
		}},
	}
	run.Judge()
	return run
}

func written(format func(io.Writer, *result.Run) error, run *result.Run) string {
	GinkgoHelper()
	var b strings.Builder
	Expect(format(&b, run)).To(Succeed())
	return b.String()
}

func parsedJUnit(run *result.Run) (file junitFile) {
	GinkgoHelper()
	Expect(xml.Unmarshal([]byte(written(writeJUnit, run)), &file)).To(Succeed())
	return file
}

var _ = DescribeTable("headroom", func(value float64, relation result.Relation, bound float64, unit, want string) {
	Expect(headroom(result.Number(value), result.Limit{Relation: relation, Bound: result.Number(bound)}, unit)).To(Equal(want))
},
	EntryDescription("%v %s %v %s is %s"),
	Entry(nil, 0.02, result.AtMost, 0.1, "", "5×"),
	Entry(nil, 0.9981, result.Below, 1.0, "", "+0.19%"),
	Entry(nil, 0.15, result.AtMost, 0.1, "", "-50%"),
	Entry(nil, 3.0, result.AtMost, 0.1, "", "30× over"),
	Entry(nil, 2.2, result.AtLeast, 2.0, "", "+10%"),
	Entry(nil, 0.5, result.Above, 2.0, "", "4× under"),
	Entry(nil, -1.8e-4, result.Below, 0.0, "", "+1.8e-4"),
	Entry(nil, 0.03, result.Below, 0.0, "", "-0.03"),
	Entry(nil, 0.0, result.AtMost, 1e-9, "", "+1e-9"),
	Entry(nil, 3e-7, result.AtLeast, -1e-6, "", "+1.3e-6"),
	Entry(nil, -1e-8, result.AtLeast, -1e-6, "", "100×"),
	Entry(nil, -1e-3, result.AtLeast, -1e-6, "", "1000× under"),
	Entry(nil, -3.0, result.AtMost, -2.0, "", "+50%"),
	Entry(nil, -96.0, result.AtMost, -80.0, "dB", "+16"),
	Entry(nil, 0.0, result.Below, 0.0, "", "at limit"),
	Entry(nil, 82.0, result.Equal, 82.0, "", "exact"),
	Entry(nil, 80.0, result.Equal, 82.0, "", "off by -2"),
	Entry(nil, math.NaN(), result.AtMost, 1.0, "", "none"),
	Entry(nil, math.Inf(1), result.AtLeast, 1.0, "", "none"),
)

var _ = Describe("a row", func() {
	It("shows enough digits to tell a value from its limit, and from a golden that it left", func() {
		Expect(newRow(limited("x", 1.0000002)).Measured).To(Equal("1.0000002"))
		m := pinned("x", 0.1234568, 0.1234561, 5.7)
		m.Judge()
		r := newRow(m)
		Expect([]string{r.Measured, r.Golden, r.Used}).To(Equal([]string{"0.123457", "golden 0.123456", "5.7× tol."}))
	})
})

var _ = Describe("terminal text", func() {
	// columns is independent of the library that lays the tables out.
	columns := func(line string) int { return len([]rune(line)) + strings.Count(line, "語") }

	DescribeTable("fits 100 columns, with straight rules and no control characters", func(s string) {
		run := saying(s)
		run.Checks[0].Cases[0].Tables = append(run.Checks[0].Cases[0].Tables,
			result.Table{Rows: [][]string{strings.Split(strings.Repeat(s+"\x00", 20), "\x00")}})
		text, rule := written(Text, run), 0
		Expect(text).NotTo(MatchRegexp(`[\x00-\x09\x0b-\x1f\x{202e}]`))
		for line := range strings.SplitSeq(text, "\n") {
			Expect(columns(line)).To(BeNumerically("<=", 100), line)
			if strings.HasPrefix(line, "┌") {
				rule = columns(line)
			} else if strings.HasPrefix(line, "│") {
				Expect(columns(line)).To(Equal(rule), line)
			}
		}
	},
		Entry("a long word", strings.Repeat("x", 150)),
		Entry("wide characters", strings.Repeat("語", 70)),
		Entry("escapes", "\x1b[31m a\r\nb\t\u202e"),
		Entry("an indent", strings.Repeat(" ", 120)+"x"),
		Entry("nothing", ""),
	)

	It("loses no column of a table that is too wide", func() {
		var row []string
		for j := range 30 {
			row = append(row, fmt.Sprintf("1.2345e-%02d", j))
		}
		var b strings.Builder
		Expect(Table(&b, result.Table{Rows: [][]string{row}})).To(Succeed())
		for _, cell := range row {
			Expect(b.String()).To(ContainSubstring(cell))
		}
	})

	It("marks controls, shows the tolerance used, and ends with the verdict", func() {
		control := limited("wrong sign", 0)
		control.Control = true
		text := written(Text, runOf(measuring(control, pinned("rate", 2, 2, 0.25), limited("error", 3))))
		Expect(text).To(ContainSubstring("[control] wrong sign"))
		Expect(text).To(MatchRegexp(`golden 2 │ +25% of tol\. │ pass`))
		Expect(text).To(HaveSuffix("\nFAILED: 1 check, 2 of 3 measurements passed, 1 failed\n"))
	})

	It("is coloured only where that is wanted, and keeps its layout", func() {
		GinkgoT().Setenv("TERM", "xterm")
		GinkgoT().Setenv("WT_SESSION", "1")
		GinkgoT().Setenv("NO_COLOR", "")
		Expect(colorWanted()).To(BeTrue())
		GinkgoT().Setenv("NO_COLOR", "1")
		Expect(colorWanted()).To(BeFalse())

		run := runOf(measuring(limited("error", 3)))
		var colored, bare strings.Builder
		(&terminal{w: &colored, color: true}).check(run.Checks[0])
		newTerminal(&bare).check(run.Checks[0])
		Expect(colored.String()).To(ContainSubstring("\x1b[1;31mFAIL"))
		Expect(regexp.MustCompile("\x1b.*?m").ReplaceAllString(colored.String(), "")).To(Equal(bare.String()))
	})

	It("says once that a case has no golden, and still names a broken limit", func() {
		unpinned := func(m result.Measurement) result.Measurement {
			m.Pin, m.Detail = &result.Tolerance{}, "no golden: sphere.json is missing"
			return m
		}
		run := runOf(measuring(unpinned(limited("first", 0)), unpinned(limited("second", 0)), limited("broken", 3)))
		var text strings.Builder
		newTerminal(&text).check(run.Checks[0])
		Expect(strings.Count(text.String(), "no golden")).To(Equal(1))
		Expect(findings(run)).To(HaveExactElements(HaveField("Verdict", result.Fail), HaveField("Verdict", result.Missing)))

		run.Checks[0].Cases[0].Measurements[2].Golden = new(result.Number(3))
		Expect(findings(run)).To(HaveLen(3), "a golden that lacks some measurements names each")
	})

	It("returns the writer's error", func() {
		r, w := io.Pipe()
		closed := errors.New("closed")
		r.CloseWithError(closed)
		Expect(Text(w, runOf())).To(MatchError(closed))
	})
})

var _ = Describe("users' text", func() {
	const hostile = "=1+1 <script>alert(1)</script> | `x` a_b\n# [y](z) ]]> \x00"
	const shown = "=1+1 <script>alert(1)</script> | `x` a_b # [y](z) ]]> \\x00"

	It("stays text in the page and its figures", func() {
		page := written(writeHTML, saying(hostile))
		Expect(page).NotTo(MatchRegexp(`<script|\x00`))
		Expect(html.UnescapeString(page)).To(ContainSubstring("<title>" + shown + "</title>"))
		Expect(html.UnescapeString(page)).To(ContainSubstring(`<p class="claim">` + shown + "</p>"))
	})

	It("stays text in Markdown", func() {
		text := regexp.MustCompile("(?m)^```\n.*\n```$").ReplaceAllString(written(writeMarkdown, saying(hostile)), "")
		text = regexp.MustCompile(`<summary>[^<]*</summary>`).ReplaceAllString(text, "")
		Expect(text).NotTo(MatchRegexp("(?m)<script|[^\\\\]`|[^\\\\]\\[|^=|^# |\\| =|gt; \\| \\\\`"))
		Expect(text).To(ContainSubstring("\\=1+1 &lt;script&gt;alert(1)&lt;/script&gt; \\| \\`x\\`"))
		Expect(markdownCode("```")).To(HavePrefix("````\n"))
	})

	It("stays text in JUnit", func() {
		Expect(parsedJUnit(saying(hostile)).Suites[0].Cases[1].Name).To(Equal(shown + " / " + shown))
	})
})

var _ = Describe("JUnit", func() {
	It("counts a failure and a drift as failures, and whatever is missing as an error", func() {
		unblessed := result.Measurement{Name: "new", Value: 1, Pin: &result.Tolerance{}}
		run := runOf(measuring(limited("good", 0), limited("bad", 2), pinned("moved", 1, 2, 9), unblessed),
			result.Case{Name: "large", Skipped: true, Error: "not run"})
		run.Problems = []string{"shard 2/2 is missing"}
		file := parsedJUnit(run)
		Expect(file.Suites[0].junitCounts).To(Equal(junitCounts{Name: "sphere", Tests: 5, Failures: 2, Errors: 2, Time: "0.000"}))
		Expect(file.Suites[1].Cases[0].Error.Message).To(Equal("shard 2/2 is missing"))
		Expect([]int{file.Tests, file.Failures, file.Errors}).To(Equal([]int{7, 3, 3}))
	})

	It("passes a certified run, and not one without verdicts or checks", func() {
		Expect(parsedJUnit(runOf(measuring(limited("good", 0)))).junitCounts).To(And(HaveField("Failures", 0), HaveField("Errors", 0)))
		Expect(parsedJUnit(&result.Run{}).Errors).To(Equal(1))
		unjudged := &result.Run{Checks: []result.Check{{Cases: []result.Case{measuring(limited("good", 0))}}}}
		Expect(parsedJUnit(unjudged).Suites[0].Errors).To(Equal(1))
	})
})

var _ = Describe("Markdown", func() {
	It("aligns numbers to the right, and neither pads nor rewrites a cell", func() {
		table := result.Table{Header: []string{"Body", "RCS (dBsm)"}, Rows: [][]string{{"a long | name", "4.97"}}}
		Expect(new(markdown).table(table)).To(Equal("| Body | RCS (dBsm) |\n|:--|--:|\n| a long \\| name | 4.97 |\n\n"))
	})

	It("puts failures first, and fits a comment however much failed", func() {
		run := saying(strings.Repeat("<|>", 400))
		for range 300 {
			run.Checks = append(run.Checks, run.Checks[0])
			run.Problems = append(run.Problems, run.Problems[0])
			run.Comparison.Alerts = append(run.Comparison.Alerts, run.Problems[0])
			run.Comparison.Changes = append(run.Comparison.Changes, run.Comparison.Changes[0])
		}
		text := written(writeMarkdown, run)
		Expect(len(text)).To(BeNumerically("<", 65_536))
		Expect(text).To(MatchRegexp(`^## tdie: FAILED\n\n.*\n\n- \*\*FAIL\*\*`))
		Expect(text).To(ContainSubstring("more, in report.html"))
	})
})

var _ = Describe("the page", func() {
	It("leads with the verdict, the failures before the drifts, and the provenance", func() {
		run := runOf(measuring(pinned("moved", 1, 2, 9), limited("bad", 2)))
		run.Provenance = result.Provenance{Commit: "abc123", Uncommitted: []string{"rule.go"}, Kernel: "avx2"}
		header, _, _ := strings.Cut(written(writeHTML, run), "</header>")
		Expect(header).To(MatchRegexp(`(?s)<strong>failed<.*small / bad.*small / moved.*abc123.*rule\.go.*quick.*avx2`))
	})

	It("speaks of the paper for our checks, and not for users' cases", func() {
		run := runOf(measuring(limited("good", 0)))
		Expect(written(writeHTML, run)).To(And(ContainSubstring(`id="errata"`), ContainSubstring(`id="differences"`)))
		run.Checks[0].BuiltIn = false
		Expect(written(writeHTML, run)).NotTo(ContainSubstring("paper"))
	})

	It("stays under 3 MB with 40 crowded figures and 350 measurements, and loads nothing", func() {
		var k result.Case
		noise := make([]float64, 2000)
		for i := range noise {
			noise[i] = math.Sin(float64(i * i))
		}
		for i := range 40 {
			f := result.Figure{ID: fmt.Sprint(i)}
			for j := range 6 {
				f.Curves = append(f.Curves, result.Thin(nil, noise, len(noise)).Named(fmt.Sprint(j), ""))
			}
			k.Figures = append(k.Figures, f)
		}
		for i := range 350 {
			k.Measurements = append(k.Measurements, limited(fmt.Sprint(i), 0.5))
		}
		page := written(writeHTML, runOf(k))
		Expect(len(page)).To(BeNumerically("<", 3_000_000))
		Expect(strings.Count(page, "<svg")).To(Equal(40))
		Expect(regexp.MustCompile(`(src|href)="[^#d]|url\(|@import`).FindString(page)).To(BeEmpty())
	})

	It("joins the figures of several cases, draws a shared curve once, and tells namesakes apart", func() {
		with := func(name string, y float64) result.Case {
			return result.Case{Name: name, Figures: []result.Figure{{ID: "error", Curves: []result.Curve{
				result.Thin(nil, []float64{1}, 4).Named("Limit", result.Guide), result.Thin(nil, []float64{y}, 4).Named("Error", ""),
			}}}}
		}
		run := runOf(with("coarse", 0.5), with("fine", 0.1))
		joined := figures(run.Checks[0])
		Expect(joined).To(HaveLen(1))
		Expect(joined[0].Curves).To(HaveExactElements(HaveField("Name", "Limit"), HaveField("Name", "Error, coarse"), HaveField("Name", "Error, fine")))
		Expect(run.Checks[0].Cases[0].Figures[0].Curves[1].Name).To(Equal("Error"))
	})

	It("draws before against after from a comparison", func() {
		drawn := comparisonFigures(&result.Comparison{Changes: []result.Change{
			{Before: 2, After: 1, Trend: result.Better}, {Before: -4, After: -5, Trend: result.Worse}, {Before: 7, After: 7, Trend: result.Same},
		}})
		worse := func(x, y result.Number) result.Curve {
			return result.Curve{Name: "worse", Style: result.Points, X: []result.Number{x}, Y: []result.Number{y}}
		}
		Expect(drawn[0].Curves).To(ContainElement(worse(4, 5)))
		Expect(drawn[1].Curves).To(ContainElement(worse(1, 0.25)))
	})
})
