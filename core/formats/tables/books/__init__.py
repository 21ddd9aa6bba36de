"""The kinds of workbook, each giving its sheets as pages of text cells."""
