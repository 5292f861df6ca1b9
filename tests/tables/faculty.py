"""A small campus that uses every table and column, and a feasible timetable of it."""

FACULTY = {
    "events": """\
event,course,lecturers,needs,size,day,start,room,duration,weeks,cohorts,part,group,limit
Lec,ALG;MAT,Müller,,,Mon+Wed or Tue,09:00 or 10:00,,,,Year 1,,,
Tut1,ALG,Quill,,,,,Hut;Lab,,odd or even,,tutorial,1,
Tut2,ALG,Quill,,,,,,,"1-3, 6",,tutorial,2,
Lab1,ALG,,bench,,Tue,,Lab,2,,,lab,1,9
Web,NET,Quill,,,,,Online,90 min,,Year 1;Year 2,,,
Talk,NET,,,40,,,,,even,,,,
""",
    "rooms": "room,capacity,features,building\nHall,90,,North\nHut,20,,North\nLab,20,bench,South\n",
    "cohorts": "cohort,size\nYear 1,30\nYear 2,12\n",
    "enrolments": """student,cohort,event,course
Zoë,,,ALG
Ann,,,ALG
Ann,,Tut2,
007,,,ALG
Bo,,,MAT
,Year 2,,NET
""",
    "periods": "day,start,end\n"
    + "".join(
        f"{day},{hour:02}:00,{hour:02}:50\n"
        for day in ("Mon", "Tue", "Wed")
        for hour in (9, 10, 11, 14)
    ),
    "unavailable": """event,lecturer,room,cohort,day,start,end,weeks,weight
,Müller,,,Tue,,,,
,,,Year 1,Wed,14:00,,odd,
,,Hall,,Mon,09:15,09:20,2,7
""",
    "order": "before,after\nLec,Lab1\n",
    "travel": "from,to,minutes\nNorth,South,15\nLab,Hut,5\n",
    "rules": """rule,for,value,weight
clash,Zoë;Year 2,,3
idle hours,students,1,1
hours a day,Quill;Year 1,4:30,must
days a week,lecturers,2,4
lunch,students,12:00-14:00,2
different days,each course,,5
days apart,NET;Lab1,1,6
unneeded feature,,bench,8
""",
    "timetable": """event,day,start,end,room,weeks,students
Lec,Mon+Wed,09:00,09:50,Hall,,
Tut1,Mon,11:00,11:50,Hut,even,Zoë; 007
Tut2,Mon,14:00,14:50,Hut,"1-3, 6",Ann
Lab1,Tue,09:00,10:50,Lab,,Zoë; Ann; 007
Web,Wed,10:00,11:30,,,
Talk,Tue,14:00,14:50,Hall,even,
""",
}
