"""The forms under an entry's Configure, which add, change and remove a bridge's chains."""
