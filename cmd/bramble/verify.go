package main

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/bramble-sdp/bramble/certificate"
	"github.com/bramble-sdp/bramble/cmd/bramble/internal/result"
	"github.com/bramble-sdp/bramble/core"
)

type verifyRun struct {
	invocation
	input         reading
	exact         bool
	skipExact     bool
	vertexWeights string
	result        result.Verified
}

func verifyCommand() *cobra.Command {
	v := new(verifyRun)
	cmd := &cobra.Command{
		Use:   "verify INPUT CERTIFICATE",
		Short: "Check a certificate against its input, without solving",
		Long: `Check the bound and the cut or set of a certificate, from the input alone.
It calls no solver, and believes no number that it can work out itself. The
input is read with the flags that the certificate records, unless they are
given here. The exit code is 0 if the certificate holds, and 1 if it does not.`,
		Example: `  bramble maxcut grid.txt --certificate proof.json
  bramble verify grid.txt proof.json
  bramble verify grid.txt proof.json --exact`,
		Args: arguments("INPUT", "CERTIFICATE"),
		RunE: func(cmd *cobra.Command, args []string) error {
			return v.run(cmd.Context(), &v.result.Header, append(args, v.vertexWeights), func(ctx context.Context) error { return v.verify(ctx, args[0], args[1]) })
		},
	}
	cmd.Flags().SortFlags = false
	cmd.Flags().BoolVar(&v.exact, "exact", false, "check the bound in exact arithmetic, with no margin for rounding")
	cmd.Flags().BoolVar(&v.skipExact, "skip-exact", false, "do not repeat a proof of optimality by the exact programme")
	cmd.Flags().Var(fileName(&v.vertexWeights), "vertex-weights", "check that the certificate's vertex weights are those of `FILE`")
	v.addFlags(cmd)
	v.input.addFlags(cmd, inputFormats)
	return cmd
}

func (v *verifyRun) verify(ctx context.Context, input, path string) error {
	r := &v.result
	r.Bound, r.Recomputed = result.None(), result.None()
	if r.Arithmetic = result.FloatingPoint; v.exact {
		r.Arithmetic = result.Exact
	}
	err := v.check(ctx, input, path)
	switch {
	case err == nil:
		return v.finish(r, core.Optimal, nil)
	case isStop(err):
		r.Stopped = new(core.StatusOf(ctx))
		return v.finish(r, *r.Stopped, nil)
	case v.json:
		r.Reason = err.Error()
		return v.finish(r, core.Optimal, err)
	}
	return err
}

// check fills in the result, as far as it gets.
func (v *verifyRun) check(ctx context.Context, input, path string) error {
	v.enter("read")
	options := &certificate.Options{Threads: v.threads, MaxMemory: v.maxMemory, SkipExact: v.skipExact, Exact: v.exact}
	c, err := load(ctx, path, func(r io.Reader) (*certificate.Certificate, error) {
		c, err := certificate.Read(r, options)
		if err != nil {
			return nil, fmt.Errorf("cannot read %s as a certificate: %w", displayName(path), err)
		}
		return c, nil
	})
	if err != nil {
		return v.suspect(ctx, err, input, aCertificate)
	}
	v.result.Problem, v.result.K, v.result.Complement = string(c.Problem), c.K, c.Complement
	v.result.Maximize, v.result.Weighted = c.Maximize, c.VertexWeights != nil
	if v.vertexWeights != "" && c.VertexWeights == nil {
		return fmt.Errorf("%s does not hold: it is for a problem with no vertex weights", displayName(path))
	}
	adopted, err := v.input.adopt(c.Reading)
	if err != nil {
		return fmt.Errorf("cannot read %s as a certificate: %w", displayName(path), err)
	}
	if adopted != "" {
		v.note("the input is read with" + adopted + ", as the certificate records")
	}
	check, err := v.readInput(ctx, c, input)
	if err != nil {
		return err
	}
	v.enter("check")
	verdict, err := check(options)
	switch {
	case errors.Is(err, certificate.ErrTooLarge):
		return fmt.Errorf("%s was not checked: %w: raise --max-memory", displayName(path), err)
	case err != nil:
		return fmt.Errorf("%s does not hold: %w", displayName(path), err)
	}
	v.record(c, verdict)
	if isStop(verdict.Unrepeated) {
		return verdict.Unrepeated
	}
	return nil
}

type checkFunc func(*certificate.Options) (*certificate.Verdict, error)

// readInput reads a graph, a matrix or a form, and returns the check that suits it.
func (v *verifyRun) readInput(ctx context.Context, c *certificate.Certificate, path string) (checkFunc, error) {
	if c.Problem == certificate.Complete {
		m, err := v.input.matrix(ctx, &v.invocation, path)
		return func(opt *certificate.Options) (*certificate.Verdict, error) { return c.VerifyMatrix(ctx, m, opt) }, err
	}
	if c.Problem == certificate.QUBO {
		v.input.options.Ising = v.input.options.Ising || c.Ising
		f, err := v.input.form(ctx, &v.invocation, path)
		return func(opt *certificate.Options) (*certificate.Verdict, error) { return c.VerifyForm(ctx, f, opt) }, err
	}
	v.input.options.WeighsVertices = c.VertexWeights != nil
	g, err := v.input.graph(ctx, &v.invocation, path)
	if err != nil {
		return nil, err
	}
	if c.VertexWeights != nil && v.vertexWeights == "" {
		v.note("the vertex weights are those in the certificate; --vertex-weights checks them against a file")
	}
	weights, err := v.input.weights(ctx, &v.invocation, v.vertexWeights, g)
	return func(opt *certificate.Options) (*certificate.Verdict, error) {
		if weights != nil {
			if err := c.CheckWeights(g, weights); err != nil {
				return nil, err
			}
		}
		return c.VerifyGraph(ctx, g, opt)
	}, err
}

func (v *verifyRun) record(c *certificate.Certificate, verdict *certificate.Verdict) {
	v.result.Accept(c, verdict)
	if verdict.Unrepeated != nil {
		reason := verdict.Unrepeated.Error()
		if isStop(verdict.Unrepeated) {
			reason = "the run was stopped"
		}
		v.note("only the bound and the answer's value were checked, not its claim to be optimal by the exact programme: " + reason)
	}
}
