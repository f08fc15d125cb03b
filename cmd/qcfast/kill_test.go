//go:build unix

package main

import (
	"bytes"
	"errors"
	"io/fs"
	"math/rand/v2"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/qcfast/ldpc/internal/request"
	"github.com/qcfast/ldpc/internal/run/runs"
)

// killsVariable sets the number of kills, over all jobs.
const killsVariable = "QCFAST_KILLS"

// killedJobs have fixed work, of about half a second.
var killedJobs = map[string]string{
	"sim":          "sim wimax:576:1/2 --decoder nms --iterations 20 --ebn0 2,2.5 --errors 150 --out run.json",
	"floor":        "floor tanner:155 --decoder nms --iterations 10 --ebn0 5 --samples 0 --max-frames 6e4 --time 1h --out run.json",
	"shifts":       "search shifts --rows 3 --cols 7 --circulant 41 --keep 2 --steps 8e4 --out h.qc",
	"coefficients": "search coefficients wimax:576:1/2 --field 8 --steps 1e5 --out h.qcf",
	"race":         "search shifts --rows 3 --cols 5 --circulant 31 --girth 8 --keep 4 --steps 1e6 --race --ebn0 3 --decoder nms --iterations 20 --race-time 0 --out h.qc",
	"design":       "design --n 96 --k 48 --steps 300 --out h.qc",
	"tune":         "tune tanner:155 --ebn0 3 --message-bits 4 --iterations 4 --steps 400 --out d.json",
	"distance":     "distance wimax:576:1/2 --trials 60 --out run.json",
	"proof":        "distance wimax:576:1/2 --exact --out run.json",
	"sweep":        "sim wimax:576:1/2 --decoder nms --factor 0.7,0.8 --iterations 20 --ebn0 2.5 --errors 100 --out run.json",
	"target":       "sim wimax:576:1/2 --decoder nms --iterations 20 --target-fer 3e-3 --out run.json",
	"enumeration":  "trapping tanner:155 --max-a 11 --max-b 4 --list 2 --out run.json",
	"impulses":     "trapping tanner:155 --method impulse --decoder nms --iterations 20 --trials 2e4 --list 2 --out run.json",
	"reproduce":    "reproduce multiedge --quick --draws 2 --time 1ns --out run",
}

// hearHangUps keeps the jobs from inheriting a SIGHUP that is ignored, as under nohup.
func hearHangUps() { signal.Notify(make(chan os.Signal, 1), syscall.SIGHUP) }

func startIn(t *testing.T, dir string, args ...string) *simProcess {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "qcfast", args...)
	cmd.Dir = dir
	return start(t, cmd)
}

func filesIn(t *testing.T, dir string) (names []string) {
	t.Helper()
	err := fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			names = append(names, name)
		}
		return err
	})
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		t.Fatal(err)
	}
	return names
}

var timings = regexp.MustCompile(`(?m)^ *"(seconds|threads)": .*\n`)

// outcome is what a finished job has printed, the names of its files, and its codes.
func (p *simProcess) outcome(t *testing.T) string {
	t.Helper()
	if p.status() != 0 {
		t.Fatalf("exit status %d: %s", p.status(), &p.stderr)
	}
	text := timings.ReplaceAllString(p.stdout.String(), "")
	for _, name := range filesIn(t, p.Dir) {
		text += name + "\n"
		if strings.HasSuffix(name, ".qc") || strings.HasSuffix(name, ".qcf") {
			data, _ := os.ReadFile(filepath.Join(p.Dir, name))
			text += string(data)
		}
	}
	return text
}

func isLock(name string) bool { return strings.HasSuffix(name, ".lock") }

// await waits until the job has a file of which is holds, or has ended.
func (p *simProcess) await(t *testing.T, is func(name string) bool) {
	t.Helper()
	for !slices.ContainsFunc(filesIn(t, p.Dir), is) {
		select {
		case <-p.ended:
			return
		case <-time.After(time.Millisecond):
		}
	}
}

// strike runs a job, and sends it signals after a delay. It reports whether they
// met the job at work.
func strike(t *testing.T, dir string, args []string, signals []syscall.Signal, delay time.Duration) (*simProcess, bool) {
	t.Helper()
	mustSave := signals[0] != syscall.SIGKILL
	for _, name := range filesIn(t, dir) {
		if mustSave && isLock(name) {
			_ = os.Remove(filepath.Join(dir, name))
		}
	}
	p := startIn(t, dir, args...)
	if mustSave { // by its first lock, it listens for signals
		p.await(t, isLock)
	}
	select {
	case <-p.ended:
	case <-time.After(delay):
	}
	for _, signal := range signals {
		_ = p.Process.Signal(signal) // it may have ended
		time.Sleep(delay / 100)
	}
	if status := p.status(); status != 0 && (mustSave && status != exitInterrupted || !mustSave && status != -1) {
		t.Fatalf("exit status %d after %v: %s", status, signals, &p.stderr)
	}
	return p, p.status() != 0
}

