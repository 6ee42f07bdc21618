"""What file formats and Python objects share: attributes, matrices and portable labels."""
