"""What a question returns. Each is one class, with its facts, its tables and its JSON."""
