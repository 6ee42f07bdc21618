"""The engine for questions with rows. `portfolio` composes its parts."""
