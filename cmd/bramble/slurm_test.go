//go:build linux

package main

import (
	"context"
	"crypto/rand"
	"fmt"
	"net"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/bramble-sdp/bramble/internal/publicdata"
)

func TestSlurmRecipeSurvivesAKilledTask(t *testing.T) {
	publicdata.SkipUnlessSlow(t)
	c := startCluster(t)
	batch := filepath.Join(c.dir, "phases")
	recipe := slurmRecipe(t, batch)
	runFile := func(run int, extension string) string {
		return filepath.Join(batch, "runs", fmt.Sprintf("%06d.%s", run, extension))
	}

	// Task 2 of 3 makes the runs 2, 5, …, 71. A pipe in place of the last one's
	// marker keeps it from finishing, however late the signal comes.
	succeed(t, process(t, append(batchArguments(batch), "--shard", "72/72")...))
	must(t, syscall.Mkfifo(runFile(71, "started"), 0o600))
	c.run("sh", "-ec", recipe)
	c.await("the first run of task 2", func() bool {
		_, err := os.Stat(runFile(2, "json"))
		return err == nil
	})
	array, _, _ := strings.Cut(c.run("squeue", "--noheader", "--sort=i", "--format=%F"), "\n")
	c.run("scancel", "--batch", "--signal=KILL", array+"_2") // without --batch, a SIGTERM comes first
	c.demandLastJobExits(exitStopped)
	if said := contentOf(t, filepath.Join(c.dir, "slurm-"+array+"_2.out")); strings.Contains(string(said), "runs finished") {
		t.Fatalf("task 2 had time to sum up:\n%s", said)
	}
	if rows := len(tableOf(t, batch)) - 1; rows <= 48 || rows >= 72 {
		t.Fatalf("the first merge has %d runs, want those of two tasks and part of the third", rows)
	}

	must(t, os.Remove(runFile(71, "started")))
	c.run("sh", "-ec", recipe)
	c.demandLastJobExits(exitSolved)
	demandTableOfWholeRun(t, batch)
}

// slurmRecipe returns the manual's commands, with a small batch and three tasks.
func slurmRecipe(t *testing.T, batch string) string {
	page := contentOf(t, filepath.Join("..", "..", "docs", "experiments.md"))
	recipe := string(regexp.MustCompile("job=\\$\\(sbatch [^`]*").Find(page))
	for pattern, small := range map[string]string{
		`--array=1-\d+`:                "--array=1-3",
		`TASK_ID/\d+`:                  "TASK_ID/3",
		`experiment \w+ .*--out \S+`:   strings.Join(batchArguments(batch), " "),
		`experiment merge [[:word:]]+`: "experiment merge " + batch,
	} {
		large := regexp.MustCompile(pattern)
		if !large.MatchString(recipe) {
			t.Fatalf("the recipe in docs/experiments.md has no %s:\n%s", pattern, recipe)
		}
		recipe = large.ReplaceAllLiteralString(recipe, small)
	}
	return recipe
}

// cluster is a Slurm of one node on loopback, which keeps all its files in dir.
type cluster struct {
	t   *testing.T
	dir string
}

// slurmConfig takes the folder, the user, the host, its address and two ports.
const slurmConfig = `ClusterName=bramble
SlurmUser=%[2]s
SlurmdUser=%[2]s
SlurmctldHost=%[3]s(%[4]s)
SlurmctldPort=%[5]d
SlurmdPort=%[6]d
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=%[1]s/munge.socket
StateSaveLocation=%[1]s
SlurmdSpoolDir=%[1]s
SlurmctldPidFile=%[1]s/slurmctld.pid
SlurmdPidFile=%[1]s/slurmd.pid
MailProg=/bin/true
MessageTimeout=60
ProctrackType=proctrack/pgid
KillWait=1
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
ReturnToService=2
NodeName=node NodeHostname=%[3]s NodeAddr=%[4]s CPUs=3
PartitionName=all Nodes=node Default=YES
`

