package main

import (
	"bytes"
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/google/renameio/v2/maybe"
	"github.com/spf13/cobra"

	"github.com/qcfast/ldpc/code"
	"github.com/qcfast/ldpc/internal/version"
)

const originFormat = 1

// checkCodeOutput judges the --out of a command that makes a code over a field.
func checkCodeOutput(cmd *cobra.Command, out string, field int) error {
	if err := checkOutNamed(cmd); err != nil || out == "" || out == "-" {
		return err
	}
	inputs := slices.Clone(cmd.Flags().Args())
	for _, name := range []string{"base", "template", "like"} {
		if flag := cmd.Flag(name); flag != nil {
			inputs = append(inputs, flag.Value.String())
		}
	}
	switch format := code.FormatOf(out); {
	case slices.ContainsFunc(inputs, func(input string) bool { return sameFile(input, out) }):
		return fmt.Errorf("--out %s: that is an input, which would be lost", out)
	case format == code.QC && field > 2:
		return fmt.Errorf("--out %s: a .qc file cannot hold coefficients; name a .qcf file", out)
	case format == "" && filepath.Ext(out) != "":
		warner(cmd)(fmt.Sprintf("--out %s: the name tells no format, so it gets that of .qc, or of .qcf if that holds more", out))
	}
	return nil
}

// originDocument says how a code was made.
type originDocument struct {
	Format      int               `json:"format"`
	Version     string            `json:"version"`
	Fingerprint string            `json:"h_sha256"`
	Method      string            `json:"method"`
	Settings    map[string]string `json:"settings"`
}

// saveWithOrigin writes a code. If the format has no room for its origin, and
// path is a file and not a pipe, the origin goes beside it.
func saveWithOrigin(c *code.Code, path string, isFile bool, warn func(string)) error {
	format := cmp.Or(code.FormatOf(path), plainFormat(c))
	if format == code.Native {
		return c.Save(path, format, warn)
	}
	if err := c.WithOrigin(code.Origin{}).Save(path, format, warn); err != nil || !isFile {
		return err
	}
	var text bytes.Buffer
	origin := c.Origin()
	if err := printJSON(&text, originDocument{originFormat, version.String(), c.Fingerprint(), origin.Method, origin.Settings}); err != nil {
		return err
	}
	return maybe.WriteFile(path+".origin", text.Bytes(), 0o666)
}

// plainFormat is .qc, unless that would lose more than the code's origin.
func plainFormat(c *code.Code) code.Format {
	if lost, err := c.WithOrigin(code.Origin{}).Losses(code.QC); err == nil && len(lost) == 0 {
		return code.QC
	}
	return code.Native
}

func codeText(c *code.Code) string {
	var text strings.Builder
	_ = c.Write(&text, plainFormat(c)) // the format holds the code, and the writer cannot fail
	return text.String()
}
