"""Each study's tables and text, which the terminal, the page and the PDFs all show."""
