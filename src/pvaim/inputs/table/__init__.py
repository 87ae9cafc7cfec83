"""The one table reader: any encoding, separator, number and date spelling, CSV or workbook."""
