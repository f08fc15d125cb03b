// Command publish brings the plots and the claims of finished runs of qcfast
// reproduce into the manual: publish DOCS RUN...
package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/qcfast/ldpc/internal/reproduce"
	"github.com/qcfast/ldpc/internal/run/checkpoint"
)

func main() {
	if len(os.Args) < 3 {
		fmt.Fprintln(os.Stderr, "usage: publish DOCS RUN...")
		os.Exit(2)
	}
	for _, run := range os.Args[2:] {
		if err := publish(os.Args[1], run); err != nil {
			fmt.Fprintf(os.Stderr, "publish: %s: %v\n", run, err)
			os.Exit(1)
		}
	}
}

// publish replaces one experiment's page and pictures, and its verdicts, which stand
// between two marks in papers.md.
func publish(docs, run string) error {
	report, err := reproduce.ReadReport(run)
	if err != nil {
		return err
	}
	if report.Quick || len(report.Claims) == 0 {
		return errors.New("it is a quick run, or has no report yet")
	}
	path := filepath.Join(docs, "papers.md")
	page, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	begin, end := "<!-- "+report.Name+" -->\n", "<!-- end of "+report.Name+" -->\n"
	before, rest, _ := strings.Cut(string(page), begin)
	_, after, found := strings.Cut(rest, end)
	if !found {
		return fmt.Errorf("%s lacks the lines %q and %q", path, begin, end)
	}
	images := "images/papers/" + report.Name + "/"
	if err := copyFigures(report.Figures, run, filepath.Join(docs, images)); err != nil {
		return err
	}
	whole := fmt.Sprintf("# %s\n\n[The verdicts' rule](../papers.md#verdicts) says how to read the tables.\n\n%s", report.Name, report.Section("../"+images))
	return errors.Join(
		os.MkdirAll(filepath.Join(docs, "papers"), 0o777),
		checkpoint.WriteFile(filepath.Join(docs, "papers", report.Name+".md"), []byte(whole), 0o666),
		checkpoint.WriteFile(path, []byte(before+begin+report.Verdicts()+end+after), 0o666),
	)
}

// copyFigures leaves nothing else in the folder that it copies to.
func copyFigures(figures []reproduce.FigureReport, from, to string) error {
	pictures := map[string][]byte{}
	for _, figure := range figures {
		picture, err := os.ReadFile(filepath.Join(from, figure.File))
		if err != nil {
			return err
		}
		pictures[filepath.Base(figure.File)] = picture
	}
	if err := errors.Join(os.RemoveAll(to), os.MkdirAll(to, 0o777)); err != nil {
		return err
	}
	for name, picture := range pictures {
		if err := checkpoint.WriteFile(filepath.Join(to, name), picture, 0o666); err != nil {
			return err
		}
	}
	return nil
}
