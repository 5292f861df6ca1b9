"""The formats of the 2002 and 2007 competitions."""
