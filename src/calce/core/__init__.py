"""What every other package uses: errors, messages, periods, traces and arrays."""
