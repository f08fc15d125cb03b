package papers

import (
	"fmt"
	"math"
	"slices"

	"github.com/qcfast/ldpc/internal/reproduce"
	"github.com/qcfast/ldpc/search/construct"
)

var bonelloNotes = []string{
	"BPSK, and flooding sum-product in `float32` with at most 100 iterations. Rayleigh fading is known at the receiver.",
	"The baselines are built by their methods, and are not the authors' matrices.",
	"The protograph codes have redundant rows, so K is above the paper's. Gains count Eb/N0 at the nominal rate, so that every code meets the same noise. The plots use the true rate, which at N = 504 and 1008 gives those codes 0.034 dB.",
	"The paper does not say to which length its 0.2 dB and 0.06 dB belong, so both are tried.",
	"It gives no figures for other rates and lengths, so q and J there are ours. At N = 240 no q meets its conditions, and we take 8. It does not say how slight the loss there is, so only its sign is judged.",
	"Its table of decoding work is not at hand, so that measure has no verdict.",
}

// The rate-1/2 codes of the paper's figures, and the others that it reports on.
var (
	bonelloMain  = []bonelloSize{{6, 7, 12, 1}, {6, 12, 14, 1}}
	bonelloOther = [][]bonelloSize{
		{{5, 10, 4, 1.5}, {5, 10, 40, 0.75}},
		{{6, 7, 5, 1.5}, {6, 17, 30, 1}},
		{{8, 11, 5, 2}, {8, 11, 23, 1.5}},
		{{15, 17, 2, 3}, {15, 17, 12, 2.5}},
	}
	bonelloCramped = bonelloSize{15, 8, 2, 3}
)

func bonello(quick bool) reproduce.Experiment {
	e := &reproduce.Experiment{
		Paper: `Bonello, Chen and Hanzo, "Construction of regular quasi-cyclic protograph LDPC codes based on Vandermonde matrices" (2008)`,
		Notes: bonelloNotes,
	}
	var girths []reproduce.Measure
	for _, size := range bonelloMain {
		codes := size.codes()
		awgn := size.curves(codes, "awgn", size.first, 0.25)
		rayleigh := size.curves(codes, "rayleigh", size.first+2, 0.5)
		bonelloOnAWGN(e, size, awgn)
		bonelloOnRayleigh(e, size, rayleigh)
		if !quick {
			addDesign(e, awgn[qc], 1e-3)
		}
		for i, c := range awgn {
			if i == qc || i == ac {
				girths = append(girths, girthOf(c.Label, c.Code))
				e.Observations = append(e.Observations, reproduce.Once(dimensionOf(c.Label, c.Code)))
			}
		}
		if size.n() == 1008 {
			for _, c := range awgn {
				e.Observations = append(e.Observations, reproduce.Once(updatesPerBit(c, 2)))
			}
		}
	}
	claim(e, "The protograph codes have girth 6 or more", reproduce.Least("least girth of the four", girths...), reproduce.AtLeast(6))
	for _, sizes := range bonelloOther {
		if quick {
			sizes = sizes[:1]
		}
		bonelloAtRate(e, sizes)
	}
	curves := bonelloCramped.curves(bonelloCramped.codes(), "awgn", bonelloCramped.first, 0.5)
	e.Figures = append(e.Figures, reproduce.Figure{Name: "rate-0.8-short", Title: "Rate 0.8, where no q meets the conditions", Curves: curves[:]})
	claim(e, "Rate 0.8, N = 240: QC is worse than a baseline", curves.leastGain(qc), reproduce.AtMost(0))
	return *e
}

