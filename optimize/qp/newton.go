package qp

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"
)

// newton is Newton's method on the dual, as a method of gonum's optimize.
type newton struct {
	dual   *dual
	status optimize.Status
	steps  int
	// iterative has the steps found by conjugate gradients.
	iterative bool
	// multipliers is the sum of the steps taken.
	multipliers []float64
}

// minimize runs the method and reports whether it met Tolerance.
func (n *newton) minimize() bool {
	rows := len(n.dual.target)
	n.multipliers = make([]float64, rows)
	// Minimize insists on a Func, which this method never asks for.
	problem := optimize.Problem{Func: func([]float64) float64 { return 0 }, Grad: n.dual.gradient}
	settings := &optimize.Settings{Converger: optimize.NeverTerminate{}}
	result, err := optimize.Minimize(problem, make([]float64, rows), settings, n)
	return err == nil && result.Status == optimize.GradientThreshold
}

func (*newton) Init(_, _ int) int { return 1 }

func (*newton) Uses(optimize.Available) (optimize.Available, error) {
	return optimize.Available{Grad: true}, nil
}

func (n *newton) Status() (optimize.Status, error) { return n.status, nil }

func (n *newton) Run(operations chan<- optimize.Task, results <-chan optimize.Task, tasks []optimize.Task) {
	task := tasks[0]
	ask := func(op optimize.Operation) {
		task.Op = op
		operations <- task
		<-results
	}
	n.status = n.iterate(task.Location, ask)
	ask(optimize.MethodDone)
	for range results {
		// The protocol has a method wait for this channel to close.
	}
	close(operations)
}

func (n *newton) iterate(loc *optimize.Location, ask func(optimize.Operation)) optimize.Status {
	d := n.dual
	s := scratches.Get().(*scratch)
	defer scratches.Put(s)
	hessian := newHessian(d, n.iterative, s)
	along := line{dual: d, pull: resize(&s.pull, len(d.start))}
	direction := make([]float64, len(loc.X))
	for good := 0; ; n.steps++ {
		ask(optimize.GradEvaluation)
		worst := d.worst()
		if worst <= Tolerance {
			good++
		}
		switch {
		case worst <= aim, worst <= Tolerance && (good > patience || n.steps == maxSteps):
			return optimize.GradientThreshold
		case n.steps == maxSteps, n.iterative && n.steps == maxIterativeSteps:
			return optimize.IterationLimit
		case !hessian.current() && !hessian.update():
			return optimize.Failure
		}
		for i := range loc.Gradient {
			if d.relative(i) <= settled {
				loc.Gradient[i] = 0
			}
		}
		damping, ok := hessian.direction(direction, loc.Gradient)
		if !ok {
			return optimize.Failure
		}
		along.aim(direction, loc.Gradient, damping)
		length, bounded := along.search()
		if !bounded {
			return optimize.FunctionNegativeInfinity
		}
		// Each step is measured from the last point, or a small one would be
		// lost in rounding beside a large multiplier.
		clear(d.at)
		floats.ScaleTo(loc.X, length, direction)
		floats.Add(n.multipliers, loc.X)
		ask(optimize.MajorIteration)
	}
}
