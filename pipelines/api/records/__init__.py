"""What the methods of `Home` return. Fields are named as the keys of `--json`."""
