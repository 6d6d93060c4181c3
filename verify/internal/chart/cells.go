package chart

import (
	"cmp"
	"image/color"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/tdie/tdie/verify/result"
)

const (
	narrowestCell vg.Length = 44
	widestLabel   vg.Length = 120 // of a row
	labelGap      vg.Length = 8   // between it and the cells
	cellPadding   vg.Length = 2
)

// panel is one grid of a stability map. Rows and columns are in the order met.
type panel struct {
	name          string
	rows, columns []string
	cells         map[place]result.Cell
}

type place struct{ row, column string }

func panels(cells []result.Cell) []panel {
	var all []panel
	for _, c := range cells {
		i := slices.IndexFunc(all, func(p panel) bool { return p.name == c.Panel })
		if i < 0 {
			i, all = len(all), append(all, panel{name: c.Panel, cells: map[place]result.Cell{}})
		}
		p, key := &all[i], place{row: c.Row, column: c.Column}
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
		slices.SortFunc(labels, func(a, b string) int { return cmp.Or(len(a)-len(b), strings.Compare(a, b)) })
	}
}

// cellKind is how a verdict is drawn: light if stable and dark if not, which survives any printer.
type cellKind struct {
	name, word string // in the legend, and in a cell that has no text
	fill, ink  color.Color
}

var (
	stableCell   = cellKind{name: "Stable", word: "stable", fill: color.RGBA{R: 0xe6, G: 0xf2, B: 0xec, A: 0xff}, ink: ink}
	unstableCell = cellKind{name: "Unstable", word: "unstable", fill: color.RGBA{R: 0x8f, G: 0x1d, B: 0x14, A: 0xff}, ink: color.White}
	absentCell   = cellKind{name: "Not run", word: "–", fill: color.White, ink: ink}
	cellKinds    = []cellKind{stableCell, unstableCell, absentCell}
)

func (p panel) at(row, column string) (kind cellKind, words string) {
	switch cell, ok := p.cells[place{row: row, column: column}]; {
	case !ok:
		return absentCell, absentCell.word
	case cell.Stable:
		return stableCell, cmp.Or(cell.Text, stableCell.word)
	default:
		return unstableCell, cmp.Or(cell.Text, unstableCell.word)
	}
}

func (k cellKind) boxes(outlines []plotter.XYs) *plotter.Polygon {
	return &plotter.Polygon{XYs: outlines, Color: k.fill, LineStyle: draw.LineStyle{Color: color.Gray{Y: 0x99}, Width: 0.5}}
}

// labelWidth is the room that some rows' labels take, left of the cells.
func (s *sheet) labelWidth(labels ...string) (w vg.Length) {
	for _, label := range labels {
		w = max(w, s.style(smallSize, text.XLeft).Width(s.wrap(label, smallSize, widestLabel)))
	}
	return w + labelGap
}

func (s *sheet) widthFor(p panel) vg.Length {
	return s.labelWidth(p.rows...) + narrowestCell*vg.Length(len(p.columns))
}

func (s *sheet) stabilityMap(grids []panel, columnsAre, rowsAre string) {
	left := s.labelWidth(rowsAre)
	for _, g := range grids {
		left = max(left, s.labelWidth(g.rows...))
	}
	for _, g := range grids {
		s.paragraph(g.name, headingSize, text.XLeft)
		s.panel(g, left, columnsAre, rowsAre)
		s.gap()
	}
	var key []entry
	for _, kind := range cellKinds {
		key = append(key, entry{name: kind.name, samples: []plot.Thumbnailer{kind.boxes(nil)}})
	}
	s.legend(key)
}

// panel draws a grid, whose cells begin so far from the left. The cell of row i and
// column j is the unit square about (j, −i − 1), and the headings lie above.
func (s *sheet) panel(g panel, left vg.Length, columnsAre, rowsAre string) {
	columns := float64(len(g.columns))
	cellWidth := (s.width - left) / vg.Length(columns)
	var rowHeight vg.Length
	fit := func(words string, size, limit vg.Length) string {
		lines := s.wrap(words, size, limit)
		rowHeight = max(rowHeight, s.style(size, text.XLeft).Height(lines)+2*cellPadding)
		return lines
	}
	var labels plotter.Labels
	write := func(x, y float64, lines string, size vg.Length, ink color.Color) {
		style := s.style(size, text.XCenter)
		style.Color = ink
		labels.XYs, labels.Labels, labels.TextStyle = append(labels.XYs, plotter.XY{X: x, Y: y}), append(labels.Labels, lines), append(labels.TextStyle, style)
	}

	p := s.newPlot()
	p.HideAxes()
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = -0.5, columns-0.5, -0.5-float64(len(g.rows)), 0.5
	if columnsAre != "" {
		p.Y.Max++
		write((columns-1)/2, 1, fit(columnsAre, smallSize, s.width-left), smallSize, ink)
	}
	for j, column := range g.columns {
		write(float64(j), 0, fit(column, cellSize, cellWidth-cellPadding), cellSize, ink)
	}
	names := plot.ConstantTicks{{Label: fit(rowsAre, smallSize, widestLabel)}}
	outlines := map[cellKind][]plotter.XYs{}
	for i, row := range g.rows {
		y := -float64(i + 1)
		names = append(names, plot.Tick{Value: y, Label: fit(row, smallSize, widestLabel)})
		for j, column := range g.columns {
			x := float64(j)
			kind, words := g.at(row, column)
			write(x, y, fit(words, cellSize, cellWidth-cellPadding), cellSize, kind.ink)
			outlines[kind] = append(outlines[kind], plotter.XYs{{X: x - 0.5, Y: y - 0.5}, {X: x + 0.5, Y: y - 0.5}, {X: x + 0.5, Y: y + 0.5}, {X: x - 0.5, Y: y + 0.5}})
		}
	}
	p.Y.Tick.Marker, p.Y.Padding = names, labelGap/2
	for _, kind := range cellKinds {
		p.Add(unranged{kind.boxes(outlines[kind])})
	}
	p.Add(unranged{&labels})
	s.add(rowHeight*vg.Length(p.Y.Max-p.Y.Min), func(c draw.Canvas) {
		own := p.DataCanvas(c).Min.X - c.Min.X // the room that this panel's labels take
		p.Draw(draw.Crop(c, left-own, 0, 0, 0))
	})
}
