package sim

import (
	"cmp"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"time"

	"github.com/qcfast/ldpc/code"
	"github.com/qcfast/ldpc/internal/channel"
	"github.com/qcfast/ldpc/internal/runlimit"
	"github.com/qcfast/ldpc/qcfast"
)

// MaxThreads is the most threads that a run may use.
const MaxThreads = runlimit.MaxThreads

// Axis is the quantity that a curve varies.
type Axis = channel.Axis

// The axes.
const (
	EbN0        = channel.EbN0        // dB, at the transmitted rate
	EsN0        = channel.EsN0        // dB, for a modem symbol
	Probability = channel.Probability // of a raw bit error, or of an erasure
	FlippedBits = channel.ErrorCount  // in each frame
	NoAxis      = channel.NoAxis      // of a table channel
)

// Config describes a run. Only Points and Stop have no default. Errors name a
// field by the command's flag for it.
type Config struct {
	Decoder qcfast.Options
	Channel ChannelSettings
	// Axis is by default the channel's usual one: EbN0 for AWGN and fading.
	Axis Axis
	// Points are values of the axis. A table channel has the one point 0.
	Points []float64
	// Codeword is by default ZeroCodeword where that is valid.
	Codeword Codeword
	Seed     uint64
	Stop     Stop
	Shard    Shard
	// Record is how many failed frames a point records: by default
	// DefaultRecord, and none if it is negative.
	Record int
	// Threads is by default GOMAXPROCS.
	Threads int
	// Interval is the time between reports of progress, by default 0.2 s.
	Interval time.Duration
	// Resume is an earlier result to go on from. Its code, settings and shard
	// must be this run's; its points and limits may differ. It is not changed,
	// and all its points are in the new result.
	Resume *Result
}

func (c Config) normalise(of *code.Code) (Config, error) {
	var decoderErr error
	c.Decoder, decoderErr = c.Decoder.Normalise(of.Q())
	link, channelErr := c.Channel.link().Normalise()
	c.Channel = ChannelSettings(link)
	if err := cmp.Or(decoderErr, channelErr, c.Shard.check()); err != nil {
		return c, err
	}
	c.Axis = cmp.Or(c.Axis, link.Axes()[0])
	c.Threads = cmp.Or(c.Threads, runtime.GOMAXPROCS(0))
	c.Interval = cmp.Or(c.Interval, 200*time.Millisecond)
	if c.Interval < 0 {
		return c, fmt.Errorf("an interval of %v between reports: want a time above 0", c.Interval)
	}
	err := cmp.Or(
		runlimit.Check(c.Threads, c.Stop.Seconds, c.Stop.MaxFrames, c.Shard.Count), c.Stop.check(c.Shard),
		c.normalisePoints(), c.normaliseCodeword(), c.normaliseRecord(),
	)
	return c, err
}

func (c *Config) normalisePoints() error {
	points, err := c.Channel.link().CurvePoints(c.Axis, c.Points)
	if err != nil {
		return err
	}
	c.Points = points
	noiseless := (c.Axis == Probability || c.Axis == FlippedBits) && slices.Contains(points, 0)
	if noiseless && c.Stop.limits(c.Shard.orWhole()).endless && c.Stop.Seconds == 0 {
		return fmt.Errorf("--%s 0: without noise the point may never end; give --max-frames or --time", c.Axis)
	}
	return nil
}

func (c *Config) normaliseCodeword() error {
	symmetric := c.Channel.link().Symmetric()
	switch {
	case c.Codeword == "" && symmetric:
		c.Codeword = ZeroCodeword
	case c.Codeword == "":
		c.Codeword = RandomCodeword
	case c.Codeword == ZeroCodeword && !symmetric:
		return errors.New("--codeword zero: this modulation or channel does not treat all words alike, " +
			"so the zero word would give a wrong curve; use --codeword random")
	case c.Codeword != ZeroCodeword && c.Codeword != RandomCodeword:
		return fmt.Errorf("--codeword %q: want zero or random", string(c.Codeword))
	}
	return nil
}
