"""Every option of core, declared once, and its forms: flag, keyword and key in a file."""
