"""The pages about people: getting in, your own account, and administering others."""
