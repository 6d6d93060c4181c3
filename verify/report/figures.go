package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tdie/tdie/verify/result"
)

// figures joins the figures of a check that share an ID. A curve that several
// cases supply alike, such as a limit, is drawn once; curves that only share a
// name are told apart by their case.
func figures(c result.Check) []result.Figure {
	var joined []result.Figure
	owners := map[int][]string{} // the case of each curve of each figure
	for _, k := range c.Cases {
		for _, f := range k.Figures {
			i := slices.IndexFunc(joined, func(g result.Figure) bool {
				return f.ID != "" && g.ID == f.ID && f.Surface == nil && g.Surface == nil
			})
			if i < 0 {
				i, joined = len(joined), append(joined, f)
				joined[i].Curves, joined[i].Cells = nil, nil
			}
			g := &joined[i]
			g.Title, g.X, g.Y = cmp.Or(g.Title, f.Title), cmp.Or(g.X, f.X), cmp.Or(g.Y, f.Y)
			if !strings.Contains(g.Caption, f.Caption) {
				g.Caption = strings.TrimSpace(g.Caption + " " + f.Caption)
			}
			g.Cells = append(g.Cells, f.Cells...)
			for _, curve := range f.Curves {
				if curve.Join != "" || !slices.ContainsFunc(g.Curves, func(d result.Curve) bool {
					return d.Name == curve.Name && slices.Equal(d.X, curve.X) && slices.Equal(d.Y, curve.Y)
				}) {
					g.Curves, owners[i] = append(g.Curves, curve), append(owners[i], k.Name)
				}
			}
		}
	}
	for i := range joined {
		f := &joined[i]
		f.Curves, owners[i] = joinParts(f.Curves, owners[i])
		original := slices.Clone(f.Curves)
		for a := range original {
			for b := range original {
				if name := original[a].Name; name != "" && name == original[b].Name && owners[i][a] != owners[i][b] {
					f.Curves[a].Name = name + ", " + owners[i][a]
				}
			}
		}
	}
	return joined
}

// comparisonFigures draws before against after, and the size of each change,
// since a change of a few per cent does not leave the diagonal visibly.
func comparisonFigures(c *result.Comparison) []result.Figure {
	against := result.Figure{
		Title: "Before against after",
		X:     result.Axis{Label: "Magnitude before (each in its own unit)", Log: true},
		Y:     result.Axis{Label: "Magnitude after (the same unit)", Log: true},
	}
	sizes := result.Figure{
		Title:   "Size of each change",
		Caption: "A series is represented by its largest magnitude.",
		X:       result.Axis{Label: "Row of the table"},
		Y:       result.Axis{Label: "|after − before| / |before|", Log: true},
	}
	size := func(v result.Number) result.Number { return result.Number(math.Abs(float64(v))) }
	low, high, omitted := result.Number(math.Inf(1)), result.Number(0), 0
	rows := changed(c)
	shown, which := rows, "that changed"
	if len(rows) == 0 {
		shown, which = c.Changes, "of both runs"
	}
	for _, trend := range []result.Trend{result.Better, result.Worse, result.Moved, result.Same} {
		pairs, steps := result.Curve{Style: result.Points}, result.Curve{Style: result.Points}
		for i, ch := range shown {
			switch before := size(ch.Before); {
			case ch.Trend != trend:
			case before == 0 || !before.Finite():
				omitted++
			default:
				pairs.Name, steps.Name = string(trend), string(trend)
				pairs.X, pairs.Y = append(pairs.X, before), append(pairs.Y, size(ch.After))
				steps.X, steps.Y = append(steps.X, result.Number(i+1)), append(steps.Y, size(ch.After-ch.Before)/before)
				low, high = min(low, before), max(high, before)
			}
		}
		// An empty curve has no name, and keeps each trend's marker the same in every report.
		against.Curves, sizes.Curves = append(against.Curves, pairs), append(sizes.Curves, steps)
	}
	if high == 0 {
		return nil
	}
	diagonal := []result.Number{low / 2, high * 2}
	against.Curves = append(against.Curves, result.Curve{Name: "no change", Style: result.Guide, X: diagonal, Y: diagonal})
	against.Caption = "One point for each measurement " + which + "."
	if omitted > 0 {
		against.Caption += fmt.Sprintf(" Left out, as zero or not finite before: %d.", omitted)
	}
	if len(rows) == 0 {
		return []result.Figure{against}
	}
	return []result.Figure{against, sizes}
}
