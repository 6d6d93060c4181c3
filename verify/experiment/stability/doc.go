// Package stability measures whether a march stays bounded: by long runs, by
// random kicks, by its eigenvalues and by the coercivity of its symbol.
package stability
