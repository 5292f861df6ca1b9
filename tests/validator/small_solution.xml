<?xml version="1.0" encoding="UTF-8"?>
<solution name="small" runtime="1" cores="1" technique="none">
  <class id="1" days="100" start="96" weeks="11" room="hall">
    <student id="ann"/>
  </class>
  <class id="2" days="100" start="109" weeks="10" room="lab">
    <student id="ann"/>
  </class>
  <class id="3" days="010" start="120" weeks="01">
    <student id="ann"/>
    <student id="bo"/>
  </class>
</solution>
