package frontal

import (
	"cmp"
	"slices"

	"github.com/tdie/tdie/solver/internal/simd"
)

// Factors is a factored matrix A, as the stages of solving A x = y. They act on a work
// vector that holds y and then x, each with the fronts of one height together. With s a
// front's pivots and b its boundary,
//
//	going up the tree,  y_b −= F_bs F_ss⁻¹ y_s;
//	going down,         x_s = F_ss⁻¹ y_s − F_ss⁻¹ F_sb x_b.
type Factors struct {
	Slot   []int // where each unknown lies in y, and in x
	Length int   // of y, and of x, with each front padded to whole groups
	stages []stage
}

// workLength returns the length of the work vector.
func (f *Factors) workLength() int { return 2 * f.Length }

// stage adds rows × work to the part of the work vector that begins at first.
type stage struct {
	first int
	rows  simd.Rows
	tasks []int // the groups at which its tasks begin, and the last ends
}

// taskRows is the size of a task: about two microseconds of work.
const taskRows = 1500

// segment is some entries of one row of a stage. Entry j is sign·values[j], and
// multiplies the work vector at shift + Slot[columns[j]].
type segment struct {
	columns []int
	values  []float64
	shift   int
	sign    float64
}

// schedule arranges the fronts of n unknowns into stages.
func schedule(n int, fronts []*eliminated) *Factors {
	slices.SortStableFunc(fronts, func(a, b *eliminated) int { return cmp.Compare(a.height, b.height) })
	f := &Factors{Slot: make([]int, n)}
	bounds := []int{0} // of each height's slots
	for i, front := range fronts {
		for _, v := range front.pivots {
			f.Slot[v] = f.Length
			f.Length++
		}
		f.Length = simd.Cover(f.Length, simd.Group) * simd.Group
		if i+1 == len(fronts) || fronts[i+1].height > front.height {
			bounds = append(bounds, f.Length)
		}
	}
	segments := make([][]segment, f.workLength())
	for _, front := range fronts {
		for i, v := range front.boundary {
			segments[f.Slot[v]] = append(segments[f.Slot[v]], segment{columns: front.pivots, values: front.lower.RawRowView(i), sign: -1})
		}
		for i, v := range front.pivots {
			row := &segments[f.Length+f.Slot[v]]
			*row = append(*row, segment{columns: front.pivots, values: front.inverse.RawRowView(i), sign: 1})
			if front.upper != nil {
				*row = append(*row, segment{columns: front.boundary, values: front.upper.RawRowView(i), shift: f.Length, sign: -1})
			}
		}
	}
	for h := 1; h+1 < len(bounds); h++ {
		f.addStage(segments, bounds[h], bounds[h+1])
	}
	for h := len(bounds) - 2; h >= 0; h-- {
		f.addStage(segments, f.Length+bounds[h], f.Length+bounds[h+1])
	}
	return f
}

// addStage appends the stage that computes the work vector from first up to end. It
// finds each group's inputs before it copies any value, so that those are allocated
// once.
func (f *Factors) addStage(segments [][]segment, first, end int) {
	s := stage{first: first, rows: simd.Rows{Starts: []int32{0}}, tasks: []int{0}}
	each := func(group int, visit func(output, input int, tap float64)) {
		for o, row := range segments[first+simd.Group*group:][:simd.Group] {
			for _, run := range row {
				for j, column := range run.columns {
					visit(o, run.shift+f.Slot[column], run.sign*run.values[j])
				}
			}
		}
	}
	groups := (end - first) / simd.Group
	seenBy := make([]int, f.workLength()) // one more than the last group to take each input
	for g := range groups {
		each(g, func(_, input int, _ float64) {
			if seenBy[input] <= g {
				s.rows.Offsets, seenBy[input] = append(s.rows.Offsets, int32(input)), g+1
			}
		})
		rows := int32(len(s.rows.Offsets))
		s.rows.Starts = append(s.rows.Starts, rows)
		if rows-s.rows.Starts[s.tasks[len(s.tasks)-1]] >= taskRows || g+1 == groups {
			s.tasks = append(s.tasks, g+1)
		}
	}
	s.rows.Taps = make([]float64, simd.Group*len(s.rows.Offsets))
	rowOf := seenBy // its memory is reused
	for g := range groups {
		for r := s.rows.Starts[g]; r < s.rows.Starts[g+1]; r++ {
			rowOf[s.rows.Offsets[r]] = int(r)
		}
		each(g, func(output, input int, tap float64) { s.rows.Taps[simd.Group*rowOf[input]+output] = tap })
	}
	f.stages = append(f.stages, s)
}

// Entries returns the number of values stored.
func (f *Factors) Entries() (entries int) {
	for _, s := range f.stages {
		entries += len(s.rows.Taps)
	}
	return entries
}
