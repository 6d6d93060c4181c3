package result

// Table is supporting text in rows and columns. The tables of a check that
// share a title are shown as one.
type Table struct {
	Title  string     `json:"title"`
	Header []string   `json:"header"`
	Rows   [][]string `json:"rows"`
	// Featured marks the table that stands for a featured check in a summary.
	Featured bool `json:"featured,omitempty"`
}

// Figure is the data of one plot. It holds curves, or a surface, or the cells
// of a map. The figures of a check that share an ID are drawn as one.
type Figure struct {
	ID      string  `json:"id"`
	Title   string  `json:"title"`
	Caption string  `json:"caption,omitempty"`
	X       Axis    `json:"x,omitzero"`
	Y       Axis    `json:"y,omitzero"`
	Curves  []Curve `json:"curves,omitempty"`
	// UnitCircle draws the curves in the complex plane, to scale, with |z| = 1.
	UnitCircle bool     `json:"unit_circle,omitempty"`
	Surface    *Surface `json:"surface,omitempty"`
	Cells      []Cell   `json:"cells,omitempty"`
}

// Axis is a quantity with its unit, as in "Time (ns)".
type Axis struct {
	Label string `json:"label"`
	Log   bool   `json:"log,omitempty"`
}

// Curve is one named series of a figure.
type Curve struct {
	Name  string   `json:"name"`
	Style Style    `json:"style,omitempty"`
	X     []Number `json:"x"`
	Y     []Number `json:"y"`
	// Low is the lower edge of a [Band], whose upper edge is Y.
	Low []Number `json:"low,omitempty"`
	// Join is set if the curve is one part of a whole, and says how the parts combine.
	// Parts is their number. Each comes from a different case, under the same Name.
	Join  Join `json:"join,omitempty"`
	Parts int  `json:"parts,omitempty"`
}

// Join is how the parts of a curve make the whole.
type Join string

// The joins. The parts of a sum have the same X.
const (
	Sum          Join = "sum"
	SumOfSquares Join = "sum-of-squares" // the square root of that sum
	Union        Join = "union"          // all the parts' points
)

// Style is how a curve is drawn. The zero value is a line.
type Style string

// The styles.
const (
	Points     Style = "points"
	LinePoints Style = "line-points"
	Guide      Style = "guide" // a bound, a fit or a limit
	Band       Style = "band"  // an uncertainty, beneath the other curves
)

// Surface is a mesh, by the corners of its triangles, in metres.
type Surface struct {
	Nodes     [][3]float32 `json:"nodes"`
	Triangles [][3]int     `json:"triangles"`
}

// Cell is one entry of a stability map. Each Panel is a grid of its own.
type Cell struct {
	Panel  string `json:"panel"`
	Row    string `json:"row"`
	Column string `json:"column"`
	Stable bool   `json:"stable"`
	Text   string `json:"text,omitempty"`
}
