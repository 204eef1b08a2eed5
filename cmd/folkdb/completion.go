package main

import (
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/folkdb/folkdb/cmd/internal/answer"
	"github.com/folkdb/folkdb/experiments"
	"github.com/folkdb/folkdb/formats"
)

// bashCompletion asks folkdb for commands and flags, and leaves files to the shell.
const bashCompletion = `_folkdb() {
  local word=${COMP_WORDS[COMP_CWORD]} offers=
  if [ "$COMP_CWORD" -eq 1 ]; then
    offers=$(SHELL=bash folkdb --generate-bash-completion)
  elif [[ $word == -* ]]; then
    offers=$(SHELL=bash folkdb "${COMP_WORDS[1]}" - --generate-bash-completion 2>/dev/null)
  else
    case ${COMP_WORDS[COMP_CWORD-1]} in
      --method) offers="ranked chords"
        [ "${COMP_WORDS[1]}" = similar ] && offers="combined curve intervalgram interval-matrix" ;;
      --kind) offers="score recording" ;;
      --mode) offers="major minor dorian phrygian lydian mixolydian locrian" ;;
      --detector) offers="%s" ;;
      --notation) offers="%s" ;;
      --format) offers="%s" ;;
      experiment) offers="%s" ;;
      completion) offers="bash zsh fish" ;;
    esac
  fi
  COMPREPLY=($(compgen -W "$offers" -- "$word"))
}
complete -o default -F _folkdb folkdb
`

func completionCommand() *cli.Command {
	return &cli.Command{
		Name: "completion", ArgsUsage: "bash|zsh|fish",
		Usage: "print a script that completes commands and flags",
		Description: `Examples:
  source <(folkdb completion bash)
  folkdb completion fish | source`,
		Before: operands(1, 1),
		Action: func(c *cli.Context) (err error) {
			names := append(formats.Writable().Names(), sourceFormat)
			script := fmt.Sprintf(bashCompletion, strings.Join(answer.DetectorNames, " "), strings.Join(answer.Notations, " "),
				strings.Join(names, " "), strings.Join(experiments.Names(), " "))
			switch shell := c.Args().First(); shell {
			case "bash":
			case "zsh":
				script = "autoload -U +X compinit bashcompinit && compinit && bashcompinit\n" + script
			case "fish":
				script, err = c.App.ToFishCompletion()
			default:
				return usagef("unknown shell %q; choose bash, zsh or fish", shell)
			}
			fmt.Fprint(c.App.Writer, script)
			return err
		},
	}
}
