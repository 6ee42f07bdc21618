"""Tables with named columns, from text, workbooks, Parquet or data frames.

table = open_table(files_of(request)[0], options, wanted=["start", "end"])
rows = table.read([table.find("start"), table.find("end")])
raise table.error("The end is before the start.", rows.lines[7])
"""
