package casefile

import (
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
	"github.com/pelletier/go-toml/v2/unstable"
)

var (
	tables     = []string{"geometry", "wave", "solver", "rcs", "monostatic", "probes", "output"}
	seriesKeys = []string{"rcs.frequencies_hz", "rcs.theta_deg", "rcs.phi_deg", "monostatic.theta_deg", "monostatic.phi_deg", "solver.modes"}
	rangeKeys  = []string{"from", "to", "step"}
)

// valueKeys lists every key that can hold a value.
func valueKeys() []string {
	keys := slices.Concat(strings.Fields(`format
		geometry.mesh geometry.shape geometry.unit geometry.remesh
		wave.center_hz wave.bandwidth_hz wave.direction_deg wave.polarization
		solver.alpha solver.equation solver.steps solver.time_step_s solver.kernel solver.expansion_order
		solver.quadrature solver.quadrature_refine solver.symmetry
		probes.points output.vtk_every output.checkpoint_seconds`), shapeKeys(), seriesKeys)
	for _, series := range seriesKeys {
		for _, part := range rangeKeys {
			keys = append(keys, series+"."+part)
		}
	}
	return keys
}

// checkKeys refuses the first unknown key, and suggests a valid one.
func (d *document) checkKeys() {
	valid := valueKeys()
	for _, e := range d.entries {
		switch isTable := slices.Contains(tables, e.key); {
		case d.err != nil:
			return
		case isTable && e.kind != unstable.Table:
			d.failAt(e.line, "%s is a table: begin it with the line [%s]", e.key, e.key)
		case isTable || slices.Contains(valid, e.key):
		case e.kind == unstable.Table && !strings.Contains(e.key, "."):
			d.failAt(e.line, "unknown table [%s]; the nearest valid one is [%s]", shorten(e.key), nearest(e.key, tables))
		default:
			d.failAt(e.line, "unknown key %q; %s", shorten(e.key), suggest(e.key, valid))
		}
	}
}

// suggest returns advice on an unknown key: the table that it belongs in, if it is
// valid elsewhere, and the nearest valid key.
func suggest(key string, valid []string) string {
	table, name := cutTable(key)
	var siblings, homes []string
	for _, v := range valid {
		if t, n := cutTable(v); t == table && t != "" {
			siblings = append(siblings, v)
		} else if n == name && t == "" {
			return name + " belongs before the first table"
		} else if n == name && slices.Contains(tables, t) {
			homes = append(homes, "["+t+"]")
		}
	}
	if len(siblings) == 0 {
		siblings = valid
	}
	hint := `the nearest valid key is "` + nearest(key, siblings) + `"`
	if len(homes) > 0 {
		return name + " belongs under " + strings.Join(homes, " or ") + "; here " + hint
	}
	return hint
}

// cutTable splits a key at its last dot.
func cutTable(key string) (table, name string) {
	i := strings.LastIndexByte(key, '.')
	return key[:max(i, 0)], key[i+1:]
}

// nearest returns the name at the least edit distance from a word. A name that only
// lacks its ending, as "center" lacks "_hz", counts as one edit away.
func nearest(word string, names []string) string {
	word = shorten(word)
	distance := func(name string) int {
		if strings.HasPrefix(name, word) {
			return 1
		}
		return levenshtein.ComputeDistance(word, name)
	}
	return slices.MinFunc(names, func(a, b string) int { return distance(a) - distance(b) })
}
