package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"sync"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/qcfast/ldpc/floor"
	"github.com/qcfast/ldpc/internal/checkpoint"
	"github.com/qcfast/ldpc/sim"
)

// shardKind is the command that wrote a shard.
type shardKind string

const (
	simKind    shardKind = "sim"
	searchKind shardKind = "search"
	floorKind  shardKind = floor.Kind
)

// expandFolders puts the JSON files of each folder in its place, but for an
// earlier merge that is about to be replaced by the one saved in out.
func expandFolders(args []string, out string) (paths []string, err error) {
	var earlier os.FileInfo
	if savedRun(out).Merged.Shards > 0 {
		earlier, _ = os.Stat(out)
	}
	isEarlier := func(entry os.DirEntry) bool {
		if earlier == nil {
			return false
		}
		info, err := entry.Info()
		return err == nil && os.SameFile(info, earlier)
	}
	for _, arg := range args {
		if info, err := os.Stat(arg); err != nil || !info.IsDir() {
			paths = append(paths, arg)
			continue
		}
		entries, err := os.ReadDir(arg)
		if err != nil {
			return nil, err
		}
		before := len(paths)
		for _, entry := range entries {
			if name := entry.Name(); filepath.Ext(name) == ".json" && !strings.HasPrefix(name, ".") && !isEarlier(entry) {
				paths = append(paths, filepath.Join(arg, name))
			}
		}
		if len(paths) == before {
			return nil, fmt.Errorf("%s: the folder holds no .json file", arg)
		}
	}
	return paths, nil
}

// readShard returns a file as UTF-8, and its kind if it has one.
func readShard(path string) ([]byte, shardKind, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, "", err
	}
	defer file.Close()
	var text bytes.Buffer
	if info, err := file.Stat(); err == nil {
		text.Grow(int(min(info.Size(), checkpoint.MaxSize)) + bytes.MinRead)
	}
	// Windows shells redirect output in UTF-16, or with a byte-order mark.
	if _, err := text.ReadFrom(io.LimitReader(transform.NewReader(file, unicode.BOMOverride(transform.Nop)), checkpoint.MaxSize+1)); err != nil {
		return nil, "", err
	}
	data := text.Bytes()
	if len(data) > checkpoint.MaxSize {
		return nil, "", fmt.Errorf("%s: larger than %d MB, so not a result", path, checkpoint.MaxSize>>20)
	}
	return data, kindOf(data), nil
}

func kindOf(data []byte) shardKind {
	// This spares the shards of sim, which are the largest, a second parse.
	mentions := func(key string) bool { return bytes.Contains(data, []byte(`"`+key+`"`)) }
	if mentions("points") && !mentions("kind") && !mentions("candidates") {
		return simKind
	}
	var has struct {
		Kind               shardKind
		Candidates, Points json.RawMessage
	}
	switch _ = json.Unmarshal(data, &has); {
	case has.Kind == floorKind:
		return floorKind
	case has.Candidates != nil:
		return searchKind
	case has.Points != nil:
		return simKind
	}
	return ""
}

// addShards parses a few files at once, and adds them in the order given.
func addShards[T any](ctx context.Context, files shardFiles, parse func([]byte) (T, error), add func(string, T) error) error {
	const filesAtOnce = 64
	// Little stays alive, so by default the collector would run all the time.
	defer debug.SetGCPercent(debug.SetGCPercent(800))
	read := func(path string) (shard T, err error) {
		data, itsKind := files.first, files.kind
		if path != files.paths[0] {
			if data, itsKind, err = readShard(path); err != nil {
				return shard, err
			}
		}
		if itsKind != "" && itsKind != files.kind {
			return shard, fmt.Errorf("%s: not of the same run: it is a result of %s, but %s is one of %s", path, itsKind, files.paths[0], files.kind)
		}
		if shard, err = parse(data); err == nil {
			return shard, nil
		}
		if _, statErr := os.Stat(reportFile(path)); statErr == nil {
			return shard, fmt.Errorf("%s: not a result; for the shard of a search give its report, %s", path, reportFile(path))
		}
		return shard, fmt.Errorf("%s: %w", path, err)
	}
	for batch := range slices.Chunk(files.paths, filesAtOnce) {
		if ctx.Err() != nil {
			return abandoned{}
		}
		shards, errs := make([]T, len(batch)), make([]error, len(batch))
		var readers sync.WaitGroup
		for i, path := range batch {
			readers.Go(func() { shards[i], errs[i] = read(path) })
		}
		readers.Wait()
		for i, path := range batch {
			if errs[i] != nil {
				return errs[i]
			}
			if err := add(path, shards[i]); err != nil {
				return err
			}
		}
	}
	return nil
}

// shardFiles are the files to merge. The first, which may be a pipe, is read
// only once.
type shardFiles struct {
	paths []string
	first []byte
	kind  shardKind // of the first, or else sim
}

func openShards(args []string, out string) (files shardFiles, err error) {
	if files.paths, err = expandFolders(args, out); err != nil {
		return files, err
	}
	if files.first, files.kind, err = readShard(files.paths[0]); files.kind == "" {
		files.kind = simKind
	}
	return files, err
}

func readResult(path string) (*sim.Result, error) {
	data, kind, err := readShard(path)
	if err != nil {
		return nil, err
	}
	if kind != "" && kind != simKind {
		return nil, fmt.Errorf("%s: not a result of sim, but one of %s", path, kind)
	}
	result, err := sim.ReadResult(bytes.NewReader(data))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return result, nil
}
