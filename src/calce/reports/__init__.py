"""The HTML report and the workbook, built from published versions only."""
