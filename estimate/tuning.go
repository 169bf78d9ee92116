package estimate

// Tuning holds the constants of the method that are a matter of evidence.
// Package internal/fidelity varies them; everything else uses the defaults.
type Tuning struct {
	// Passes is how often each piece's size is moved towards its sales.
	Passes int
	// MaxLean bounds how far a piece's weight in its sector's costs may be from
	// its share of sales. It is at least 1.
	MaxLean float64
	// ProRata moves each user's starting import share from the base's (0) to
	// the product's average (1).
	ProRata float64
}

// DefaultTuning returns the constants that New uses.
func DefaultTuning() Tuning { return Tuning{Passes: 12, MaxLean: 4} }
