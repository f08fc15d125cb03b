package sim

import (
	"fmt"

	"github.com/qcfast/ldpc/internal/runlimit"
)

// MaxShards is the largest number of shards that a run may be split into.
const MaxShards = runlimit.MaxShards

// Shard is one of Count equal parts of a run: the frames whose numbers leave
// the remainder Index when divided by Count. The zero value is the whole run.
type Shard struct {
	Index int `json:"index"`
	Count int `json:"count"`
}

func (s Shard) String() string {
	s = s.orWhole()
	return fmt.Sprintf("%d/%d", s.Index, s.Count)
}

func (s Shard) orWhole() Shard {
	if s == (Shard{}) {
		s.Count = 1
	}
	return s
}

func (s Shard) check() error { return runlimit.CheckShard(s.Index, s.Count) }

// frame is the number of the shard's frame at a position.
func (s Shard) frame(position uint64) uint64 {
	return position*uint64(s.Count) + uint64(s.Index)
}

// share is the shard's part of a total that is dealt out in turn.
func (s Shard) share(total uint64) uint64 {
	share := total / uint64(s.Count)
	if uint64(s.Index) < total%uint64(s.Count) {
		share++
	}
	return share
}
