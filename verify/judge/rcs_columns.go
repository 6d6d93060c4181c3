package judge

import (
	"regexp"
	"slices"
	"strings"

	"github.com/tdie/tdie/verify/internal/table"
)

// The parts of the nameKey of a column of cross-sections.
var (
	rcsWord   = regexp.MustCompile(`(?:bistatic|monostatic)?(?:rcs|sigma|(?:radar)?crosssection)`)
	rcsUnit   = regexp.MustCompile(`(?:in)?(dbsm|dbm2|dbsqm|db|cm2|mm2|m2|meter2|sqm|(?:over)?pi[ar]2|(?:over)?lambda2)`)
	planeName = regexp.MustCompile(`^[eh]plane$`)
)

// rcsColumn is a column that may hold cross-sections.
type rcsColumn struct {
	*table.Column
	qualifier string // the rest of its name beside the quantity and the unit, such as "theta"
	unit      string // of area
	decibels  bool
	total     bool // its name says that it sums both polarizations
}

// rcsColumns returns the columns whose names suggest cross-sections.
func (s rawTable) rcsColumns() (columns []rcsColumn) {
	for _, c := range s.Columns {
		name := nameKey(c.Name)
		rest := rcsWord.ReplaceAllString(name, "")
		column := rcsColumn{Column: c, qualifier: rcsUnit.ReplaceAllString(rest, "")}
		for _, m := range rcsUnit.FindAllStringSubmatch(rest, -1) {
			if strings.HasPrefix(m[1], "db") {
				column.decibels = true
			} else {
				column.unit = strings.TrimPrefix(m[1], "over")
			}
		}
		if slices.Contains([]string{"total", "tot", "abs", "sum"}, column.qualifier) {
			column.qualifier, column.total = "", column.qualifier != "abs"
		}
		namesRCS := rest != name
		namesCut := planeName.MatchString(column.qualifier) || isCoPolarName(column.qualifier) && len(name) > 1
		namesOnlyUnit := column.qualifier == "" && rest != "" && (column.decibels || column.unit != "")
		if namesRCS || namesCut || namesOnlyUnit {
			columns = append(columns, column)
		}
	}
	return columns
}

// pick returns the column that has one of the qualifiers. If the table has the same
// values as an area and in decibels, it picks the area, and returns the other as inDB.
func (s rawTable) pick(columns []rcsColumn, qualifiers ...string) (picked, inDB *rcsColumn, err error) {
	for _, c := range columns {
		slot := &picked
		if c.decibels {
			slot = &inDB
		}
		if !slices.Contains(qualifiers, c.qualifier) {
			continue
		}
		if *slot != nil {
			return nil, nil, s.Errorf(0, "both %.40q and %.40q could be the RCS: name the columns with %s, giving - for the one to leave out", (*slot).Name, c.Name, s.namesFlag)
		}
		*slot = &c
	}
	if picked == nil || inDB != nil && picked.unit == "" {
		return inDB, nil, nil
	}
	return picked, inDB, nil
}
