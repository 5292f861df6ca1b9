"""The XML of the 2019 International Timetabling Competition: problems and solutions."""
