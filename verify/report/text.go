package report

import (
	"fmt"
	"io"
	"strings"

	"github.com/tdie/tdie/verify/internal/plain"
	"github.com/tdie/tdie/verify/result"
)

// Text writes a run for a terminal. Each check has its claim, a table of measured
// value, limit, headroom and verdict, and its notes and supporting tables. Then
// come the comparison, what did not pass, what was run, and last the verdict.
func Text(w io.Writer, run *result.Run) error {
	t := newTerminal(w)
	for _, c := range run.Checks {
		t.check(c)
	}
	if c := run.Comparison; c != nil {
		t.comparison(c, changeTable(changed(c)))
	}
	t.summary(run, findings(run), "in the tables above")
	return t.err
}

// Table writes any table for a terminal. Like all text from this package it is
// at most 100 columns wide, spells out control characters, and has colour only
// if w is a terminal and NO_COLOR is unset or empty.
func Table(w io.Writer, table result.Table) error {
	t := newTerminal(w)
	t.table(table)
	return t.err
}

var measurementHeader = []string{"Measurement", "Measured", "Limit", "Headroom", "Verdict"}

const verdictColumn = 4

// shout makes every verdict but a pass stand out without colour.
func shout(v result.Verdict) string {
	if v == result.Pass {
		return string(v)
	}
	return strings.ToUpper(string(v))
}

func (t *terminal) check(c result.Check) {
	t.paragraph("", plain.Line(c.ID+": "+c.Title))
	if c.Claim != "" {
		t.paragraph("", plain.Line(c.Claim))
	}
	table := result.Table{Header: measurementHeader}
	for _, k := range c.Cases {
		heading := []string{k.Name, "", "", "", ""}
		if verdict, why := caseTrouble(k); why != "" {
			heading[verdictColumn] = shout(verdict)
		}
		table.Rows = append(table.Rows, heading)
		absent := absentGolden(k)
		for _, m := range k.Measurements {
			r := newRow(m)
			if absent.explains(m) {
				r.Golden = ""
			}
			limit, room := r.heldTo()
			if r.Limit != "" && limit != r.Limit { // the limit holds and the golden does not: show both
				table.Rows = append(table.Rows,
					[]string{"  " + r.Name, r.Measured, r.Limit, r.Headroom, shout(r.Verdict)},
					[]string{"", "", limit, room, ""})
				continue
			}
			table.Rows = append(table.Rows, []string{"  " + r.Name, r.Measured, limit, room, shout(r.Verdict)})
		}
	}
	t.table(table)
	for _, k := range c.Cases {
		for _, note := range k.Notes {
			t.paragraph("  · ", plain.Line(k.Name+": "+note))
		}
		if text := blessing(k); text != "" {
			t.paragraph("  · ", plain.Line(k.Name+": "+text))
		}
		if k.Error != "" {
			t.paragraph("  ! ", plain.Line(k.Name)+": "+k.Error)
		}
		absent := absentGolden(k)
		if absent != "" {
			t.paragraph("  ! ", plain.Line(k.Name+": "+string(absent)))
		}
		for _, m := range k.Measurements {
			if m.Detail != "" && !absent.explains(m) {
				t.paragraph("  ! ", plain.Line(k.Name+" / "+m.Name+": "+m.Detail))
			}
		}
	}
	for _, table := range tables(c) {
		t.table(table)
	}
	if c.Verdict != result.Pass && c.Command != "" {
		t.paragraph("Reproduce: ", plain.Line(c.Command))
	}
	t.println("")
}

// findingsShown is how many findings a summary lists; the tables have them all.
const findingsShown = 12

// comparison writes the table all, if it has rows, and then the conclusion and the rows that decide it.
func (t *terminal) comparison(c *result.Comparison, all result.Table) {
	t.paragraph("", plain.Line(trends(c)))
	if len(all.Rows) > 0 {
		t.table(all)
	}
	for _, alert := range c.Alerts {
		t.paragraph("ALERT    ", plain.Line(alert))
	}
	t.paragraph("", conclusion(c))
	if rows := mostDecisive(c); len(rows) > 0 && len(rows) != len(all.Rows) {
		t.table(changeTable(rows))
	}
	t.println("")
}

// summary writes the first findings, what was run, and the verdict. Where tells the
// reader where the other findings are.
func (t *terminal) summary(run *result.Run, all []finding, where string) {
	for _, f := range all[:min(len(all), findingsShown)] {
		t.paragraph(fmt.Sprintf("%-9s", shout(f.Verdict)), plain.Line(f.Where+": "+f.Why))
	}
	if rest := len(all) - findingsShown; rest > 0 {
		t.paragraph("         ", fmt.Sprintf("and %d more, %s", rest, where))
	}
	for _, problem := range run.Problems {
		t.paragraph("PROBLEM  ", plain.Line(problem))
	}
	if len(all)+len(run.Problems) > 0 {
		t.println("")
	}
	p := run.Provenance
	if len(run.Checks) > 0 || p.GoVersion != "" { // a run that did not start has no such facts
		t.paragraph("", plain.Line(fmt.Sprintf("Tier %s; %s; %s; kernel %s; %s; %s",
			scope(run), revision(p), p.GoVersion, p.Kernel, count(p.Threads, "thread"), duration(run.Seconds))))
	}
	verdict := count(len(run.Checks), "check") + ", " + tally(run.Checks...)
	if n := len(run.Problems); n > 0 {
		verdict += "; " + count(n, "problem")
	}
	t.paragraph(shout(runVerdict(run))+": ", verdict)
}
