"""The one reader of tables: a campus and its timetable, from CSV files or workbooks.

`layout` declares the tables and their columns, and `vocabulary` their other names. `report` gathers
what there is to say. A file passes through these steps:

    sources, finding        which file or sheet is which table; `mapping` has the user's word on it
    decoding, csv_file      bytes to text, and text to rows; `workbooks` does both for its formats
    header, ignored         which row is the header, where each column is, and what is left over
    footers, table          the rows below it
    cells                   the value of a cell; also `lengths`, `term`, `times`, `days` and `staff`
    campus                  what a campus's rows mean; the larger tables have modules of their own
    matrices, rosters       enrolments of other shapes
    draft, problems         what has been read so far, and the problem that it makes
    timetable, meetings     what a timetable's rows mean, for a plain campus and for any other
"""
