// Package results stores the simulator's results in files, and lays them out
// as tables and as CSV.
package results

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/qcfast/ldpc/internal/checkpoint"
	"github.com/qcfast/ldpc/sim"
)

// Open locks a result's file for writing, and returns the result that it
// holds, or nil if it is new. It refuses a file that holds anything else.
func Open[R any](path string, read func(io.Reader) (*R, error)) (*checkpoint.File, *R, error) {
	if path == "-" {
		return nil, nil, errors.New("--out -: it needs a file; --json prints the same to standard output")
	}
	file, err := checkpoint.Open(path)
	if err != nil {
		return nil, nil, err
	}
	var stored *R
	data, err := file.Load()
	if data != nil && err == nil {
		if stored, err = read(bytes.NewReader(data)); err != nil {
			err = fmt.Errorf("%s: %w; the file is left as it is", path, err)
		}
	}
	if err != nil {
		file.Close()
		return nil, nil, err
	}
	return file, stored, nil
}

// A Saver keeps a run's result in its file. A nil Saver keeps nothing.
type Saver struct {
	file  *checkpoint.File
	every time.Duration
	last  time.Time
}

// NewSaver opens a result's file as Open does.
func NewSaver(path string, every time.Duration) (*Saver, *sim.Result, error) {
	file, stored, err := Open(path, sim.ReadResult)
	if err != nil {
		return nil, nil, err
	}
	return &Saver{file: file, every: every}, stored, nil
}

// Update saves at the first report, which finds a full disk early, at the end
// of each point, and whenever a save is due.
func (s *Saver) Update(p sim.Progress) error {
	if s == nil || p.Result.Points[p.Point].Ended == sim.Unfinished && time.Since(s.last) < s.every {
		return nil
	}
	return s.Save(p.Result)
}

// Save saves now.
func (s *Saver) Save(r *sim.Result) error {
	if s == nil {
		return nil
	}
	s.last = time.Now()
	return checkpoint.SaveJSON(s.file, r)
}

// Close gives up the file.
func (s *Saver) Close() { s.file.Close() }
