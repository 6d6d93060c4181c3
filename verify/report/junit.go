package report

import (
	"encoding/xml"
	"fmt"
	"io"
	"strings"

	"github.com/tdie/tdie/verify/internal/plain"
	"github.com/tdie/tdie/verify/result"
)

type junitCounts struct {
	Name     string `xml:"name,attr"`
	Tests    int    `xml:"tests,attr"`
	Failures int    `xml:"failures,attr"`
	Errors   int    `xml:"errors,attr"`
	Time     string `xml:"time,attr"`
}

type junitFile struct {
	XMLName xml.Name `xml:"testsuites"`
	junitCounts
	Suites []junitSuite `xml:"testsuite"`
}

type junitSuite struct {
	junitCounts
	Skipped    int             `xml:"skipped,attr"` // always 0: CI systems show a skip as a pass
	Properties []junitProperty `xml:"properties>property"`
	Cases      []junitCase     `xml:"testcase"`
}

type junitProperty struct {
	Name  string `xml:"name,attr"`
	Value string `xml:"value,attr"`
}

type junitCase struct {
	Class   string        `xml:"classname,attr"`
	Name    string        `xml:"name,attr"`
	Time    string        `xml:"time,attr"`
	Failure *junitTrouble `xml:"failure"`
	Error   *junitTrouble `xml:"error"`
	Output  string        `xml:"system-out,omitempty"`
}

type junitTrouble struct {
	Type    result.Verdict `xml:"type,attr"`
	Message string         `xml:"message,attr"`
	Text    string         `xml:",chardata"`
}

// writeJUnit writes a suite for each check and a test for each measurement.
// What failed or drifted is a failure, and what is missing is an error. A last
// suite holds the run's problems and its verdict.
func writeJUnit(w io.Writer, run *result.Run) error {
	file := junitFile{junitCounts: junitCounts{Name: "tdie", Time: junitTime(run.Seconds)}}
	for _, c := range run.Checks {
		file.Suites = append(file.Suites, checkSuite(c))
	}
	file.Suites = append(file.Suites, runSuite(run))
	for _, s := range file.Suites {
		file.Tests += s.Tests
		file.Failures += s.Failures
		file.Errors += s.Errors
	}
	data, err := xml.MarshalIndent(file, "", "  ")
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(w, "%s%s\n", xml.Header, data)
	return err
}

func checkSuite(c result.Check) junitSuite {
	s := junitSuite{Properties: []junitProperty{{"claim", plain.Line(c.Claim)}, {"command", plain.Line(c.Command)}}}
	s.Name = plain.Line(c.ID)
	reproduce := "\nReproduce: " + plain.Line(c.Command)
	var seconds float64
	for _, k := range c.Cases {
		seconds += k.Seconds
		if verdict, why := caseTrouble(k); why != "" {
			unshared := k.Seconds
			if len(k.Measurements) > 0 {
				unshared = 0 // they share the case's time
			}
			s.add(k.Name, unshared, verdict, why, plain.Lines(why)+reproduce)
		}
		for _, m := range k.Measurements {
			r := newRow(m)
			text := r.facts()
			if r.Verdict != result.Pass {
				text += reproduce
			}
			s.add(k.Name+" / "+m.Name, k.Seconds/float64(len(k.Measurements)), r.Verdict, r.why(), text)
		}
	}
	if s.Failures+s.Errors == 0 && c.Verdict != result.Pass {
		s.add(c.ID, 0, known(c.Verdict), "the check did not pass", strings.TrimSpace(reproduce))
	}
	s.Time = junitTime(seconds)
	return s
}

// facts lists all that is known of a measurement, a line each.
func (r row) facts() string {
	var lines []string
	for _, f := range []fact{
		{r.Name, r.Measured}, {"Limit", r.Limit}, {"Headroom", r.Headroom}, {"Reason", r.Reason},
		{"Pinned", r.Golden}, {"Tolerance", r.Tolerance}, {"Distance", r.Used}, {"Detail", r.Detail},
	} {
		if f.Value != "" {
			lines = append(lines, plain.Line(f.Name+": "+f.Value))
		}
	}
	return strings.Join(lines, "\n")
}

func runSuite(run *result.Run) junitSuite {
	s := junitSuite{junitCounts: junitCounts{Name: "run", Time: junitTime(0)}}
	for _, f := range provenance(run) {
		s.Properties = append(s.Properties, junitProperty{f.Name, plain.Line(f.Value)})
	}
	for i, problem := range run.Problems {
		s.add(fmt.Sprintf("problem %d", i+1), 0, result.Missing, problem, plain.Lines(problem))
	}
	verdict := runVerdict(run)
	text := string(verdict) + ": " + meanings[verdict]
	details := text
	if c := run.Comparison; c != nil {
		details = plain.Lines(strings.Join(append([]string{text, trends(c)}, c.Alerts...), "\n"))
	}
	s.add("verdict", 0, tone(verdict), text, details)
	return s
}

// tone maps the verdict of a run to that of a measurement.
func tone(run result.Verdict) result.Verdict {
	return known(map[result.Verdict]result.Verdict{
		result.Certified: result.Pass, result.Partial: result.Pass, result.Drifted: result.Drift, result.Failed: result.Fail,
	}[run])
}

func (s *junitSuite) add(name string, seconds float64, verdict result.Verdict, why, text string) {
	test := junitCase{Class: "tdie." + s.Name, Name: plain.Line(name), Time: junitTime(seconds)}
	why, _, _ = strings.Cut(why, "\n")
	trouble := &junitTrouble{Type: verdict, Message: plain.Line(why), Text: text}
	switch verdict {
	case result.Pass:
		test.Output = text
	case result.Fail, result.Drift:
		test.Failure = trouble
		s.Failures++
	default:
		test.Error = trouble
		s.Errors++
	}
	s.Tests++
	s.Cases = append(s.Cases, test)
}

func junitTime(seconds float64) string { return fmt.Sprintf("%.3f", seconds) }
