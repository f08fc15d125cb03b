package reproduce

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/qcfast/ldpc/code"
	"github.com/qcfast/ldpc/internal/run/runs"
)

const (
	reportFormat = 1
	reportFile   = "report.json"
	markdownFile = "report.md"
)

// Report is the outcome of an experiment. Its files are relative to its folder.
type Report struct {
	Format  int      `json:"format"`
	Version string   `json:"version"`
	Name    string   `json:"name"`
	Paper   string   `json:"paper"`
	Seed    uint64   `json:"seed"`
	Draws   int      `json:"draws,omitempty"` // as asked for
	Quick   bool     `json:"quick"`
	Notes   []string `json:"notes,omitempty"`
	// Complete means that more time would add nothing.
	Complete     bool           `json:"complete"`
	Claims       []ClaimReport  `json:"claims"`
	Observations []Measured     `json:"observations,omitempty"`
	Figures      []FigureReport `json:"figures"`
	Curves       []CurveReport  `json:"curves"`
	Floors       []FloorReport  `json:"floors,omitempty"`
	Codes        []CodeReport   `json:"codes"`
}

// Measured is an estimate in which nil stands for what is not known.
type Measured struct {
	What     string      `json:"measure"`
	Unit     string      `json:"unit,omitempty"`
	Value    *float64    `json:"value"`
	Interval [2]*float64 `json:"interval"`
	// Draws is the number that it is taken over, if any, and Spread the least and
	// greatest of their values.
	Draws  int         `json:"draws,omitempty"`
	Spread *[2]float64 `json:"spread,omitempty"`
}

// ClaimReport is a claim beside what was measured.
type ClaimReport struct {
	Text string      `json:"claim"`
	Want [2]*float64 `json:"range"`
	Measured
	Verdict Verdict `json:"verdict"`
}

// FigureReport names a plot.
type FigureReport struct {
	Title string `json:"title"`
	File  string `json:"file"`
}

// CurveReport says how far a curve has got.
type CurveReport struct {
	File    string  `json:"file"`
	Code    string  `json:"code"`
	Frames  uint64  `json:"frames"`
	Seconds float64 `json:"seconds"`
	// Complete means that it is as deep as its claims need, with all its errors.
	Complete bool `json:"complete"`
}

// FloorReport is one point of a floor, whose file has the rest.
type FloorReport struct {
	File string `json:"file"`
	Measured
	Samples float64 `json:"effective_samples"`
	// Class is the (a, b) of the structures with the largest share, if any.
	Class    []int    `json:"class,omitempty"`
	Share    float64  `json:"share"`
	Warnings []string `json:"warnings,omitempty"`
}

// CodeReport identifies a code.
type CodeReport struct {
	File   string `json:"file"`
	Recipe string `json:"recipe,omitempty"`
	Seed   uint64 `json:"seed,omitempty"`
	code.Summary
}

var readReport = runs.Reader[Report](runs.Reproduce, reportFormat)

// ReadReport reads the report in a run's folder.
func ReadReport(dir string) (*Report, error) {
	file, err := os.Open(filepath.Join(dir, reportFile))
	if err != nil {
		return nil, err
	}
	defer file.Close()
	report, err := readReport(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file.Name(), err)
	}
	return report, nil
}
