package papers

import (
	"fmt"
	"math"

	"github.com/qcfast/ldpc/internal/reproduce"
	"github.com/qcfast/ldpc/search/construct"
)

var sulek2022Notes = []string{
	sulekDecoderNote,
	"Its plots are not at hand, so the error rates at which claims are judged are ours. \"Similar\" means within 0.1 dB, and \"noticeably\" more than that.",
	"The codes are built with `--as-published`. Cycles have the `steep` cost, since the printed one rises with their length; a full run compares the costs.",
	"Its text names only P = 18, and not which WiMAX code of rate 2/3: the other sizes are ours, and we take code A.",
	"Over GF(q) it gives no base matrices. The mean column weights are 2.5, 2.3 and 2 over GF(8), GF(16) and GF(64).",
	"The matrices of Huang and others are not at hand. In their place stand codes with our base matrices, whose shifts and coefficients come from `qcfast search`. They need not be as weak or as strong as the originals, so Fig. 4 is not tested.",
	"For rate 0.6 we take the 3,360 bits of its (1120,672) example, and add a binary code with the column weights of WiMAX's code of rate 1/2.",
	"Of its last figure the text names only (2048,1536). The other rates and the shorter length, 1024, are ours, and the gain of the longer block depends on that, so it is not tested.",
}

func sulek2022(quick bool) reproduce.Experiment {
	e := &reproduce.Experiment{
		Paper: `Sułek, "The design of structured LDPC codes with algorithmic graph construction" (2022)`,
		Notes: sulek2022Notes,
	}
	// The rates at which curves are compared: in the waterfall, and below it.
	waterfall, low := 1e-3, 1e-4
	wifiSizes, wimaxSizes, eighths := []int{18, 27, 54}, []int{32, 48, 96}, []int{4, 5, 6}
	if quick {
		waterfall, low = 1e-2, 1e-3
		wifiSizes, wimaxSizes, eighths = []int{18, 54}, []int{48}, []int{6}
	}
	wifiLike := sulekShape{n: 1296, k: 648, q: 2, like: "wifi:1296:1/2"}
	wifi, ours := sulekAgainstStandard(e, "wifi", "Wi-Fi", wifiLike, wifiSizes, 1, waterfall, low)
	if !quick {
		addDesign(e, ours[0], low)
		wifiLike.circulant = 18
		sulekCosts(e, wifiLike, wifi, ours[0])
	}
	sulekAgainstStandard(e, "wimax", "WiMAX", sulekShape{n: 2304, k: 1536, q: 2, like: "wimax:2304:2/3a"}, wimaxSizes, 1.75, waterfall, low)
	sulekAgainstGirth(e, waterfall)
	if gf64 := sulekFields(e, waterfall); !quick {
		addDesign(e, gf64, waterfall)
	}
	sulekRates(e, eighths, waterfall)
	return *e
}

// sulekAgainstStandard is half of Fig. 3.
func sulekAgainstStandard(e *reproduce.Experiment, name, title string, shape sulekShape, sizes []int, first, waterfall, low float64) (standard *reproduce.Curve, ours []*reproduce.Curve) {
	standard = sulekCurve(title, reproduce.Standard(shape.like), 2, "qpsk", first)
	var gains []reproduce.Measure
	for _, shape.circulant = range sizes {
		c := sulekCurve(fmt.Sprintf("(%d,%d), P = %d", shape.n, shape.k, shape.circulant), shape.by2022(""), 2, "qpsk", first)
		claim(e, fmt.Sprintf("Fig. 3: with P = %d, the code is similar to %s's", shape.circulant, title), reproduce.Gain(c, standard, reproduce.FER, waterfall), reproduce.Comparable())
		ours, gains = append(ours, c), append(gains, reproduce.Gain(c, standard, reproduce.FER, low))
	}
	best := reproduce.Greatest(fmt.Sprintf("greatest gain over %s at FER 1e%.0f", title, math.Log10(low)), gains...)
	claim(e, "Fig. 3: at higher SNR, a code is marginally better than "+title+"'s", best, reproduce.AtLeast(0))
	e.Figures = append(e.Figures, reproduce.Figure{Name: name, Title: "Against " + title + ", QPSK", Curves: append([]*reproduce.Curve{standard}, ours...)})
	return standard, ours
}

// sulekCosts shows what the choice of a cost does. The paper gives no l_max,
// and under its own cost the longest walks decide, so two are tried.
func sulekCosts(e *reproduce.Experiment, shape sulekShape, standard, steep *reproduce.Curve) {
	curves := []*reproduce.Curve{standard, steep, sulekCurve("falling cost", shape.by2022(construct.FallingCost), 2, "qpsk", 1)}
	for _, shape.maxLength = range []int{6, 10} {
		curves = append(curves, sulekCurve(fmt.Sprintf("printed cost, to length %d", shape.maxLength), shape.by2022(construct.PrintedCost), 2, "qpsk", 1))
	}
	for _, c := range curves[1:] {
		e.Observations = append(e.Observations, reproduce.Once(reproduce.Ratio(c, standard, reproduce.FER, 2)), reproduce.Once(girthOf(c.Label, c.Code)))
	}
	e.Figures = append(e.Figures, reproduce.Figure{Name: "costs", Title: "The costs of a cycle at P = 18, QPSK", Curves: curves})
}

