"""The command line: a thin layer over the Python API. numpy loads only once a command runs."""
