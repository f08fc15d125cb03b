package design

import (
	"cmp"
	"math"
	"time"

	"github.com/qcfast/ldpc/channel"
	"github.com/qcfast/ldpc/code"
	"github.com/qcfast/ldpc/gfq"
	"github.com/qcfast/ldpc/internal/numeric/stablemath"
	"github.com/qcfast/ldpc/internal/run/runs"
	"github.com/qcfast/ldpc/internal/run/setting"
	"github.com/qcfast/ldpc/qcfast"
	"github.com/qcfast/ldpc/sim"
)

// Defaults and limits of a Config.
const (
	DefaultTarget = 1e-6
	DefaultSlack  = 0.04
	MaxLength     = 1_000_000
	// MaxRates limits those of a family.
	MaxRates = 16
)

const (
	// deepTarget is the rate under which codes without columns of weight 2 are tried.
	// Each decade under it adds slackADecade to the default slack: such codes are
	// 0.1 to 0.3 dB behind in the waterfall.
	deepTarget, slackADecade = 1e-8, 0.07
	// deeperTarget is the rate under which a column weight of 5 is tried too. With 4, a
	// decoder that saturates has a floor near it.
	deeperTarget     = 1e-10
	mostColumnWeight = 16
)

// Config is a request for a code. Errors name a field by its key in JSON.
type Config struct {
	N, K  int        // in symbols; N counts those sent
	Field *gfq.Field // nil means GF(2)
	// Shorter lists more lengths, under N, for a rate-compatible family. The winner
	// then gives each of its codes by WithTransmitted.
	Shorter []int
	// Circulant and MaxEdges are chosen if they are 0.
	Circulant, MaxEdges int
	// MinDistance is in symbols sent. Report.Distance says whether it is met.
	MinDistance     int
	MinColumnWeight int
	// MayPuncture lets H have columns that are not sent, which a family always has.
	// WholeBlocks then allows only whole block columns to be left out, as a .qc file does.
	MayPuncture, WholeBlocks bool
	// Base, if set, is the only protograph that is lifted. Its entries count edges, and
	// Punctured lists its columns that are not sent.
	Base      [][]int
	Punctured []int

	// The codes are measured with Decoder on Channel.
	Decoder qcfast.Options
	Channel sim.ChannelSettings
	// Target is the frame error rate that the winner should reach. That is at the
	// value Point of Axis, or with no Axis where its waterfall alone would be well under it.
	Target float64
	Axis   sim.Axis
	Point  float64
	// Slack is the most dB of waterfall that may be given up for a lower floor.
	Slack float64
	// Against, if set, has a code to beat for N and for each of Shorter. It sets the
	// default of MaxEdges. Slack is measured from it, and is then 0 by default.
	Against []*code.Code

	// The design ends within Time and within Steps, of which a 0 is no limit.
	// With Steps alone, a seed gives the same code on any machine.
	Time    time.Duration
	Steps   uint64
	Seed    uint64
	Threads int
	// Checkpoint, if set, starts the name of a file that keeps the work done, so that
	// the same Config goes on from there. A finished design removes the file.
	Checkpoint string
	// Rival, if set, is an earlier design that meets the request: see Report.Outdone.
	Rival *code.Code
	// Progress, if set, hears of each stage as it starts, and of the best code so
	// far, which is nil before the first.
	Progress func(stage string, best *code.Code)

	journal *runs.Journal
}

func (c Config) normalise() (_ Config, err error) {
	c.Field, c.Target = cmp.Or(c.Field, gfq.Binary()), cmp.Or(c.Target, DefaultTarget)
	c.MayPuncture = c.MayPuncture || len(c.Shorter) > 0
	if c.Progress == nil {
		c.Progress = func(string, *code.Code) {}
	}
	switch c.Threads, err = runs.Threads(c.Threads); {
	case err != nil:
		return c, err
	case c.N <= leastRows || c.N > MaxLength:
		return c, setting.Errorf("{n} %d: want %d to %d", c.N, leastRows+1, MaxLength)
	case c.K < 1 || c.K > c.N-leastRows:
		return c, setting.Errorf("{k} %d: want 1 to %d, which leaves %d checks", c.K, c.N-leastRows, leastRows)
	case c.MaxEdges < 0:
		return c, setting.Errorf("{max_edges} %d: want a number above 0", c.MaxEdges)
	case c.MinDistance < 0 || c.MinDistance > c.N-c.K+1:
		return c, setting.Errorf("{min_distance} %d: want 1 to %d, which no code of this size passes", c.MinDistance, c.N-c.K+1)
	case c.MinColumnWeight < 0 || c.MinColumnWeight > mostColumnWeight:
		return c, setting.Errorf("{min_column_weight} %d: want 1 to %d", c.MinColumnWeight, mostColumnWeight)
	case !(c.Target >= 1e-15 && c.Target <= 1e-2):
		return c, setting.Errorf("{target_fer} %g: want 1e-15 to 1e-2", c.Target)
	case !(c.Slack >= 0 && c.Slack <= 10):
		return c, setting.Errorf("{slack} %g: want above 0 and at most 10 dB", c.Slack)
	case c.Time < 0 || c.Time == 0 && c.Steps == 0:
		return c, setting.Errorf("{time} %v: want a time above 0, or {steps}", c.Time)
	case c.Decoder.Uncoded:
		return c, setting.Errorf("{iterations} 0: without decoding, no code is better than another")
	case c.Decoder.HasWindow():
		return c, setting.Errorf("{window}: design makes no coupled codes; construct coupled does")
	}
	if c.Slack == 0 && len(c.Against) == 0 {
		decades := math.Round(stablemath.Log(deepTarget/c.Target) / math.Ln10)
		c.Slack = math.Round(100*(DefaultSlack+float64(slackADecade*max(decades, 0)))) / 100
	}
	if err := cmp.Or(c.checkChannel(), c.checkStructure(), c.checkFamily(), c.checkAgainst()); err != nil {
		return c, err
	}
	c.Decoder, err = c.Decoder.Normalise(c.Field.Q())
	return c, err
}

