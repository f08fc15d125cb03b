package reproduce

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"

	"github.com/qcfast/ldpc/internal/run/checkpoint"
	"github.com/qcfast/ldpc/internal/version"
)

const unpreparedNote = "The time ended before all codes were built and examined. Run it again, for longer."

func finite(x float64) *float64 {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return nil
	}
	return &x
}

func (m Measure) measured() Measured {
	e := m.Estimate()
	each := m.eachDraw()
	measured := Measured{What: m.What, Unit: m.Unit, Value: finite(e.Value), Interval: [2]*float64{finite(e.Low), finite(e.High)}, Draws: len(each)}
	if len(each) > 1 && finite(slices.Min(each)+slices.Max(each)) != nil {
		measured.Spread = &[2]float64{slices.Min(each), slices.Max(each)}
	}
	return measured
}

// publish writes the plots and the report.
func (r *run) publish() (*Report, error) {
	more := r.unprepared || r.drawsLeft
	if more {
		r.Notes = append(slices.Clone(r.Notes), unpreparedNote)
	} else {
		_, more = nextStep(r.tracks, r.Claims)
	}
	report := &Report{
		Format: reportFormat, Version: version.String(), Name: r.Name, Paper: r.Paper, Seed: r.Seed,
		Draws: r.Draws, Quick: r.Quick, Notes: r.Notes, Complete: !more && len(r.floorsLack(mostFloorSamples)) == 0,
	}
	for _, c := range r.Claims {
		want := [2]*float64{finite(c.Want.Min), finite(c.Want.Max)}
		report.Claims = append(report.Claims, ClaimReport{c.Text, want, c.Measure.measured(), c.verdict()})
	}
	for _, m := range r.Observations {
		report.Observations = append(report.Observations, m.measured())
	}
	for _, t := range r.tracks {
		curve := CurveReport{File: t.file(), Code: t.Code.file(), Complete: !r.unprepared && len(t.goals()) == 0}
		for _, p := range t.Points() {
			curve.Frames, curve.Seconds = curve.Frames+p.Frames, curve.Seconds+p.Seconds
		}
		report.Curves = append(report.Curves, curve)
		for _, ebn0 := range t.Floor {
			report.Floors = append(report.Floors, t.floorReport(ebn0))
		}
	}
	for _, w := range r.workshops {
		for _, c := range w.codes {
			report.Codes = append(report.Codes, CodeReport{c.file(), c.Recipe, w.Seed, c.built.Summary()})
		}
	}
	for _, f := range r.Figures {
		if f.Curves = slices.DeleteFunc(slices.Clone(f.Curves), func(c *Curve) bool { return len(c.Points()) == 0 }); len(f.Curves) == 0 {
			continue
		}
		if err := r.draw(f); err != nil {
			return nil, fmt.Errorf("figure %s: %w", f.Name, err)
		}
		report.Figures = append(report.Figures, FigureReport{f.Title, f.file()})
	}
	if err := checkpoint.WriteFile(filepath.Join(r.Dir, markdownFile), []byte(report.Markdown()), 0o666); err != nil {
		return nil, err
	}
	return report, r.report.Save(report)
}

func (c *Curve) floorReport(ebn0 float64) FloorReport {
	p, _ := c.floorPoint(ebn0)
	report := FloorReport{File: c.floorFile(), Measured: FloorAt(c, FER, ebn0).measured(), Samples: p.EffectiveSamples, Warnings: p.Warnings}
	if c.draw > 0 {
		report.What += fmt.Sprintf(", draw %d", c.draw+1)
	}
	if report.Value == nil {
		return report
	}
	for _, class := range p.Classes {
		if class.A > 0 && class.Share > report.Share {
			report.Class, report.Share = []int{class.A, class.B}, class.Share
		}
	}
	return report
}
