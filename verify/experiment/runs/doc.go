// Package runs varies how a body is solved, and checks what the solver reports. It covers
// the weight of the MFIE, the choice of the last step, checkpoints, very long lags, the
// march by modes, blow-ups, and inputs that belong to another case.
package runs
