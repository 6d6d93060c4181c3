package report

import (
	"cmp"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/renderer"
	"github.com/olekukonko/tablewriter/tw"

	"github.com/tdie/tdie/verify/internal/plain"
	"github.com/tdie/tdie/verify/result"
)

// Sizes in bytes. GitHub refuses a comment of more than 65,536 characters; the
// five lists and tables that lead the summary fit even if all are full.
const (
	markdownLimit = 60_000
	listLimit     = 10_000
)

// The most characters that are shown of users' text.
const (
	longestCell    = 300
	longestFact    = 150
	longestTrouble = 100
	longestCommand = 1000
)

// A word joiner (U+2060) stops mentions, issue links and emoji, which a backslash does not.
var markdownEscapes = strings.NewReplacer(
	`\`, `\\`, "`", "\\`", "*", `\*`, "_", `\_`, "[", `\[`, "]", `\]`, "|", `\|`, "~", `\~`, "$", `\$`,
	"<", "&lt;", ">", "&gt;", "&", "&amp;", "#", "\\#\u2060", "@", "@\u2060", "://", ":\u2060//", "www.", "www\u2060.",
)

// blockStart matches what would begin a list, or underline a heading.
var blockStart = regexp.MustCompile(`^(\d*)([=+-]|[.)] )`)

// markdownText makes users' text literal, in a paragraph, a list or a cell.
func markdownText(s string) string {
	s = markdownEscapes.Replace(plain.Clip(strings.TrimSpace(plain.Line(s)), longestCell))
	if numberStart.MatchString(s) {
		return s
	}
	return blockStart.ReplaceAllString(s, `$1\$2`)
}

var numberStart = regexp.MustCompile(`^([+-]\d|\d+[+-])`)

// markdownCode sets text as code, in a fence that it cannot close.
func markdownCode(s string) string {
	s, fence := plain.Clip(plain.Line(s), longestCommand), "```"
	for strings.Contains(s, fence) {
		fence += "`"
	}
	return fence + "\n" + s + "\n" + fence + "\n\n"
}

// markdownLines joins as many lines as fit the limit, and counts the rest.
func markdownLines(lines []string, limit int) string {
	var b strings.Builder
	for i, line := range lines {
		if b.Len()+len(line) > limit {
			fmt.Fprintf(&b, "\n… and %d more, in report.html.\n", len(lines)-i)
			break
		}
		b.WriteString(line + "\n")
	}
	return b.String() + "\n"
}

// markdown is a document that keeps its first error.
type markdown struct {
	strings.Builder
	err error
}

// table returns as many rows of a table as fit listLimit.
func (m *markdown) table(t result.Table) string {
	t = rectangular(t)
	right := numeric(t)
	for _, r := range append([][]string{t.Header}, t.Rows...) {
		for j := range r {
			r[j] = markdownText(r[j]) // tablewriter escapes nothing
		}
	}
	// Padding the cells to line up would use the room of a comment on spaces.
	unpadded := tw.NewMapper[int, int]()
	for j := range right {
		unpadded.Set(j, 1)
	}
	text, err := layOut(t, right, tablewriter.WithRenderer(renderer.NewMarkdown()), tablewriter.WithColumnWidths(unpadded))
	m.err = cmp.Or(m.err, err)
	return markdownLines(strings.Split(text, "\n"), listLimit)
}

// writeMarkdown writes the verdict, what did not pass and what was run, and then
// each check's table, folded, for as long as there is room.
func writeMarkdown(w io.Writer, run *result.Run) error {
	var b markdown
	verdict := runVerdict(run)
	_, _ = fmt.Fprintf(&b, "## tdie: %s\n\n%s %s, %s.\n\n", shout(verdict), meanings[verdict], count(len(run.Checks), "check"), tally(run.Checks...))
	var troubles []string
	for _, f := range findings(run) {
		troubles = append(troubles, fmt.Sprintf("- **%s** %s: %s", shout(f.Verdict), markdownText(f.Where), markdownText(f.Why)))
	}
	list := func(lines []string) {
		if len(lines) > 0 {
			b.WriteString(markdownLines(lines, listLimit))
		}
	}
	list(troubles)
	list(labelled("PROBLEM", run.Problems))
	if c := run.Comparison; c != nil {
		b.WriteString("### Before and after\n\n**" + conclusion(c) + "** " + markdownText(trends(c)) + "\n\n")
		list(labelled("ALERT", c.Alerts))
		if t := changeTable(changed(c)); len(t.Rows) > 0 {
			b.WriteString(b.table(t))
		}
	}
	b.WriteString("### Checks\n\n")
	checks := slices.Clone(run.Checks)
	slices.SortStableFunc(checks, func(a, b result.Check) int { return worseFirst(a.Verdict, b.Verdict) })
	b.WriteString(b.table(overview(checks)))
	var facts []string
	for _, f := range provenance(run) {
		facts = append(facts, "**"+f.Name+"** "+markdownText(plain.Clip(f.Value, longestFact)))
	}
	b.WriteString(strings.Join(facts, " · ") + "\n\n")
	var details []string
	for _, c := range checks {
		details = append(details, b.check(c))
	}
	b.WriteString(markdownLines(details, markdownLimit-b.Len()))
	if b.err != nil {
		return b.err
	}
	_, err := io.WriteString(w, strings.TrimRight(b.String(), "\n")+"\n")
	return err
}

func labelled(label string, texts []string) (lines []string) {
	for _, text := range texts {
		lines = append(lines, "- **"+label+"** "+markdownText(text))
	}
	return lines
}

// check returns a check's claim and measurements, folded under its verdict.
func (m *markdown) check(c result.Check) string {
	t := result.Table{Header: append([]string{"Case"}, measurementHeader...)}
	var blessings []string
	for _, k := range c.Cases {
		if text := blessing(k); text != "" {
			blessings = append(blessings, "- "+markdownText(k.Name+": "+text))
		}
		if verdict, why := caseTrouble(k); why != "" {
			t.Rows = append(t.Rows, []string{k.Name, plain.Clip(why, longestTrouble), "", "", "", shout(verdict)})
		}
		for _, measured := range k.Measurements {
			r := newRow(measured)
			limit, room := r.heldTo()
			t.Rows = append(t.Rows, []string{k.Name, r.Name, r.Measured, limit, room, shout(r.Verdict)})
		}
	}
	// Within the HTML of a summary, only entities escape.
	name := strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", "@", "@\u2060", "#", "#\u2060").Replace(plain.Clip(plain.Line(c.ID), longestCell))
	return fmt.Sprintf("<details><summary>%s: %s</summary>\n\n%s\n\n%s%s%s</details>\n",
		name, shout(known(c.Verdict)), markdownText(c.Claim), m.table(t), markdownLines(blessings, listLimit), markdownCode(c.Command))
}