func bonelloOnAWGN(e *reproduce.Experiment, size bonelloSize, curves bonelloCurves) {
	where := fmt.Sprintf("N = %d, AWGN: ", size.n())
	bonelloFigures(e, size, "awgn", "AWGN", curves)
	claim(e, where+"QC gains about 0.2 dB over MacKay", reproduce.Gain(curves[qc], curves[macKay], reproduce.BER, 1e-6), reproduce.About(0.2))
	claim(e, where+"QC loses only 0.06 dB to PEG", reproduce.Gain(curves[peg], curves[qc], reproduce.BER, 1e-6), reproduce.AtMost(0.06+reproduce.Tolerance))
	claim(e, where+"QC is comparable to the baselines or better", curves.leastGain(qc), noWorse)
}

func bonelloOnRayleigh(e *reproduce.Experiment, size bonelloSize, curves bonelloCurves) {
	where := fmt.Sprintf("N = %d, Rayleigh: ", size.n())
	bonelloFigures(e, size, "rayleigh", "Rayleigh fading", curves)
	claim(e, where+"QC is comparable to the baselines or better", curves.leastGain(qc), noWorse)
}

func bonelloFigures(e *reproduce.Experiment, size bonelloSize, channel, title string, curves bonelloCurves) {
	name, title := fmt.Sprintf("%d-%s", size.n(), channel), fmt.Sprintf("Rate 1/2, N = %d, %s", size.n(), title)
	e.Figures = append(e.Figures,
		reproduce.Figure{Name: name + "-ber", Title: title, Metric: reproduce.BER, Curves: curves[:]},
		reproduce.Figure{Name: name + "-fer", Title: title, Metric: reproduce.FER, Curves: curves[:]},
	)
}

func bonelloAtRate(e *reproduce.Experiment, sizes []bonelloSize) {
	rate := fmt.Sprintf("%.3g", 1-3/float64(sizes[0].rowWeight))
	figure := reproduce.Figure{Name: "rate-" + rate, Title: "Rate " + rate + ", AWGN"}
	for _, size := range sizes {
		step := 0.5
		if size.n() > 1000 {
			step = 0.25
		}
		curves := size.curves(size.codes(), "awgn", size.first, step)
		figure.Curves = slices.Concat(figure.Curves, curves[:])
		text := fmt.Sprintf("Rate %s, N = %d: QC and AC are comparable to the baselines or better", rate, size.n())
		claim(e, text, curves.leastGain(qc, ac), noWorse)
	}
	e.Figures = append(e.Figures, figure)
}

// noWorse allows a negligible loss, and any gain.
var noWorse = reproduce.AtLeast(reproduce.Comparable().Min)

// leastGain is the least that any of some constructions gains over a baseline.
func (c bonelloCurves) leastGain(of ...int) reproduce.Measure {
	var gains []reproduce.Measure
	for _, i := range of {
		for _, baseline := range []int{macKay, bitFilling, peg} {
			gains = append(gains, reproduce.Gain(c[i], c[baseline], reproduce.FER, 1e-3))
		}
	}
	return reproduce.Least("least gain over a baseline at FER 1e-3", gains...)
}

// updatesPerBit is the paper's measure of decoding work. A frame that fails
// counts with all its iterations.
func updatesPerBit(c *reproduce.Curve, ebn0 float64) reproduce.Measure {
	place := reproduce.Place{Curve: c, EbN0: ebn0}
	return reproduce.Measure{
		What: fmt.Sprintf("message updates per decoded bit of %s at %g dB", c.Label, ebn0), Places: []reproduce.Place{place},
		Estimate: func() reproduce.Estimate {
			p, _ := place.Point()
			if p.Frames < 100 {
				return reproduce.Unknown()
			}
			frames := float64(p.Frames)
			mean, squares := float64(p.Iterations)/frames, 0.0
			for iterations, count := range p.Histogram {
				squares += float64(count) * (float64(iterations) - mean) * (float64(iterations) - mean)
			}
			reach, each := 1.96*math.Sqrt(squares/(frames-1)/frames), construct.UpdatesPerBit(c.Result().Code, 1)
			return reproduce.Estimate{Value: each * mean, Low: each * (mean - reach), High: each * (mean + reach)}
		},
	}
}
