"""What each document says: the booklet, the audit, the revision note and an explanation. `render` sets it."""
