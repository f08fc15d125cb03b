package floor

import (
	"context"
	"math"
	"slices"

	"github.com/qcfast/ldpc/graph/trapping"
	"github.com/qcfast/ldpc/internal/numeric/stablemath"
)

// grow adds the structures that the heaviest failures ended on, and polishes so
// many starts: from those failures, from the chief components and from the pilot.
func (l *learner) grow(ctx context.Context, s survey, starts int) {
	sum, _ := moments(s.weights)
	var failures, unpolished []lead
	for _, f := range s.heaviest {
		if len(f.start) > 0 {
			failures = append(failures, f)
		}
		if f.level == 0 {
			continue
		}
		if origin, _ := l.canonical(f.origin); !l.known[origin.Key()] && len(l.pushesOf(origin, 1)) > 0 {
			l.known[origin.Key()] = true
			share := min(f.weight/sum, 0.1) / 4
			l.components = append(l.components, &component{origin: origin, kind: f.kind, pushes: l.pushesOf(origin, f.level), backdrop: l.tilt.Backdrop(s.drift[f.kind].rest), flat: true, share: share})
		}
	}
	for _, c := range l.components {
		if !c.polished && len(unpolished) < (starts+1)/3 {
			c.polished, unpolished = true, append(unpolished, lead{origin: c.origin, kind: c.kind, start: c.pushes, backdrop: c.backdrop})
		}
	}
	failures = failures[:min(len(failures), starts-len(unpolished)-min(starts/6, len(l.pilots)))]
	pilots := min(starts-len(unpolished)-len(failures), len(l.pilots))
	leads := slices.Concat(unpolished, failures, l.pilots[:pilots])
	l.pilots = l.pilots[pilots:]
	l.addPolished(ctx, leads)
}

func (l *learner) addPolished(ctx context.Context, leads []lead) {
	first := l.learningFrames(len(leads))
	var fresh []*component
	var contributions []float64
	for _, c := range each(ctx, l.job, len(leads), func(w *worker, i int) *component {
		c, logProbability := w.polish(leads[i], first(i))
		if c == nil {
			return nil
		}
		if c.copies = w.images(c.pushes); w.diffuse(c) {
			c.origin, c.kind = trapping.Set{}, kind{}
		}
		c.share = math.Sqrt(float64(len(c.copies)) * stablemath.Exp(logProbability))
		return c
	}) {
		if c != nil {
			fresh, contributions = append(fresh, c), append(contributions, c.share)
		}
	}
	const mostFreshShare, halfShareCount = 0.5, 4 // of all fresh components together
	normalise(contributions)
	for i, c := range fresh {
		c.share = mostFreshShare * contributions[i] * float64(len(fresh)) / float64(len(fresh)+halfShareCount)
	}
	l.components = append(l.components, fresh...)
}
