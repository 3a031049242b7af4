"""Sets a document as a Word file, in named styles."""
