"""Excel workbooks. The XML is read directly, because only that shows a formula and its saved value together."""
