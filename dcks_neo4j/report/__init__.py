"""Shows findings: in the terminal, as JSON or CSV, as an HTML page, and in a notebook.

`facts` works out what the reports say about a group, and `wording` and `text` put it into words.
`terminal`, `data` (JSON), `spreadsheet`, `page` and `notebook` each make one kind of output, and
`outputs` saves the files that were asked for.
"""
