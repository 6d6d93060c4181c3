package judge

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/tdie/tdie/verify/internal/table"
)

// blockField matches the comments that head a block of rows in FEKO's .ffe,
// as the Feko User Guide gives them under "Far Fields (.FFE)".
var blockField = regexp.MustCompile(`(?i)^(file type|frequency|result type|incident wave direction|[uv]-vector|no\. of (?:theta|phi) samples)\s*[:=]\s*(.*?)[\s",;]*$`)

// block is a run of rows under one heading. What it does not state is NaN.
type block struct {
	line, row          int // where it begins
	hz                 float64
	fromTheta, fromPhi float64
	thetas, phis       float64 // the numbers of samples
}

func newBlock(line, row int) block {
	none := math.NaN()
	return block{line: line, row: row, hz: none, fromTheta: none, fromPhi: none, thetas: none, phis: none}
}

// isFEKO reports whether the table has a field that only an .ffe file has.
func (s rawTable) isFEKO() bool {
	return slices.ContainsFunc(s.Comments, func(c table.Comment) bool {
		field := nameKey(c.Text)
		return strings.HasPrefix(field, "filetypefarfield") || strings.HasPrefix(field, "noofthetasamples")
	})
}

// readBlocks gives each row the frequency and the wave of its block. Any table
// without a column of frequencies may head several blocks as FEKO does.
func (p *rcsTable) readBlocks(o RCSOptions) error {
	feko := p.isFEKO()
	if slices.ContainsFunc(p.Columns, func(c *table.Column) bool {
		return frequencyName.MatchString(nameKey(c.Name)) || kaName.MatchString(nameKey(c.Name))
	}) {
		return nil
	}
	blocks, err := p.blocks(feko)
	if err != nil || !feko && (len(blocks) == 0 || len(blocks) == 1 && o.FrequencyHz != nil) {
		return err
	}
	if len(blocks) == 0 || blocks[0].row > 0 {
		return p.Errorf(p.Lines[0], "no #Frequency line comes before this row")
	}
	if o.FrequencyHz != nil && slices.ContainsFunc(blocks, func(b block) bool { return math.Abs(b.hz / *o.FrequencyHz - 1) > sameFrequency }) {
		p.Warnf(blocks[0].line, "the file gives the frequency of each block, so --frequency does not apply to it")
	}
	p.inBlocks = true
	for i, b := range blocks {
		end := len(p.samples)
		if i+1 < len(blocks) {
			end = blocks[i+1].row
		}
		if err := p.fill(b, p.samples[b.row:end]); err != nil {
			return err
		}
	}
	if !feko {
		return nil
	}
	if p.Unended && !p.cutShort {
		p.Warnf(p.Lines[len(p.Lines)-1], "the last line has no end, so the file may be cut short inside its last number")
	}
	p.monostatic = !slices.ContainsFunc(p.samples, func(s sample) bool {
		return !(math.Abs(s.theta-s.fromTheta) <= sameAngle && math.Abs(s.phi-s.fromPhi) <= sameAngle)
	})
	for i := range p.columns {
		if c := &p.columns[i]; c.unit == "" && !c.decibels {
			c.unit = "m2"
		}
	}
	return nil
}

// fill gives samples the frequency and the wave of their block, and checks their number.
func (p *rcsTable) fill(b block, samples []sample) error {
	declared, found := b.thetas*b.phis, float64(len(samples))
	switch {
	case found > declared:
		return p.Errorf(b.line, "the block declares %g rows, and has %g: is the heading of the next one lost?", declared, found)
	case (found < declared || found == 0) && !p.cutShort:
		p.cutShort = true
		p.Warnf(b.line, "the block has only %s, fewer than it should: is the file cut short?", rows(len(samples)))
	}
	if math.IsNaN(b.hz) && found > 0 {
		return p.Errorf(b.line, "the block has no #Frequency line")
	}
	for i := range samples {
		samples[i].hz, samples[i].fromTheta, samples[i].fromPhi = b.hz, b.fromTheta, b.fromPhi
	}
	return nil
}

// blocks reads the headings. Outside an .ffe file, only a comment that clearly
// gives a frequency is a heading.
func (s rawTable) blocks(feko bool) (blocks []block, err error) {
	turned := false
	for _, c := range s.Comments {
		m := blockField.FindStringSubmatch(c.Text)
		field, value := nameKey(m[1]), m[2]
		hz, unit, isFrequency := parseFrequency(value)
		if !feko && (field != "frequency" || !isFrequency || unit == "" && hz < minUnitlessHz) {
			continue
		}
		if len(blocks) == 0 || blocks[len(blocks)-1].row != c.Row {
			blocks = append(blocks, newBlock(c.Line, c.Row))
		}
		b, numbers, ok := &blocks[len(blocks)-1], parseTuple(value), true
		switch field {
		case "frequency":
			b.hz, ok = hz, isFrequency
		case "noofthetasamples":
			b.thetas, ok = table.Number(value)
		case "noofphisamples":
			b.phis, ok = table.Number(value)
		case "incidentwavedirection":
			if ok = len(numbers) == 2; ok {
				b.fromTheta, b.fromPhi = numbers[0], numbers[1]
			}
		case "resulttype":
			if nameKey(value) != "rcs" {
				return nil, s.Errorf(c.Line, "the block holds %.40q, not RCS: export the far field of a model that is lit by a plane wave", value)
			}
		case "uvector", "vvector":
			along := strings.Index("uv", field[:1]) // u should lie along +x, and v along +y
			if !turned && len(numbers) == 3 && (numbers[1-along] != 0 || numbers[2] != 0 || numbers[along] < 0) {
				turned = true
				s.Warnf(c.Line, "the block's axes are turned from the model's; its angles are taken as they stand")
			}
		}
		if !ok {
			return nil, s.Errorf(c.Line, "%.40q is not a valid %s", value, m[1])
		}
	}
	return blocks, nil
}

// parseTuple returns the numbers of "(180, 0)", or nil.
func parseTuple(text string) (numbers []float64) {
	for cell := range strings.SplitSeq(strings.Trim(text, "()"), ",") {
		x, ok := table.Number(strings.TrimSpace(cell))
		if !ok || !finite(x) {
			return nil
		}
		numbers = append(numbers, x)
	}
	return numbers
}
