"""Excel, PDF, CSV and charts. Nothing here calculates."""
