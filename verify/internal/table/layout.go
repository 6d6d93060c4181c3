package table

import (
	"encoding/csv"
	"regexp"
	"slices"
	"strings"
)

// line is a line that is not blank.
type line struct {
	number  int
	text    string // without the mark of a comment
	comment bool
}

// errorCell matches a row that begins with what a spreadsheet, in any language,
// leaves in place of a number: #DIV/0!, #NAME?, #N/A, or #### in a narrow column.
var errorCell = regexp.MustCompile(`^"?((#[\p{Lu}¡¿/0]+[!?]|#N/?[ABDV])"?([,;|\s]|$)|#{3,}"?[,;|\t]"?[-+.,]?\d)`)

// fekoComment tells a comment from the asterisks of a Fortran field that overflowed.
var fekoComment = regexp.MustCompile(`^\*\*\s*(\pL|$)`)

func newLine(number int, text string) line {
	trimmed := strings.TrimSpace(text)
	if errorCell.MatchString(trimmed) {
		return line{number: number, text: text}
	}
	for _, mark := range []string{"#", "%", "!", "//", `"#`} {
		if strings.HasPrefix(trimmed, mark) {
			return line{number: number, text: strings.TrimLeft(trimmed[len(mark):], "#%!/ \t"), comment: true}
		}
	}
	if strings.HasPrefix(trimmed, "**") && fekoComment.MatchString(trimmed) {
		return line{number: number, text: strings.TrimLeft(trimmed, "* "), comment: true}
	}
	if before, _, found := strings.Cut(text, " # "); found {
		text = before
	}
	return line{number: number, text: text}
}

// delimiters are in order of preference. A space stands for any run of blanks.
const delimiters = ";\t|, "