func (c Config) checkChannel() error {
	s, err := channel.Settings(c.Channel).Normalise()
	switch {
	case err != nil:
		return err
	case s.Axes()[0] != sim.EbN0 && s.Axes()[0] != sim.Probability || s.IsOutside():
		return setting.Errorf("{channel} %s: a design needs one whose noise it can vary: awgn, rayleigh, bsc, bec or flash", s.Channel)
	case c.Axis == "":
		return nil
	case len(c.Shorter) > 0:
		return setting.Errorf("%s: the codes of a family do not work at one level of noise", setting.KeyOf(c.Axis))
	case c.Axis == sim.Probability && s.Axes()[0] != c.Axis:
		return setting.Errorf("{probability}: on this channel, give {ebn0} or {esn0}")
	}
	return s.CheckPoint(c.Axis, c.Point)
}

func (c Config) checkStructure() error {
	switch {
	case c.Base == nil && c.Punctured != nil:
		return setting.Errorf("{puncture} names columns of {base}")
	case c.Field.Q() > 2 && (c.Base != nil || c.MayPuncture || c.MinColumnWeight > 2):
		return setting.Errorf("{base}, {rates}, {punctured} and a {min_column_weight} above 2 are for binary codes")
	}
	return nil
}

func (c Config) checkFamily() error {
	switch {
	case len(c.Shorter) >= MaxRates:
		return setting.Errorf("{rates}: want at most %d", MaxRates)
	case len(c.Shorter) > 0 && c.MinColumnWeight > 1:
		return setting.Errorf("{min_column_weight} %d: a family's rates come from columns of weight 1", c.MinColumnWeight)
	}
	last := c.N
	for _, n := range c.Shorter {
		if n >= last || n < c.K+leastRows {
			return setting.Errorf("{rates}: a length of %d follows %d; want falling lengths of at least %d", n, last, c.K+leastRows)
		}
		last = n
	}
	return nil
}

func (c Config) checkAgainst() error {
	if len(c.Against) > 0 && len(c.Against) != 1+len(c.Shorter) {
		return setting.Errorf("{against} has %d codes, for %d lengths", len(c.Against), 1+len(c.Shorter))
	}
	for i, rival := range c.Against {
		if err := rival.Analyse(); err != nil {
			return setting.Errorf("{against}: %w", err)
		}
		n := append([]int{c.N}, c.Shorter...)[i]
		if rival.HasOuter() {
			return setting.Errorf("{against}: want an LDPC code alone, with no outer code")
		}
		if rival.Q() != c.Field.Q() || rival.Transmitted() != n || rival.K() != c.K {
			return setting.Errorf("{against} is a (%d,%d) code over GF(%d), but the design is of (%d,%d) over GF(%d)",
				rival.Transmitted(), rival.K(), rival.Q(), n, c.K, c.Field.Q())
		}
	}
	return nil
}

// Check refuses a config as Run would, and returns the size of the code's circulants.
// Among protographs that is only the likeliest size.
func (c Config) Check() (circulant int, err error) {
	if c, err = c.normalise(); err != nil {
		return 0, err
	}
	d, err := newDesigner(c)
	if err != nil {
		return 0, err
	}
	if d.dualDiagonal {
		return d.circulant, nil
	}
	return d.starts[0].Lift / d.starts[0].FirstLift, nil
}

// Admits reports whether a code is one that the config asks for. It does not look
// at the distance. No earlier code stands for a lift of Base.
func (c Config) Admits(other *code.Code) bool {
	if other.Transmitted() != c.N || other.N() != c.N && !c.MayPuncture && len(c.Shorter) == 0 || c.Base != nil ||
		other.Q() != c.Field.Q() || other.Field().Polynomial() != c.Field.Polynomial() ||
		c.Circulant != 0 && other.Form().Size != c.Circulant || other.Analyse() != nil || other.K() != c.K {
		return false
	}
	for col := range other.N() {
		if rows, _ := other.Col(col); len(rows) < c.MinColumnWeight {
			return false
		}
	}
	for _, l := range c.newLengths() {
		if member, err := l.of(other); err != nil || l.maxEdges > 0 && member.Edges() > l.maxEdges {
			return false
		}
	}
	return true
}
