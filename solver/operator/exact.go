package operator

// exact adds the taps of lags p.first to p.last with w.add.
func (w *worker) exact(*pair) { panic("operator: the exact kernel is not wired in") }
