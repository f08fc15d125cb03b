package sim

import (
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/qcfast/ldpc/internal/runlimit"
)

func (s Stop) check(shard Shard) error {
	switch {
	case !(s.MinFER >= 0 && s.MinFER < 1):
		return fmt.Errorf("--min-fer %g: want a rate above 0 and below 1", s.MinFER)
	case s.Errors == 0 && s.MaxFrames == 0 && s.Seconds == 0:
		return errors.New("--errors 0: no point would ever end; give --max-frames or --time")
	case s.MinFER > 0 && shard.Count > 1:
		return errors.New("--min-fer with --shard: each shard would skip other points, which biases their sum; use --max-frames")
	}
	return nil
}

// limits is one shard's part of a Stop.
type limits struct {
	errors  uint64 // 0 for none
	frames  uint64
	seconds float64 // 0 for none
	endless bool    // frames is no limit that anyone asked for
}

func (s Stop) limits(shard Shard) limits {
	frames := uint64(runlimit.MaxFrames)
	if s.MaxFrames > 0 {
		frames = s.MaxFrames
	}
	if s.MinFER > 0 && s.Errors > 0 {
		frames = min(frames, uint64(min(math.Ceil(float64(s.Errors)/s.MinFER), runlimit.MaxFrames)))
	}
	l := limits{frames: shard.share(frames), seconds: s.Seconds, endless: frames == runlimit.MaxFrames}
	if s.Errors > 0 {
		l.errors = max(1, shard.share(s.Errors))
	}
	return l
}

func (l limits) ending(p *Point) Ending {
	switch {
	case l.errors > 0 && p.FrameErrors >= l.errors:
		return ByErrors
	case p.Frames >= l.frames:
		return ByFrames
	case l.seconds > 0 && p.Seconds >= l.seconds:
		return ByTime
	default:
		return Unfinished
	}
}

// left estimates the time to the nearest limit, at the speed since from.
func (l limits) left(from, now *Point) time.Duration {
	if l.ending(now) != Unfinished {
		return 0
	}
	seconds := math.Inf(1)
	if l.seconds > 0 {
		seconds = l.seconds - now.Seconds
	}
	if now.Frames > from.Frames {
		perFrame := (now.Seconds - from.Seconds) / float64(now.Frames-from.Frames)
		if !l.endless {
			seconds = min(seconds, float64(l.frames-now.Frames)*perFrame)
		}
		if l.errors > 0 && now.FrameErrors > 0 {
			seconds = min(seconds, float64(l.errors-now.FrameErrors)/now.FER*perFrame)
		}
	}
	if math.IsInf(seconds, 1) {
		return 0
	}
	return runlimit.Duration(seconds)
}