// split returns the trimmed cells of a line, without empty ones at its end.
func split(text string, delimiter rune) []string {
	var cells []string
	switch {
	case strings.Contains(text, `"`):
		if delimiter == ' ' {
			text = strings.ReplaceAll(text, "\t", " ")
		}
		r := csv.NewReader(strings.NewReader(strings.TrimRight(text, " ")))
		r.Comma, r.LazyQuotes, r.TrimLeadingSpace = delimiter, true, delimiter != '\t'
		cells, _ = r.Read() // lazy quotes leave nothing to refuse
	case delimiter == ' ':
		cells = strings.Fields(text)
	default:
		cells = strings.Split(text, string(delimiter))
	}
	for i, cell := range cells {
		cells[i] = strings.Trim(strings.TrimSpace(cell), "\"'\u200b\ufeff ")
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// countCells counts the cells that are numbers, and those that are other text.
func countCells(cells []string) (numbers, words int) {
	for _, cell := range cells {
		if _, ok := parseNumber(cell); ok {
			numbers++
		} else if cell != "" {
			words++
		}
	}
	return numbers, words
}

// layout is how a table is written.
type layout struct {
	delimiter rune
	numbers   int      // in a typical row
	width     int      // cells in a typical row
	names     []string // nil without a header
	header    []string // as written, to know it when it is repeated
	start     int      // the number of the first line that may hold data
}

// sniff finds the layout from the first lines. The delimiter is the one that
// leaves the largest share of the cells as numbers.
func sniff(lines []line, known func(name string) bool) (l layout, found bool) {
	best := 0.0
	for _, delimiter := range delimiters {
		type shape struct{ numbers, width int }
		score, seen := 0.0, map[shape]int{}
		var typical shape
		for _, row := range lines {
			cells := split(row.text, delimiter)
			numbers, words := countCells(cells)
			if row.comment || numbers == 0 {
				continue
			}
			share := float64(numbers) / float64(numbers+words)
			if numbers == 1 {
				share /= 100 // any delimiter leaves a lone number whole
			}
			score += share
			this := shape{numbers: numbers, width: len(cells)}
			if seen[this]++; seen[this] >= seen[typical] {
				typical = this
			}
		}
		if score > best {
			best, l = score, layout{delimiter: delimiter, numbers: typical.numbers, width: typical.width}
		}
	}
	if best == 0 {
		return l, false
	}
	first := slices.IndexFunc(lines, func(row line) bool {
		cells := split(row.text, l.delimiter)
		numbers, _ := countCells(cells)
		return !row.comment && numbers == l.numbers && len(cells) == l.width
	})
	l.start = lines[first].number
	l.findHeader(lines[:first], known)
	return l, true
}

// findHeader takes, of the lines above the data that have a name for each
// column, the one with the most known names, and the lowest of equals. A comment
// needs at least one. Every other line is a title, or the header's units.
func (l *layout) findHeader(above []line, known func(name string) bool) {
	var units []string
	best := -1       // the most known names on a line so far
	adjacent := true // only faulty rows and comments lie between this line and the data
	halfFaulty := 0  // the line of a row with as many words as numbers, which is data if a header is above it
	for _, row := range slices.Backward(above) {
		cells, names := split(row.text, l.delimiter), l.splitHeader(row.text)
		numbers, words := countCells(cells)
		score := 0
		for i := range names {
			if known(names[i]) {
				score++
			}
			if i < len(units) {
				names[i] = withUnit(names[i], units[i])
			}
		}
		switch {
		case len(cells) == 0:
		case !row.comment && score == 0 && numbers > words && adjacent && 2*len(cells) > l.width: // data, with a faulty cell
			l.start = row.number
		case !row.comment && score == 0 && numbers == words && adjacent && len(cells) == l.width && !isUnits(cells):
			halfFaulty = row.number
		case best < 0 && units == nil && isUnits(cells):
			units = cells
		case names != nil && score > best && (score > 0 || !row.comment && words > numbers):
			best, l.names, l.header, adjacent = score, names, cells, false
			if halfFaulty > 0 {
				l.start = min(l.start, halfFaulty)
			}
		default:
			adjacent = adjacent && row.comment
		}
	}
}

// withUnit adds a unit to a name that does not end in it already.
func withUnit(name, unit string) string {
	unit = strings.Trim(unit, "()[]- ")
	if strings.HasSuffix(strings.ToLower(strings.TrimRight(name, ")]")), strings.ToLower(unit)) {
		return name
	}
	return name + " (" + unit + ")"
}

var (
	unitCell  = regexp.MustCompile(`(?i)^(?:[(\[].*[)\]]|-?|[kmg]?hz|deg(?:rees?)?|°|rad|db(?:sm)?|m\^?[2²]|[mµμunpf]?s|[av]/m|a)$`)
	wideGap   = regexp.MustCompile(`\s{2,}|\t`)
	spacedOut = regexp.MustCompile(`[^\s(\[]+(?:\s*(?:\([^)]*\)|\[[^\]]*\]))*`)
	ruled     = regexp.MustCompile(`^[-=_+|:*\s]+$`)
)

func isUnits(cells []string) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool { return !unitCell.MatchString(cell) }) &&
		!ruled.MatchString(strings.Join(cells, ""))
}

// splitHeader returns the names on a line, if it has one for each column. Among
// blanks, a name may itself hold some: "Freq (MHz)".
func (l *layout) splitHeader(text string) []string {
	if ruled.MatchString(text) {
		return nil
	}
	text = strings.TrimRight(text, " ")
	ways := [][]string{split(text, l.delimiter), wideGap.Split(strings.TrimSpace(text), -1), split(text, ','), split(text, ';')}
	if !strings.ContainsAny(text, ",;") {
		ways = append(ways, spacedOut.FindAllString(text, -1))
	}
	for i, names := range ways {
		// Columns that are empty in most rows still have names.
		fits := len(names) == l.width || i == 0 && l.delimiter != ' ' && len(names) > l.width
		if fits {
			return names
		}
	}
	return nil
}
