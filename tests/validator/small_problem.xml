<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE problem PUBLIC "-//ITC 2019//DTD Problem Format/EN" "competition-format.dtd">
<problem name="small" nrDays="3" slotsPerDay="288" nrWeeks="2">
  <optimization time="2" room="3" distribution="5" student="7"/>
  <rooms>
    <room id="hall" capacity="9">
      <travel room="lab" value="2"/>
      <unavailable days="001" start="96" length="24" weeks="01"/>
    </room>
    <room id="lab" capacity="2"/>
  </rooms>
  <courses>
    <course id="maths">
      <config id="taught">
        <subpart id="lecture">
          <class id="1" limit="2">
            <room id="hall" penalty="1"/>
            <time days="100" start="96" length="12" weeks="11" penalty="4"/>
            <time days="001" start="108" length="12" weeks="11" penalty="0"/>
          </class>
        </subpart>
        <subpart id="tutorial">
          <class id="2" limit="1" parent="1">
            <room id="lab" penalty="0"/>
            <room id="hall" penalty="2"/>
            <time days="100" start="109" length="12" weeks="10" penalty="0"/>
          </class>
        </subpart>
      </config>
    </course>
    <course id="art">
      <config id="remote">
        <subpart id="seminar">
          <class id="3" limit="5" room="false">
            <time days="010" start="120" length="6" weeks="01" penalty="0"/>
          </class>
        </subpart>
      </config>
    </course>
  </courses>
  <distributions>
    <distribution type="Precedence" required="true">
      <class id="1"/>
      <class id="3"/>
    </distribution>
    <distribution type="WorkDay(24)" penalty="3">
      <class id="1"/>
      <class id="2"/>
    </distribution>
  </distributions>
  <students>
    <student id="ann">
      <course id="maths"/>
      <course id="art"/>
    </student>
    <student id="bo">
      <course id="art"/>
    </student>
  </students>
</problem>