func startCluster(t *testing.T) *cluster {
	for _, program := range []string{"munged", "slurmctld", "slurmd", "sbatch"} {
		if _, err := exec.LookPath(program); err != nil {
			t.Skipf("%s is not on the path; Debian has it in slurm-wlm and munge", program)
		}
	}
	// Slurm listens either on every address or on that of the host's name.
	host, err := os.Hostname()
	must(t, err)
	addresses, err := net.DefaultResolver.LookupIP(t.Context(), "ip4", host)
	if err != nil || len(addresses) != 1 || !addresses[0].IsLoopback() {
		t.Skipf("Slurm would listen beyond loopback, since the name %s has the addresses %v", host, addresses)
	}
	me, err := user.Current()
	must(t, err)
	dir, err := os.MkdirTemp("", "slurm") // shorter than t.TempDir, as a socket's path must be
	must(t, err)
	t.Cleanup(func() { must(t, os.RemoveAll(dir)) })
	c := &cluster{t, dir}

	must(t, os.WriteFile(filepath.Join(dir, "munge.key"), []byte(rand.Text()+rand.Text()), 0o600))
	// Without --force, munged demands a socket that every user can reach.
	c.daemon("munged", "--foreground", "--force", "--key-file="+dir+"/munge.key", "--socket="+dir+"/munge.socket",
		"--pid-file="+dir+"/munge.pid", "--seed-file="+dir+"/munge.seed")
	c.awaitOrSkip("munged", func() bool { return c.command("munge", "--no-input", "--socket="+dir+"/munge.socket").Run() == nil })

	ports := freePorts(t, addresses[0])
	config := fmt.Sprintf(slurmConfig, dir, me.Username, host, addresses[0], ports[0], ports[1])
	must(t, os.WriteFile(filepath.Join(dir, "slurm.conf"), []byte(config), 0o600))
	c.daemon("slurmctld", "-D")
	c.daemon("slurmd", "-D", "-N", "node")
	c.awaitOrSkip("an idle node", func() bool {
		state, _ := c.command("sinfo", "--noheader", "--format=%T").Output() // it fails until slurmctld is up
		return string(state) == "idle\n"
	})
	c.run("sbatch", "--wrap", "touch ready")
	c.awaitOrSkip("a trivial job", func() bool {
		_, err := os.Stat(filepath.Join(dir, "ready"))
		return err == nil && c.queueIsEmpty()
	})
	t.Cleanup(func() { // a job would outlive the daemons
		c.run("scancel", "--partition=all")
		c.await("the jobs to end", c.queueIsEmpty)
	})
	return c
}

func freePorts(t *testing.T, address net.IP) (ports [2]int) {
	for i := range ports {
		listener, err := net.ListenTCP("tcp4", &net.TCPAddr{IP: address})
		must(t, err)
		defer func() { must(t, listener.Close()) }()
		ports[i] = listener.Addr().(*net.TCPAddr).Port
	}
	return ports
}

// command leaves out the environment's settings for any other cluster. Its
// context is not the test's, which ends before the cleaning up.
func (c *cluster) command(program string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(context.Background(), program, args...)
	cmd.Dir = c.dir
	cmd.Env = []string{"PATH=" + os.Getenv("PATH"), "SLURM_CONF=" + filepath.Join(c.dir, "slurm.conf"), "GORACE=" + noRaceDelay}
	return cmd
}

func (c *cluster) run(program string, args ...string) string {
	c.t.Helper()
	var stderr strings.Builder
	cmd := c.command(program, args...)
	cmd.Stderr = &stderr
	stdout, err := cmd.Output()
	if err != nil {
		c.t.Fatalf("%v: %v\n%s", cmd.Args, err, &stderr)
	}
	return string(stdout)
}

// daemon starts a program that ends with the test, or with its process.
func (c *cluster) daemon(program string, args ...string) {
	logFile, err := os.Create(filepath.Join(c.dir, program+".log"))
	must(c.t, err)
	cmd := c.command(program, args...)
	cmd.Stdout, cmd.Stderr = logFile, logFile
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
	must(c.t, cmd.Start())
	c.t.Cleanup(func() {
		_ = syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) // it may have ended already
		_ = cmd.Wait()                                      // it reports the kill
		must(c.t, logFile.Close())
		if c.t.Failed() || c.t.Skipped() {
			c.t.Logf("%s said:\n%s", program, contentOf(c.t, logFile.Name()))
		}
	})
}

func happensWithin(limit time.Duration, done func() bool) bool {
	for start := time.Now(); !done(); time.Sleep(50 * time.Millisecond) {
		if time.Since(start) > limit {
			return false
		}
	}
	return true
}

// awaitOrSkip is for the steps before Bramble runs. Some sandboxes cannot host Slurm.
func (c *cluster) awaitOrSkip(what string, done func() bool) {
	c.t.Helper()
	if !happensWithin(time.Minute, done) {
		c.t.Skipf("Slurm does not work here: gave up waiting for %s", what)
	}
}

func (c *cluster) await(what string, done func() bool) {
	c.t.Helper()
	if !happensWithin(3*time.Minute, done) {
		c.t.Fatalf("gave up waiting for %s", what)
	}
}

func (c *cluster) queueIsEmpty() bool { return c.run("squeue", "--noheader") == "" }

// demandLastJobExits waits for every job, and checks the one that had a dependency.
func (c *cluster) demandLastJobExits(want exitCode) {
	c.t.Helper()
	c.await("the jobs to end", c.queueIsEmpty)
	var last string
	for line := range strings.Lines(c.run("squeue", "--noheader", "--states=all", "--sort=i", "--format=%i")) {
		if !strings.Contains(line, "_") { // no task of an array
			last = strings.TrimSpace(line)
		}
	}
	if job := c.run("scontrol", "show", "job", last); !strings.Contains(job, fmt.Sprintf(" ExitCode=%d:0", want)) {
		c.t.Fatalf("want the exit code %d of\n%s%s", want, job, contentOf(c.t, filepath.Join(c.dir, "slurm-"+last+".out")))
	}
}
