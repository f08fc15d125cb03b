package reproduce

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/qcfast/ldpc/code"
)

// Workshop builds an experiment's codes and keeps them in its folder.
type Workshop struct {
	Seed    uint64
	Threads int // 0 means one for each CPU

	dir   string
	note  func(string)
	draw  draw
	codes []*Code
}

func (c *Code) file() string { return "codes/" + c.Name + c.draw.suffix() + ".qcf" }

// Code returns a code, which it builds unless an earlier run has.
func (w *Workshop) Code(ctx context.Context, c *Code) (*code.Code, error) {
	if c.built != nil {
		return c.built, nil
	}
	c.draw = w.draw
	path := filepath.Join(w.dir, c.file())
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		w.note("building " + c.Name + c.draw.suffix())
		built, err := c.Build(ctx, w)
		if err = cmp.Or(err, ctx.Err()); err != nil { // a search that was cut short gives another code
			return nil, fmt.Errorf("building %s: %w", c.Name, err)
		}
		origin := built.Origin()
		origin.Name = c.Name
		if err := built.WithOrigin(origin).Save(path, code.Native, nil); err != nil {
			return nil, err
		}
	}
	// Even a new code is read back, so that the file is what was simulated.
	stored, err := code.Load(path, code.Hints{})
	if err == nil {
		err = stored.Analyse()
	}
	if err != nil {
		return nil, folderError{err}
	}
	c.built, w.codes = stored, append(w.codes, c)
	return stored, nil
}
