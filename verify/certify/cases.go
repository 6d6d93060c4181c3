package certify

import "errors"

// Cases is replaced below.
func Cases(dir string) (Suite, error) { return Suite{}, errors.New("folders of cases need the solver") }
