package sim

import (
	"errors"
	"fmt"
	"slices"
)

// A Merger joins the shards of a run, one at a time. The zero value is ready.
type Merger struct {
	result Result
	first  string
	names  map[int]string  // of the shards added, by index
	shards map[float64]int // that have the point of this value
}

// Add adds a shard's counts. It refuses a shard that it has already, and one of
// another run. The name serves its messages.
func (m *Merger) Add(name string, r *Result) error {
	if err := m.admit(name, r); err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	m.names[r.Shard.Index] = name
	if r.ISA != m.result.ISA {
		m.result.ISA = "mixed"
	}
	m.result.Record = min(m.result.Record, r.Record)
	for _, p := range r.Points {
		m.shards[p.Value]++
		sum := m.result.point(p.Value)
		if sum == nil {
			p.Counts = p.clone()
			m.result.Points = append(m.result.Points, p)
			continue
		}
		sum.Failures = firstFailures(&sum.Counts, &p.Counts)
		sum.trimFailures(m.result.Record)
		sum.add(&p.Counts)
		sum.Seconds += p.Seconds
		sum.Ended = earlier(sum.Ended, p.Ended)
	}
	return nil
}

func (m *Merger) admit(name string, r *Result) error {
	if r.Merged.Shards > 0 {
		return errors.New("it is merged already; give the shards themselves")
	}
	if err := r.Shard.check(); err != nil {
		return err
	}
	count := r.Shard.orWhole().Count
	if m.names == nil {
		*m = Merger{result: *r, first: name, names: map[int]string{}, shards: map[float64]int{}}
		m.result.Format, m.result.Threads, m.result.Points = Format, 0, []Point{}
		m.result.Shard, m.result.Merged = Shard{}, Merged{Shards: count}
	}
	if d := differ(r, &m.result); d != nil {
		return fmt.Errorf("not of the same run: %s is %s in it, but %s in %s", d.name, d.first, d.second, m.first)
	}
	if count != m.result.Merged.Shards {
		return fmt.Errorf("not of the same run: it is shard %v, but %s is one of %d", r.Shard, m.first, m.result.Merged.Shards)
	}
	if other, repeated := m.names[r.Shard.Index]; repeated {
		return fmt.Errorf("shard %v is repeated: %s has the same frames", r.Shard, other)
	}
	return nil
}

// earlier returns the ending that leaves more undone.
func earlier(a, b Ending) Ending {
	order := []Ending{Unfinished, ByTime, ByFrames, ByErrors}
	if slices.Index(order, a) < slices.Index(order, b) {
		return a
	}
	return b
}

// Result returns the sum of the shards so far, or nil if there are none. Its
// Merged field lists those that are missing, and a point that any shard lacks
// is unfinished.
func (m *Merger) Result() *Result {
	if len(m.names) == 0 {
		return nil
	}
	r := m.result.clone()
	for i := range r.Merged.Shards {
		if _, present := m.names[i]; !present {
			r.Merged.Missing = append(r.Merged.Missing, int32(i))
		}
	}
	for i := range r.Points {
		p := &r.Points[i]
		p.trimFailures(r.Record)
		p.estimate(r.InformationBits())
		if m.shards[p.Value] < r.Merged.Shards {
			p.Ended = Unfinished
		}
	}
	return r
}
