"""The one reader of tables: a campus and its timetable, from CSV files or a workbook.

`layout` declares the tables and their columns. A file then passes through these steps:

    sources                 which file or sheet is which table
    decoding, csv_file      bytes to text, and text to rows; `workbook` does both for .xlsx
    header                  which row is the header, and where each column is
    table, cells            the rows below it, and the value of each cell; also `lengths` and `term`
    campus                  what a campus's rows mean; the larger tables have modules of their own
    draft, problems         what has been read so far, and the problem that it makes
    timetable, meetings     what a timetable's rows mean, for a plain campus and for any other
"""
