"""Each module here is one case, named after its file. It has:

- a docstring, whose first line is shown by `--help`;
- `NEEDS: dict[str, str]`, from each Debian package that it needs to a command or an absolute path
  (which may be a glob) that shows the package to be there;
- `def run(bench: Bench) -> Iterator[Row]`, which raises `Wrong` if an answer is not right.
"""
