"""The data: hypergraphs, questions, problems and errors. It imports nothing else of ours."""
