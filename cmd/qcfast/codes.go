package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/qcfast/ldpc/code"
)

func codesCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "codes [FAMILY]",
		Short: "List the built-in codes",
		Long:  "List the built-in codes: each family with the form of its names, and then the names.",
		Example: `  qcfast codes
  qcfast codes wifi
  qcfast codes --json`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			families, err := chooseFamilies(args)
			if err != nil {
				return err
			}
			if asJSON {
				return printJSON(cmd.OutOrStdout(), map[string][]code.Family{"families": families})
			}
			_, err = fmt.Fprint(cmd.OutOrStdout(), describeFamilies(families))
			return failed(err)
		},
	}
	addJSONFlag(cmd.Flags(), &asJSON)
	return cmd
}

func chooseFamilies(args []string) ([]code.Family, error) {
	families := code.Families()
	if len(args) == 0 {
		return families, nil
	}
	var names []string
	for _, family := range families {
		if strings.EqualFold(family.Name, args[0]) {
			return []code.Family{family}, nil
		}
		names = append(names, family.Name)
	}
	return nil, fmt.Errorf("there is no family %q; the families are %s", args[0], strings.Join(names, ", "))
}

func describeFamilies(families []code.Family) string {
	const width = 100
	var parts []string
	for _, family := range families {
		text := family.Title + "\n  " + strings.Join(family.Usage, "\n  ") + "\n"
		cell := 2 + len(slices.MaxFunc(family.Names, func(a, b string) int { return len(a) - len(b) }))
		for names := range slices.Chunk(family.Names, width/cell) {
			line := "    "
			for _, name := range names {
				line += fmt.Sprintf("%-*s", cell, name)
			}
			text += strings.TrimRight(line, " ") + "\n"
		}
		parts = append(parts, text)
	}
	return strings.Join(parts, "\n")
}
