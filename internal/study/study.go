// Package study is the frame of the programs that fit folkdb's stored models and
// measure its methods. Each is a main package beside the code that it serves, and
// is run from the top of the repository:
//
//	go run ./search/internal/curves/fit           # writes the model again
//	go run ./search/internal/curves/fit -check    # fails if it would change
//	go run ./search/internal/curves/study         # prints figures
//
// .ci/run checks the model of every folder named "fit".
package study

import (
	"bytes"
	"flag"
	"fmt"
	"os"
)

// Main parses the flags and runs a program. It exits with 1 if that fails.
func Main(run func() error) {
	flag.Parse()
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

// Fit is the main function of a fitter. It writes what fit gives to a file, which
// is named from the top of the repository. With -check it only compares them.
func Fit(file string, fit func() ([]byte, error)) {
	check := flag.Bool("check", false, "write nothing, and fail if the stored model is not what is fitted")
	Main(func() error {
		stored, err := os.ReadFile(file)
		if err != nil {
			return fmt.Errorf("%w; run this from the top of the repository", err)
		}
		fitted, err := fit()
		switch {
		case err != nil:
			return err
		case !*check:
			return os.WriteFile(file, fitted, 0o644)
		case !bytes.Equal(stored, fitted):
			return fmt.Errorf("%s is not what its fitter gives; run the fitter without -check", file)
		}
		fmt.Println(file, "is what its fitter gives")
		return nil
	})
}
