package code

import (
	"crypto/sha256"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
)

func hamming() *Code {
	var entries []Entry
	for j := range int32(7) {
		for i := range int32(3) {
			if (j+1)>>i&1 == 1 {
				entries = append(entries, Entry{i, j, 1})
			}
		}
	}
	return built(FromEntries(nil, 3, 7, entries))
}

func TestShiftDirectionAndFingerprint(t *testing.T) {
	c := built(FromForm(fieldOf(t, 8), Form{Size: 3, Rows: 1, Cols: 2, Circulants: []Circulant{{0, 1, 0, 7}, {0, 0, 1, 2}}}))
	sum := sha256.Sum256([]byte("0 1 2\n0 3 7\n1 2 2\n1 4 7\n2 0 2\n2 5 7\n"))
	want := Summary{Q: 8, N: 6, M: 3, Rank: 3, K: 3, Transmitted: 6, Edges: 6, Circulant: 3, Fingerprint: fmt.Sprintf("%x", sum[:8]), Polynomial: 11}
	if got := c.Summary(); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestIsCodeword(t *testing.T) {
	for word, want := range map[string]bool{
		"\x01\x01\x01\x00\x00\x00\x00": true,
		"\x01\x01\x00\x00\x00\x00\x00": false,
		"\x02\x02\x02\x00\x00\x00\x00": false,
		"\x01\x01\x01":                 false,
	} {
		if hamming().IsCodeword([]byte(word)) != want {
			t.Errorf("%q: want %v", word, want)
		}
	}
}

func TestPuncturingAndShortening(t *testing.T) {
	whole := hamming()
	for _, tc := range []struct {
		code              *Code
		sent, information []int32
		rank              int
		rate              float64
	}{
		{built(whole.Puncture([]int32{0, 6})), []int32{1, 2, 3, 4, 5}, []int32{0, 1, 2, 3}, 3, 4.0 / 5},
		{built(whole.Shorten([]int32{1, 1})), []int32{0, 2, 3, 4, 5, 6}, []int32{0, 2, 3}, 3, 3.0 / 6},
		{built(whole.Shorten([]int32{6})), []int32{0, 1, 2, 3, 4, 5}, []int32{0, 1, 2}, 3, 3.0 / 6},
		{built(built(whole.Shorten([]int32{3, 4})).Shorten([]int32{6, 5})), []int32{0, 1, 2}, []int32{0}, 2, 1.0 / 3},
		{built(whole.WithSent([]int32{5, 2, 5, 3}, []int32{0})), []int32{5, 2, 5, 3}, []int32{1, 2, 3}, 3, 3.0 / 4},
		{built(built(whole.Shorten([]int32{0})).WithSent(nil, nil)), identity(7), []int32{0, 1, 2, 3}, 3, 4.0 / 7},
		{whole, identity(7), []int32{0, 1, 2, 3}, 3, 4.0 / 7},
	} {
		c := tc.code
		if !slices.Equal(c.Sent(), tc.sent) || !slices.Equal(c.Information(), tc.information) || c.Rank() != tc.rank || c.Rate() != tc.rate {
			t.Errorf("sent %v, information %v, rank %d, rate %v; want %+v", c.Sent(), c.Information(), c.Rank(), c.Rate(), tc)
		}
	}
}

func TestBadCodesAreRefused(t *testing.T) {
	failure := func(_ *Code, err error) error { return err }
	entries := func(m, n int, e ...Entry) error { return failure(FromEntries(nil, m, n, e)) }
	form := func(f Form, c ...Circulant) error {
		f.Rows, f.Cols, f.Circulants = 1, 2, c
		return failure(FromForm(nil, f))
	}
	one := Circulant{Value: 1}
	for want, err := range map[string]error{
		"is empty":                             entries(0, 3),
		"columns are past the limit":           entries(1, MaxColumns+1),
		"rows are past the limit":              entries(math.MaxInt, 1),
		"row 2, column 0":                      entries(2, 2, Entry{2, 0, 1}),
		"row 0, column -1":                     entries(2, 2, Entry{0, -1, 1}),
		"coefficient 0 ":                       entries(2, 2, Entry{}),
		"coefficient 2 ":                       entries(2, 2, Entry{0, 0, 2}),
		"(counting from 0) is given twice":     entries(2, 2, Entry{1, 1, 1}, Entry{0, 1, 1}, Entry{1, 1, 1}),
		"circulant size 0":                     form(Form{}),
		"8388608 columns":                      form(Form{Size: MaxColumns}),
		"entries are past the limit":           form(Form{Size: 1 << 20}, make([]Circulant, 65)...),
		"shift 3 is not":                       form(Form{Size: 3}, Circulant{0, 0, 3, 1}),
		"shift 0 is given twice":               form(Form{Size: 3}, one, one),
		"block column 2":                       form(Form{Size: 3}, Circulant{0, 2, 0, 1}),
		"row order has 1 indices":              form(Form{Size: 2, RowOrder: []int32{0}}),
		"column order is not a permutation":    form(Form{Size: 1, ColOrder: []int32{1, 1}}),
		"no circulant covers":                  form(Form{Size: 3, Missing: []Entry{{0, 1, 1}}}, one),
		"entry at row 1, column 1 is given":    form(Form{Size: 3, Missing: []Entry{{1, 1, 1}, {1, 1, 1}}}, one),
		"punctured column 7":                   failure(hamming().Puncture([]int32{7})),
		"shortened column -1":                  failure(hamming().Shorten([]int32{-1})),
		"no column is left":                    failure(hamming().Puncture(identity(7))),
		"column 2 is both sent and shortened":  failure(hamming().WithSent([]int32{2}, []int32{2})),
		"column 3 is both punctured and short": failure(built(hamming().Shorten([]int32{3})).Puncture([]int32{3})),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestWithOriginCopies(t *testing.T) {
	plain, settings := hamming(), map[string]string{"seed": "1"}
	named := plain.WithOrigin(Origin{Name: "hamming", Settings: settings})
	settings["seed"] = "2"
	if o := named.Origin(); o.Name != "hamming" || o.Settings["seed"] != "1" || plain.Origin().Name != "" {
		t.Errorf("origins %+v and %+v", o, plain.Origin())
	}
}
