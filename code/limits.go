package code

import (
	"fmt"
)

// The largest parity-check matrix that a Code holds.
const (
	MaxColumns = 1 << 22
	MaxRows    = 1 << 22
	MaxEdges   = 1 << 26 // non-zero entries
	MaxSent    = 1 << 24 // symbols sent in a frame, with repeats
)

// CheckSize reports why a matrix of m rows, n columns and that many non-zero
// entries is refused, or nil. Call it before allocating for a matrix.
func CheckSize(m, n, edges int) error {
	switch {
	case m < 1 || n < 1:
		return fmt.Errorf("a matrix of %d rows and %d columns is empty", m, n)
	case n > MaxColumns:
		return fmt.Errorf("%d columns are past the limit of %d", n, MaxColumns)
	case m > MaxRows:
		return fmt.Errorf("%d rows are past the limit of %d", m, MaxRows)
	case edges < 0 || edges > MaxEdges:
		return fmt.Errorf("%d non-zero entries are past the limit of %d", edges, MaxEdges)
	}
	return nil
}
