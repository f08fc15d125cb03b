package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/qcfast/ldpc/internal/reproduce/papers"
)

func TestPublishReplacesOneSection(t *testing.T) {
	report, err := os.ReadFile("../testdata/report-1.json")
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	err = os.CopyFS(dir, fstest.MapFS{
		"run/report.json":                        {Data: report},
		"run/ber.svg":                            {Data: []byte("<svg/>")},
		"run/floor.svg":                          {Data: []byte("<svg/>")},
		"docs/images/papers/multiedge/stale.svg": {},
		"docs/papers.md":                         {Data: []byte("top\n<!-- multiedge -->\nstale\n<!-- end of multiedge -->\nbottom\n")},
	})
	for i := 0; i < 2 && err == nil; i++ {
		err = publish(filepath.Join(dir, "docs"), filepath.Join(dir, "run"))
	}
	if err != nil {
		t.Fatal(err)
	}
	page, _ := os.ReadFile(filepath.Join(dir, "docs/papers.md"))
	pictures, _ := os.ReadDir(filepath.Join(dir, "docs/images/papers/multiedge"))
	whole, _ := os.ReadFile(filepath.Join(dir, "docs/papers/multiedge.md"))
	text := string(page)
	if len(pictures) != 2 || strings.Contains(text, "stale") || strings.Count(string(whole), "(../images/papers/multiedge/ber.svg)") != 1 ||
		!strings.HasPrefix(text, "top\n") || !strings.HasSuffix(text, "-->\nbottom\n") || !strings.Contains(text, "**holds**") {
		t.Errorf("the pictures %v, and the page:\n%s", pictures, text)
	}
}

func TestTheManualHasAPlaceForEachPaper(t *testing.T) {
	page, err := os.ReadFile("../../../docs/papers.md")
	for _, paper := range papers.All {
		if !strings.Contains(string(page), "<!-- end of "+paper.Name+" -->\n") {
			t.Errorf("no place for %s: %v", paper.Name, err)
		}
	}
}
