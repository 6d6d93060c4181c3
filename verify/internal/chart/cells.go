package chart

import (
	"image/color"
	"slices"
	"strings"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"github.com/tdie/tdie/verify/result"
)

// panel is one grid of a stability map. Rows and columns are in the order met.
type panel struct {
	name          string
	rows, columns []string
	cells         map[[2]string]result.Cell
}

const (
	cellSize    vg.Length = 9.5 // of the type
	widestLabel vg.Length = 120
)

var (
	stableFill   = color.RGBA{0xe6, 0xf2, 0xec, 0xff}
	unstableFill = color.RGBA{0x8f, 0x1d, 0x14, 0xff}
)

func panels(cells []result.Cell) []panel {
	var all []panel
	for _, c := range cells {
		i := slices.IndexFunc(all, func(p panel) bool { return p.name == c.Panel })
		if i < 0 {
			i, all = len(all), append(all, panel{name: c.Panel, cells: map[[2]string]result.Cell{}})
		}
		p, key := &all[i], [2]string{c.Row, c.Column}
		if !slices.Contains(p.rows, c.Row) {
			p.rows = append(p.rows, c.Row)
		}
		if !slices.Contains(p.columns, c.Column) {
			p.columns = append(p.columns, c.Column)
		}
		if old, ok := p.cells[key]; !ok || old.Stable { // a repeat never hides an instability
			p.cells[key] = c
		}
	}
	for _, p := range all {
		sortIfNumbers(p.columns)
	}
	return all
}

// sortIfNumbers orders whole numbers, which cases of several tiers supply in any order.
func sortIfNumbers(labels []string) {
	if strings.Trim(strings.Join(labels, ""), "0123456789") == "" {
		slices.Sort(labels)
		slices.SortStableFunc(labels, func(a, b string) int { return len(a) - len(b) })
	}
}

func (p panel) labelWidth() (w vg.Length) {
	for _, row := range p.rows {
		w = max(w, textWidth(row, smallSize))
	}
	return min(w, widestLabel) + 8
}

func (p panel) naturalWidth() vg.Length {
	return 2*sheetMargin + p.labelWidth() + 44*vg.Length(len(p.columns))
}

func (s *sheet) cells(grids []panel, columnsAre, rowsAre string) {
	var labels vg.Length
	for _, p := range grids {
		labels = max(labels, p.labelWidth(), min(textWidth(rowsAre, smallSize), widestLabel)+8)
	}
	for _, p := range grids {
		s.paragraph(p.name, 12.5, text.XLeft)
		width := (s.width - 2*sheetMargin - labels) / vg.Length(len(p.columns))
		if columnsAre != "" {
			lines := wrap(columnsAre, smallSize, s.width-2*sheetMargin-labels)
			strip := s.take(lineSpacing * smallSize * vg.Length(len(lines)))
			s.label(strip.Center().Add(vg.Point{X: labels / 2}), text.XCenter, smallSize, lines...)
		}
		heads := make([]box, len(p.columns))
		for j, column := range p.columns {
			heads[j] = box{words: column, ink: ink}
		}
		s.gridRow(rowsAre, labels, width, heads)
		for _, row := range p.rows {
			boxes := make([]box, len(p.columns))
			for j, column := range p.columns {
				cell, ok := p.cells[[2]string{row, column}]
				boxes[j] = cellBox(cell, ok)
			}
			s.gridRow(row, labels, width, boxes)
		}
		s.take(10)
	}
	strip := s.take(14)
	for i, name := range []string{"Stable", "Unstable", "Not run"} {
		b := cellBox(result.Cell{Stable: i == 0, Text: " "}, i < 2)
		left := strip.Center().X + 90*vg.Length(i) - 125
		s.box(b, vg.Rectangle{Min: vg.Point{X: left, Y: strip.Min.Y}, Max: vg.Point{X: left + 24, Y: strip.Max.Y}})
		s.label(vg.Point{X: left + 29, Y: strip.Center().Y}, text.XLeft, smallSize, name)
	}
}

// box is a cell as drawn: light if stable, dark if not, which survives any printer.
type box struct {
	words     string
	fill, ink color.Color
}

func cellBox(c result.Cell, present bool) box {
	b := box{"unstable", unstableFill, color.White}
	switch {
	case !present:
		return box{"–", color.White, ink}
	case c.Stable:
		b = box{"stable", stableFill, ink}
	}
	if c.Text != "" {
		b.words = c.Text
	}
	return b
}

func (b box) lines(width vg.Length) []string {
	return wrap(strings.ReplaceAll(b.words, "\n", " "), cellSize, width-2)
}

func (s *sheet) gridRow(label string, labels, width vg.Length, boxes []box) {
	name := wrap(label, smallSize, labels-7)
	lines := len(name)
	for _, b := range boxes {
		lines = max(lines, len(b.lines(width)))
	}
	strip := s.take(4 + lineSpacing*smallSize*vg.Length(lines))
	s.label(vg.Point{X: strip.Min.X + labels - 6, Y: strip.Center().Y}, text.XRight, smallSize, name...)
	for j, b := range boxes {
		left := strip.Min.X + labels + width*vg.Length(j)
		s.box(b, vg.Rectangle{Min: vg.Point{X: left, Y: strip.Min.Y}, Max: vg.Point{X: left + width, Y: strip.Max.Y}})
	}
}

func (s *sheet) box(b box, r vg.Rectangle) {
	if b.fill != nil {
		s.outlined(r.Path(), b.fill, color.Gray{Y: 0x99}, 0.5)
	}
	style := textStyle(cellSize, b.ink)
	style.XAlign, style.YAlign = text.XCenter, text.YCenter
	s.text(r.Min.Add(r.Max).Scale(0.5), strings.Join(b.lines(r.Size().X), "\n"), style)
}
