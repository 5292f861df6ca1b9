"""A small ITC 2019 problem and a feasible solution, for tests to alter."""

from pathlib import Path

PROBLEM = """<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE problem PUBLIC "-//ITC 2019//DTD Problem Format/EN" "absent.dtd">
<problem name="term" nrDays="5" slotsPerDay="288" nrWeeks="3">
<optimization time="2" room="3" distribution="5" student="7"/>
<rooms>
<room id="A" capacity="30">
<travel room="B" value="3"/>
<unavailable days="00001" start="144" length="144" weeks="101"/>
</room>
<room id="B" capacity="9"/>
</rooms>
<courses>
<course id="Art">
<config id="c1">
<subpart id="s1">
<class id="1" limit="2">
<room id="A" penalty="1"/>
<room id="B" penalty="4"/>
<time days="10100" start="96" length="12" weeks="111" penalty="2"/>
<time days="01000" start="108" length="18" weeks="110" penalty="0"/>
</class>
</subpart>
<subpart id="s2">
<class id="2" limit="1" parent="1">
<room id="B" penalty="0"/>
<time days="10000" start="110" length="10" weeks="100" penalty="0"/>
</class>
<class id="3" limit="1" parent="1" room="false">
<time days="01000" start="108" length="18" weeks="110" penalty="6"/>
</class>
</subpart>
</config>
</course>
</courses>
<distributions>
<distribution type="NotOverlap" required="true"><class id="1"/><class id="3"/></distribution>
<distribution type="MaxBlock(20,6)" penalty="3"><class id="2"/><class id="1"/></distribution>
</distributions>
<students>
<student id="Ann"><course id="Art"/></student>
<student id="Bo"><course id="Art"/></student>
<student id="Cy"/>
</students>
</problem>
"""

# Its costs: time 2 + 6, room 1, one long block in three weeks at 3, and Ann's walk from A to B.
SOLUTION = """<?xml version="1.0" encoding="UTF-8"?>
<solution name="term" runtime="4.5" cores="2" technique="by hand">
<class id="1" days="10100" start="96" weeks="111" room="A">
<student id="Ann"/>
<student id="Bo"/>
</class>
<class id="2" days="10000" start="110" weeks="100" room="B"><student id="Ann"/></class>
<class id="3" days="01000" start="108" weeks="110"><student id="Bo"/></class>
</solution>
"""
SOFT = {"time": 8, "room": 1, "distribution": 1, "student": 1}
PENALTY = 2 * 8 + 3 * 1 + 5 * 1 + 7 * 1


def saved(path, text, *swaps):
    """Writes the text, with the first of each (old, new) replaced."""
    for old, new in swaps:
        assert old in text
        text = text.replace(old, new, 1)
    Path(path).write_text(text, encoding="utf-8")
    return Path(path)
