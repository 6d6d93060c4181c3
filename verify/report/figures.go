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
				if !slices.ContainsFunc(g.Curves, func(d result.Curve) bool {
					return d.Name == curve.Name && slices.Equal(d.X, curve.X) && slices.Equal(d.Y, curve.Y)
				}) {
					g.Curves, owners[i] = append(g.Curves, curve), append(owners[i], k.Name)
				}
			}
		}
	}
	for i, f := range joined {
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
	low, high, left := result.Number(math.Inf(1)), result.Number(0), 0
	rows := changed(c)
	for _, trend := range []result.Trend{result.Better, result.Worse, result.Moved, result.Same} {
		pairs := result.Curve{Name: string(trend), Style: result.Points}
		steps := pairs
		for _, ch := range c.Changes {
			switch before := size(ch.Before); {
			case ch.Trend != trend:
			case before == 0 || !before.Finite():
				left++
			default:
				pairs.X, pairs.Y = append(pairs.X, before), append(pairs.Y, size(ch.After))
				low, high = min(low, before), max(high, before)
			}
		}
		for i, ch := range rows {
			if ch.Trend == trend {
				steps.X, steps.Y = append(steps.X, result.Number(i+1)), append(steps.Y, size((ch.After-ch.Before)/ch.Before))
			}
		}
		against.Curves = append(against.Curves, pairs)
		if trend != result.Same {
			sizes.Curves = append(sizes.Curves, steps)
		}
	}
	if high == 0 {
		return nil
	}
	diagonal := []result.Number{low / 2, high * 2}
	against.Curves = append(against.Curves, result.Curve{Name: "no change", Style: result.Guide, X: diagonal, Y: diagonal})
	against.Caption = "One point for each measurement of both runs."
	if left > 0 {
		against.Caption += fmt.Sprintf(" Left out, as zero or not finite before: %d.", left)
	}
	if !slices.ContainsFunc(sizes.Curves, func(c result.Curve) bool { return len(c.X) > 0 }) {
		return []result.Figure{against}
	}
	return []result.Figure{against, sizes}
}
