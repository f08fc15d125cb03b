package reproduce

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"
)

const rule = "A claim holds if the whole 95% interval is in its range, and fails if none of it is. One draw of a random code decides nothing."

const floorCaveat = "Floors count word errors:"

// Text lays the report out for a terminal.
func (r *Report) Text() string {
	var b strings.Builder
	fmt.Fprintf(&b, "%s\n\n", r.Paper)
	for _, c := range r.Claims {
		fmt.Fprintf(&b, "%-15s %s\n%15s %s: %s; claimed %s\n", c.Verdict, c.Text, "", c.What, c.withDraws(), c.claimed())
	}
	if len(r.Observations) > 0 {
		b.WriteString("\nAlso measured:\n")
	}
	for _, m := range r.Observations {
		fmt.Fprintf(&b, "  %s: %s\n", m.What, m.withDraws())
	}
	if len(r.Floors) > 0 {
		fmt.Fprintf(&b, "\n%s\n", floorCaveat)
	}
	for _, f := range r.Floors {
		fmt.Fprintf(&b, "  %s: %s\n", f.What, strings.TrimSuffix(f.estimate()+"; "+f.mainClass(), "; "))
	}
	fmt.Fprintf(&b, "\n%s\n%s\n", rule, r.extent())
	return b.String()
}

// Markdown is the whole report, for the run's folder.
func (r *Report) Markdown() string {
	var b strings.Builder
	fmt.Fprintf(&b, "# %s\n\n%s\n\n%s\n## Codes\n\n", r.Name, rule, r.Section(""))
	b.WriteString("| File | Field | N | K | Circulant | h_sha256 | Made by | Seed |\n|---|---|---|---|---|---|---|---|\n")
	for _, c := range r.Codes {
		b.WriteString(row(c.File, fmt.Sprintf("GF(%d)", c.Q), strconv.Itoa(c.N), strconv.Itoa(c.K), strconv.Itoa(c.Circulant), c.Fingerprint, c.Recipe, strconv.FormatUint(cmp.Or(c.Seed, r.Seed), 10)))
	}
	b.WriteString("\n## Curves\n\n| File | Code | Frames | Complete |\n|---|---|---|---|\n")
	for _, c := range r.Curves {
		b.WriteString(row(c.File, c.Code, strconv.FormatUint(c.Frames, 10), map[bool]string{true: "yes", false: "no"}[c.Complete]))
	}
	return b.String()
}

// Section is the notes, the claims and the plots in Markdown, with a prefix
// before the name of each plot's file.
func (r *Report) Section(prefix string) string {
	var b strings.Builder
	fmt.Fprintf(&b, "%s.\n\n", strings.TrimSuffix(r.Paper, "."))
	for _, note := range r.Notes {
		fmt.Fprintf(&b, "- %s\n", note)
	}
	fmt.Fprintf(&b, "\n%s\n\n| Claim | Measure | Claimed | Measured (95%% interval) | Draws (their spread) | Verdict |\n|---|---|---|---|---|---|\n", r.extent())
	for _, c := range r.Claims {
		b.WriteString(row(c.Text, c.What, c.claimed(), c.estimate(), c.draws(), "**"+string(c.Verdict)+"**"))
	}
	if len(r.Observations) > 0 {
		b.WriteString("\n| Also measured | Value (95% interval) | Draws (their spread) |\n|---|---|---|\n")
	}
	for _, m := range r.Observations {
		b.WriteString(row(m.What, m.estimate(), m.draws()))
	}
	if len(r.Floors) > 0 {
		fmt.Fprintf(&b, "\n%s\n\n| Floor | Value (95%% interval) | Effective samples | Largest class |\n|---|---|---|---|\n", floorCaveat)
	}
	for _, f := range r.Floors {
		b.WriteString(row(f.What, f.estimate(), strconv.Itoa(int(f.Samples)), f.mainClass()))
	}
	b.WriteString("\n")
	for _, f := range r.Figures {
		fmt.Fprintf(&b, "![%s](%s%s)\n", f.Title, prefix, f.File)
	}
	return b.String()
}

