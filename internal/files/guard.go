package files

import "sync/atomic"

var guard atomic.Pointer[func(path string) error]

// SetGuard has Replace and Write ask a function first, whichever package calls
// them. An error from it refuses the path. A program sets it once, at its start.
func SetGuard(check func(path string) error) { guard.Store(&check) }

// Check asks the guard, if there is one, so that work can be refused before it is done.
func Check(path string) error {
	if check := guard.Load(); check != nil {
		return (*check)(path)
	}
	return nil
}
