// Package papers declares the experiments of qcfast reproduce, one to a file.
package papers

import "github.com/qcfast/ldpc/internal/reproduce"

// Paper is an experiment by name.
type Paper struct {
	Name, Summary string
	declare       func(quick bool) reproduce.Experiment
}

// Declare returns a fresh experiment. A quick one leaves out what would not
// fit in half a minute on two cores, and a full run can go on from its files.
func (p Paper) Declare(quick bool) reproduce.Experiment {
	e := p.declare(quick)
	e.Again = func() reproduce.Experiment { return p.declare(quick) }
	return e
}

// All lists the experiments.
var All = []Paper{
	{"bonello", "Vandermonde protograph codes against MacKay, bit filling and PEG", bonello},
	{"kruglik", "(4620,4060) codes over GF(64) on 64-QAM, down to their floors", kruglik},
	{"multiedge", "Codes of types I, II and III at (786,3,6)", multiedge},
	{"sulek2013", "Structured codes over GF(16) and GF(64) against random shifts and coefficients", sulek2013},
	{"sulek2022", "Dual-diagonal codes against Wi-Fi and WiMAX, and over GF(8) to GF(64)", sulek2022},
}
