package papers

import (
	"fmt"
	"slices"

	"github.com/qcfast/ldpc/internal/reproduce"
	"github.com/qcfast/ldpc/search/construct"
)

var sulek2013Notes = []string{
	"BPSK over AWGN. " + sulekDecoderNote,
	"Its plots are not at hand, so the error rates at which claims are judged are ours. \"Significantly\" means by more than 0.1 dB.",
	"It gives no P, K_max or column weights. We take P = 20, K_max = 12, and mean weights of 2.3 over GF(16) and 2 over GF(64).",
	"It shows no binary counterpart. Ours is a (2400,1200) code of column weight 3 by the same method, with P = 80.",
}

func sulek2013(quick bool) reproduce.Experiment {
	e := &reproduce.Experiment{
		Paper: `Sułek, Kucharczyk and Dziwoki, "Construction of structured nonbinary low-density parity-check codes" (2013)`,
		Notes: sulek2013Notes,
	}
	waterfall, low := 1e-3, 1e-4
	if quick {
		waterfall, low = 1e-2, 1e-3
	}
	counterpart := sulekShape{n: 2400, k: 1200, circulant: 80, q: 2}.code("", "sulek2013", construct.Sulek2013)
	binary := sulekCurve("binary", counterpart, 2, "bpsk", 1)
	for i, shape := range []sulekShape{{n: 600, k: 300, circulant: 20, q: 16}, {n: 400, k: 200, circulant: 20, q: 64}} {
		curve := func(label, name, command string, method sulekMethod) *reproduce.Curve {
			return sulekCurve(fmt.Sprintf("%s, GF(%d)", label, shape.q), shape.code(name, command, method), shape.q, "bpsk", 1)
		}
		ours := curve("Proposed", "", "sulek2013", construct.Sulek2013)
		curves := []*reproduce.Curve{
			ours,
			curve("Random", "random", "sulek2013 --baseline random", construct.Sulek2013Random),
			curve("Rand. Coeffs", "random-coefficients", "sulek2013 --baseline random-coefficients", construct.Sulek2013RandomCoefficients),
		}
		for _, baseline := range curves[1:] {
			where := fmt.Sprintf("Fig. %d: the code is ", 4+i)
			claim(e, where+"better than "+baseline.Label, reproduce.Gain(ours, baseline, reproduce.FER, low), reproduce.AtLeast(0))
			claim(e, where+"significantly better than "+baseline.Label, reproduce.Gain(ours, baseline, reproduce.FER, low), noticeable)
		}
		claim(e, fmt.Sprintf("Conclusion: the GF(%d) code outperforms its binary counterpart", shape.q), reproduce.Gain(ours, binary, reproduce.FER, waterfall), reproduce.AtLeast(0))
		for _, c := range curves {
			e.Observations = append(e.Observations, girthOf(c.Label, c.Code))
		}
		name, title := fmt.Sprintf("gf%d", shape.q), fmt.Sprintf("GF(%d), N = %d, rate 1/2", shape.q, shape.n)
		curves = slices.Concat(curves, []*reproduce.Curve{binary})
		e.Figures = append(e.Figures,
			reproduce.Figure{Name: name + "-fer", Title: title, Metric: reproduce.FER, Curves: curves},
			reproduce.Figure{Name: name + "-ber", Title: title, Metric: reproduce.BER, Curves: curves},
		)
		if !quick {
			addDesign(e, ours, low)
		}
	}
	return *e
}
