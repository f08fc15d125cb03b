package main

import (
	"bytes"

	"github.com/spf13/cobra"

	"github.com/qcfast/ldpc/floor"
	"github.com/qcfast/ldpc/sim"
)

func (f *mergeFlags) mergeFloor(cmd *cobra.Command, files shardFiles) (lacking bool, err error) {
	var merger floor.Merger
	parse := func(data []byte) (*floor.Result, error) { return floor.ReadResult(bytes.NewReader(data)) }
	if err := addShards(cmd.Context(), files, parse, merger.Add); err != nil {
		return false, err
	}
	merged := merger.Result()
	lacking = warnOfGaps(cmd, merged.Merged, unfinishedPoints(merged.Points, func(p floor.Point) (float64, sim.Ending) { return p.Value, p.Ended }))
	if err := saveMerged(f.out, merged, floor.ReadResult); err != nil {
		return lacking, err
	}
	return lacking, printFloor(cmd, merged, f.output.json)
}
