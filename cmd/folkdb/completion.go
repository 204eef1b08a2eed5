package main

import (
	"fmt"

	"github.com/urfave/cli/v2"
)

// bashCompletion asks folkdb for commands and flags, and leaves files to the shell.
const bashCompletion = `_folkdb() {
  local word=${COMP_WORDS[COMP_CWORD]} offers=
  if [ "$COMP_CWORD" -eq 1 ]; then
    offers=$(SHELL=bash folkdb --generate-bash-completion)
  elif [[ $word == -* ]]; then
    offers=$(SHELL=bash folkdb "${COMP_WORDS[1]}" - --generate-bash-completion 2>/dev/null)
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
			script := bashCompletion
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