// sulekAgainstGirth is Fig. 4.
func sulekAgainstGirth(e *reproduce.Experiment, rate float64) {
	figure := reproduce.Figure{Name: "gf8-girth", Title: "GF(8), rate 1/2, BPSK"}
	for _, n := range []int{492, 756, 1596} {
		built := sulekShape{n: n, k: n / 2, circulant: n / 12, q: 8}.by2022("")
		ours := sulekCurve(fmt.Sprintf("N = %d", n), built, 8, "bpsk", 1)
		theirs := sulekCurve(fmt.Sprintf("N = %d, by girth", n), girthOptimised(built), 8, "bpsk", 1)
		verdict, want := "is similar to", reproduce.Comparable()
		if n == 1596 {
			verdict, want = "noticeably outperforms", noticeable
		}
		claim(e, fmt.Sprintf("Fig. 4: at N = %d, the code %s one optimised for girth", n, verdict), reproduce.StandIn(reproduce.Gain(ours, theirs, reproduce.FER, rate)), want)
		e.Observations = append(e.Observations, reproduce.Once(girthOf(ours.Label, ours.Code)), reproduce.Once(girthOf(theirs.Label, theirs.Code)))
		figure.Curves = append(figure.Curves, ours, theirs)
	}
	e.Figures = append(e.Figures, figure)
}

// sulekFields is Fig. 5. It returns the curve of the largest field.
func sulekFields(e *reproduce.Experiment, rate float64) *reproduce.Curve {
	var curves []*reproduce.Curve
	for _, bits := range []int{6, 4, 3, 1} {
		n := 3360 / bits
		shape := sulekShape{n: n, k: n * 3 / 5, circulant: n / 20, q: 1 << bits}
		if bits == 1 {
			shape.like = "wimax:2304:1/2"
		}
		curves = append(curves, sulekCurve(fmt.Sprintf("(%d,%d), GF(%d)", shape.n, shape.k, shape.q), shape.by2022(""), shape.q, "qpsk", 1.25))
	}
	for i, q := range []int{64, 16, 8} {
		claim(e, fmt.Sprintf("Fig. 5: at the same number of bits, GF(%d) gains over the smaller field", q), reproduce.Gain(curves[i], curves[i+1], reproduce.FER, rate), reproduce.AtLeast(0))
	}
	e.Figures = append(e.Figures, reproduce.Figure{Name: "fields", Title: "Rate 0.6, 3,360 bits, QPSK", Curves: curves})
	return curves[0]
}

// sulekRates is Fig. 6.
func sulekRates(e *reproduce.Experiment, eighths []int, rate float64) {
	codes := map[sulekShape]*reproduce.Code{}
	var byEfficiency []*reproduce.Curve
	var gains []reproduce.Measure
	for _, m := range []struct {
		name, title string
		first, rise float64 // of the first point at rate 1/2, and for each eighth more
	}{{"qpsk", "QPSK", 1, 0.5}, {"16qam", "16-QAM", 3, 1}} {
		figure := reproduce.Figure{Name: "gf8-" + m.name, Title: "GF(8), " + m.title}
		for _, r := range eighths {
			var pair []*reproduce.Curve
			for _, n := range []int{2048, 1024} {
				shape := sulekShape{n: n, k: n * r / 8, circulant: n / 32, q: 8}
				if codes[shape] == nil {
					codes[shape] = shape.by2022("")
				}
				pair = append(pair, sulekCurve(fmt.Sprintf("(%d,%d), %s", n, shape.k, m.title), codes[shape], 8, m.name, m.first+m.rise*float64(r-4)))
			}
			gains = append(gains, reproduce.Gain(pair[0], pair[1], reproduce.FER, rate))
			e.Observations = append(e.Observations, reproduce.Once(gains[len(gains)-1]))
			byEfficiency, figure.Curves = append(byEfficiency, pair[0]), append(figure.Curves, pair...)
		}
		e.Figures = append(e.Figures, figure)
	}
	claim(e, "Fig. 6: the longer block gains about 0.2 dB", reproduce.StandIn(reproduce.Least("its least gain", gains...)), reproduce.About(0.2))
	// These curves are half a dB apart, which needs no depth to tell.
	claim(e, "Fig. 6: a higher spectral efficiency needs a greater Eb/N0", reproduce.Order(reproduce.FER, 1e-2, byEfficiency...), reproduce.AtLeast(0))
}
