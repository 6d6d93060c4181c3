package check

import "context"

// Experiment is a case whose outcome has a type, so that a spec can examine the
// very run that the report records.
type Experiment[T any] struct {
	// Case has every field but Run, which [Experiment.Bind] supplies.
	Case
	// Perform does the measuring, with a function of package experiment.
	Perform func(context.Context) (T, error)
	// Record attaches the limits and the goldens' tolerances to the outcome's numbers.
	Record func(*Recorder, T)
}

// Bind returns the case that performs the experiment, passes the outcome to the function keep,
// and records it.
func (e Experiment[T]) Bind(keep func(T)) Case {
	c := e.Case
	c.Run = func(ctx context.Context, r *Recorder) error {
		outcome, err := e.Perform(ctx)
		if err != nil {
			return err
		}
		keep(outcome)
		e.Record(r, outcome)
		return nil
	}
	return c
}

// Experiments is several cases whose outcomes have one type.
type Experiments[T any] []Experiment[T]

// caseSource is an [Experiment] or [Experiments], whatever the type of the outcome.
type caseSource interface{ appendTo([]Case) []Case }

func (e Experiment[T]) appendTo(list []Case) []Case { return append(list, e.Bind(func(T) {})) }

func (experiments Experiments[T]) appendTo(list []Case) []Case {
	for _, e := range experiments {
		list = e.appendTo(list)
	}
	return list
}

// cases lists the cases of a check, in the order given.
func cases(sources ...caseSource) (list []Case) {
	for _, source := range sources {
		list = source.appendTo(list)
	}
	return list
}
