package main

import (
	"context"
	"errors"
)

// interruption is the error of a run that a signal stopped.
type interruption struct{ savedIn string }

func (interruption) Unwrap() error { return context.Canceled }

func (i interruption) Error() string {
	if i.savedIn == "" {
		return "interrupted; a run with --out can be resumed"
	}
	return "interrupted; the same command resumes from " + i.savedIn
}

// abandoned is an interruption of work that cannot be resumed.
type abandoned struct{}

func (abandoned) Error() string { return "interrupted" }
func (abandoned) Unwrap() error { return context.Canceled }

// plainly puts Ctrl-C in the user's words, and leaves other errors alone.
func plainly(err error) error {
	if errors.Is(err, context.Canceled) {
		return abandoned{}
	}
	return err
}
