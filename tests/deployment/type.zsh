# Types a line into an interactive shell on a terminal of its own, after a line that sets it up.
# Prints what the terminal showed. In that shell, pdml prints its arguments and ends the shell.
zmodload zsh/zpty
zpty shell $1
zpty -w shell "$2; "'pdml() { printf "<%s>" "$@"; exit; }; echo re"ad"y'
zpty -r shell shown '*ready*'
zpty -w shell $3
zpty -r shell
