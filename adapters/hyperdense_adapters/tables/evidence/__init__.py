"""What a table shows of its shape and its columns, and the question where it shows too little."""