// Verdicts is a short table of the claims in Markdown.
func (r *Report) Verdicts() string {
	table := "| Claim | Measured | Draws (their spread) | Verdict |\n|---|---|---|---|\n"
	for _, c := range r.Claims {
		table += row(c.Text, c.estimate(), c.draws(), "**"+string(c.Verdict)+"**")
	}
	return table
}

// draws is their number, which is 1 for what is measured once, with their spread.
func (m Measured) draws() string {
	if m.Spread == nil || m.Spread[0] == m.Spread[1] {
		return strconv.Itoa(max(m.Draws, 1))
	}
	return fmt.Sprintf("%d (%s)", m.Draws, m.between(&m.Spread[0], &m.Spread[1]))
}

func (m Measured) withDraws() string {
	switch {
	case m.Draws == 0:
		return m.estimate()
	case m.Draws == 1:
		return m.estimate() + " in 1 draw"
	case m.Spread == nil || m.Spread[0] == m.Spread[1]:
		return fmt.Sprintf("%s over %d draws", m.estimate(), m.Draws)
	}
	return fmt.Sprintf("%s over %d draws, which gave %s", m.estimate(), m.Draws, m.between(&m.Spread[0], &m.Spread[1]))
}

func (f FloorReport) mainClass() string {
	if len(f.Class) != 2 {
		return ""
	}
	return fmt.Sprintf("%.0f%% on (%d,%d) sets", 100*f.Share, f.Class[0], f.Class[1])
}

func row(cells ...string) string {
	for i, cell := range cells {
		cells[i] = strings.ReplaceAll(cell, "|", `\|`)
	}
	return "| " + strings.Join(cells, " | ") + " |\n"
}

// extent says how much was simulated, and how much is left.
func (r *Report) extent() string {
	var complete int
	var frames float64
	for _, c := range r.Curves {
		frames += float64(c.Frames)
		if c.Complete {
			complete++
		}
	}
	kind, rest := "Run", "More time would add nothing."
	if r.Quick {
		kind = "Quick run"
	}
	if !r.Complete {
		rest = "More time would add frames."
	}
	return fmt.Sprintf("%s with seed %d: %.2g frames. %d of %d curves have their full depth and errors. %s",
		kind, r.Seed, frames, complete, len(r.Curves), rest)
}

func (m Measured) estimate() string {
	low, high := m.Interval[0], m.Interval[1]
	unbounded := high == nil && (low == nil || *low == 0 && m.Unit == "")
	switch {
	case m.Value == nil && unbounded:
		return "not reached"
	case m.Value == nil:
		return m.between(low, high) + m.suffix()
	case low != nil && high != nil && *low == *high:
		return m.number(*m.Value) + m.suffix()
	case unbounded:
		return m.number(*m.Value) + m.suffix() + " (not to be trusted)"
	}
	return fmt.Sprintf("%s%s (%s)", m.number(*m.Value), m.suffix(), m.between(low, high))
}

func (c ClaimReport) claimed() string {
	return Measured{}.between(c.Want[0], c.Want[1]) + c.suffix()
}

func (m Measured) between(low, high *float64) string {
	switch {
	case low == nil && high == nil:
		return "anything"
	case low == nil:
		return "at most " + m.number(*high)
	case high == nil:
		return "at least " + m.number(*low)
	case *low == *high:
		return m.number(*low)
	}
	return m.number(*low) + " to " + m.number(*high)
}

func (m Measured) suffix() string { return strings.TrimRight(" "+m.Unit, " ") }

func (m Measured) number(x float64) string {
	switch size := math.Abs(x); {
	case m.Unit == "dB":
		return fmt.Sprintf("%.3f", x)
	case size >= 100 && size < 1e9:
		return fmt.Sprintf("%.0f", x)
	case size > 0 && size < 0.01, size >= 1e9:
		return power(x)
	}
	return fmt.Sprintf("%.3g", x)
}
