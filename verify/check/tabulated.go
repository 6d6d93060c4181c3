package check

import (
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// tabulated is a number of a reference table, which float64 may be unable to hold.
type tabulated struct {
	value float64 // 0 or ±Inf if out of range
	log   float64 // ln|value|
}

// readTabulated parses an embedded table of numbers that has the given header.
func readTabulated(text, header string) ([][]tabulated, error) {
	records, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	if err != nil {
		return nil, err
	}
	if len(records) == 0 || strings.Join(records[0], ",") != header {
		return nil, fmt.Errorf("the reference table does not begin with %q", header)
	}
	rows := make([][]tabulated, len(records)-1)
	for i, record := range records[1:] {
		for _, field := range record {
			value, err := strconv.ParseFloat(field, 64)
			if err != nil && !errors.Is(err, strconv.ErrRange) {
				return nil, err
			}
			// Both parts are well formed, since the whole is.
			digits, power, _ := strings.Cut(field, "e")
			mantissa, _ := strconv.ParseFloat(digits, 64)
			exponent, _ := strconv.Atoi(power)
			rows[i] = append(rows[i], tabulated{value, math.Log(math.Abs(mantissa)) + float64(exponent)*math.Ln10})
		}
	}
	return rows, nil
}
