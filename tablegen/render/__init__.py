"""How a document is set: as PDF, workbook, chart, HTML or text. It knows nothing of audits."""
