"""The Python interface, of which the command line is a client. It prints nothing."""
