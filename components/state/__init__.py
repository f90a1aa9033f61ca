"""What a view is made of: the fields in its link, and what the browser keeps between callbacks."""