func TestKilledJobsEndAsUnbrokenOnes(t *testing.T) {
	hearHangUps()
	kills := 4 * len(killedJobs)
	if text := os.Getenv(killsVariable); text != "" {
		kills, _ = strconv.Atoi(text)
	}
	signals := [][]syscall.Signal{{syscall.SIGKILL}, {syscall.SIGHUP}, {syscall.SIGTERM, syscall.SIGTERM}}
	for name, command := range killedJobs {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			args := append(strings.Fields(command), "--json")
			if name != "reproduce" {
				args = append(args, "--save-every", "10ms")
			}
			began := time.Now()
			want := startIn(t, t.TempDir(), slices.Concat(args, []string{"--threads", "1"})...).outcome(t)
			took, random := time.Since(began), rand.New(rand.NewPCG(uint64(kills), uint64(len(command))))
			dir, finished := t.TempDir(), 1
			for met := 0; met*len(killedJobs) < kills; {
				threads := []string{"--threads", strconv.Itoa(1 + random.IntN(3))}
				p, atWork := strike(t, dir, slices.Concat(args, threads), signals[met%len(signals)], time.Duration(random.Int64N(int64(took/3))))
				if atWork {
					met++
					continue
				}
				if got := p.outcome(t); got != want {
					t.Fatalf("resumed:\n%s\nunbroken:\n%s", got, want)
				}
				if finished > 50+met {
					t.Fatalf("%v does not stop the job", signals[met%len(signals)])
				}
				dir, finished, took = t.TempDir(), finished+1, max(took*9/10, time.Millisecond)
			}
			if got := startIn(t, dir, args...).outcome(t); got != want {
				t.Fatalf("resumed:\n%s\nunbroken:\n%s", got, want)
			}
			t.Logf("%d runs ended as the unbroken one", finished)
		})
	}
}

func TestADesignAlwaysHasItsCodeOnDisk(t *testing.T) {
	hearHangUps()
	args := strings.Fields("design --n 24 --k 12 --time 1h --iterations 5 --target-fer 1e-15 --seed 4 --out h.qc")
	for _, signal := range []syscall.Signal{syscall.SIGKILL, syscall.SIGHUP} {
		dir := t.TempDir()
		p := startIn(t, dir, args...)
		p.await(t, func(name string) bool { return name == "h.qc" })
		_ = p.Process.Signal(signal)
		if p.status(); request.LoadQuietly(filepath.Join(dir, "h.qc")) == nil {
			t.Fatalf("no code after %v: %s", signal, &p.stderr)
		}
		// What the command leaves out comes from the checkpoint.
		again := startIn(t, dir, "design", "--n", "24", "--k", "12", "--out", "h.qc", "--plot", "p.svg")
		again.await(t, func(name string) bool { return name == ".p.svg.lock" })
		_ = again.Process.Signal(os.Interrupt)
		if again.status(); !strings.Contains(again.stderr.String(), "resuming the design with seed 4") {
			t.Errorf("after %v: %s", signal, &again.stderr)
		}
	}
}

func TestAStoppedDesignLeavesAFinishedOneAlone(t *testing.T) {
	dir := t.TempDir()
	startIn(t, dir, strings.Fields("design --n 24 --k 12 --iterations 5 --steps 100 --out h.qc")...).outcome(t)
	before, _ := os.ReadFile(filepath.Join(dir, "h.qc"))
	p := startIn(t, dir, strings.Fields("design --n 24 --k 12 --time 1h --iterations 5 --target-fer 1e-15 --out h.qc")...)
	p.await(t, func(name string) bool {
		head, _ := request.HeadOf(filepath.Join(dir, name))
		return strings.HasSuffix(name, ".resume") && len(head) > 1200 // it has lifted a profile
	})
	_ = p.Process.Signal(os.Interrupt)
	status := p.status()
	if after, _ := os.ReadFile(filepath.Join(dir, "h.qc")); status != exitInterrupted || !bytes.Equal(before, after) {
		t.Errorf("exit status %d: %s", status, &p.stderr)
	}
}

func TestAClosedPipeLosesNoDesign(t *testing.T) {
	reader, writer, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	reader.Close()
	defer writer.Close()
	cmd := exec.CommandContext(t.Context(), "qcfast", strings.Fields("design --n 96 --k 48 --steps 100 --out h.qc")...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = t.TempDir(), writer, writer
	_ = cmd.Run()
	want := []string{"h.qc", "h.qc.origin", "h.report.json", "h.svg"}
	if got := filesIn(t, cmd.Dir); cmd.ProcessState.ExitCode() != exitClosedPipe || !slices.Equal(got, want) {
		t.Errorf("%v, and the files %v", cmd.ProcessState, got)
	}
}

// A pipe that nobody writes stands for any phase that does not listen for Ctrl-C.
func TestACommandWithNothingToSaveEndsAtCtrlC(t *testing.T) {
	dir := t.TempDir()
	if err := syscall.Mkfifo(filepath.Join(dir, "code"), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, command := range []string{"convert code out.qcf", "info code --draw out.svg"} {
		p := startIn(t, dir, strings.Fields(command)...)
		p.await(t, isLock)
		_ = p.Process.Signal(os.Interrupt)
		if status, files := p.status(), filesIn(t, dir); status != exitInterrupted || len(files) != 1 {
			t.Errorf("%s: exit status %d, and the files %v", command, status, files)
		}
	}
}

func TestAStoppedRaceLeavesAnEarlierWinnerAlone(t *testing.T) {
	dir, search := t.TempDir(), "search shifts --rows 3 --cols 5 --circulant 31 --steps 2e4 --keep 2 --race --out h.qc "
	startIn(t, dir, strings.Fields(search+"--ebn0 1 --race-errors 5")...).outcome(t)
	before, _ := os.ReadFile(filepath.Join(dir, "h.qc.origin"))
	p := startIn(t, dir, strings.Fields(search+"--ebn0 30 --race-time 0 --seed 2")...)
	p.await(t, func(name string) bool {
		return request.ContentOf(filepath.Join(dir, name)) == request.ResultContent(runs.RaceState)
	})
	_ = p.Process.Signal(os.Interrupt)
	status := p.status()
	if after, _ := os.ReadFile(filepath.Join(dir, "h.qc.origin")); status != exitInterrupted || !bytes.Equal(before, after) {
		t.Errorf("exit status %d, and the origin %s", status, after)
	}
}
