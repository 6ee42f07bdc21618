"""The best answer within a limited number of changes to today's choice."""
