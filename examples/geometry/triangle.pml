<?xml version="1.0" encoding="UTF-8"?>
<!-- A triangle in plain PML, with two distances. -->
<pml:PART id="triangle" xmlns:pml="http://www.pitt.edu" xmlns:xlink="http://www.w3.org/1999/xlink">
  <pml:GEOMETRY>
    <pml:POINT id="point0" x="0" y="0" z="0"/>
    <pml:POINT id="point1" x="20" y="0" z="0"/>
    <pml:POINT id="point2" x="12" y="10" z="0"/>
    <pml:VECTOR id="vector0" x="20" y="0" z="0"/>
    <pml:VECTOR id="vector1" x="-8" y="10" z="0"/>
    <pml:VECTOR id="vector2" x="-12" y="-10" z="0"/>
    <pml:LINE id="line0">
      <pml:refPOINT xlink:type="simple" xlink:href="#point0"/>
      <pml:refVECTOR xlink:type="simple" xlink:href="#vector0"/>
    </pml:LINE>
    <pml:LINE id="line1">
      <pml:refPOINT xlink:type="simple" xlink:href="#point1"/>
      <pml:refVECTOR xlink:type="simple" xlink:href="#vector1"/>
    </pml:LINE>
    <pml:LINE id="line2">
      <pml:refPOINT xlink:type="simple" xlink:href="#point2"/>
      <pml:refVECTOR xlink:type="simple" xlink:href="#vector2"/>
    </pml:LINE>
  </pml:GEOMETRY>
  <pml:TOPOLOGY>
    <pml:VERTEX id="vertex0">
      <pml:refPOINT xlink:type="simple" xlink:href="#point0"/>
    </pml:VERTEX>
    <pml:VERTEX id="vertex1">
      <pml:refPOINT xlink:type="simple" xlink:href="#point1"/>
    </pml:VERTEX>
    <pml:VERTEX id="vertex2">
      <pml:refPOINT xlink:type="simple" xlink:href="#point2"/>
    </pml:VERTEX>
    <pml:EDGE id="edge0" pml:startParam="0" pml:endParam="20">
      <pml:refVERTEX xlink:type="simple" xlink:href="#vertex0"/>
      <pml:refVERTEX xlink:type="simple" xlink:href="#vertex1"/>
      <pml:refCURVE xlink:type="simple" xlink:href="#line0"/>
    </pml:EDGE>
    <pml:EDGE id="edge1" pml:startParam="0" pml:endParam="12.8062484748657">
      <pml:refVERTEX xlink:type="simple" xlink:href="#vertex1"/>
      <pml:refVERTEX xlink:type="simple" xlink:href="#vertex2"/>
      <pml:refCURVE xlink:type="simple" xlink:href="#line1"/>
    </pml:EDGE>
    <pml:EDGE id="edge2" pml:startParam="0" pml:endParam="15.6204993518133">
      <pml:refVERTEX xlink:type="simple" xlink:href="#vertex2"/>
      <pml:refVERTEX xlink:type="simple" xlink:href="#vertex0"/>
      <pml:refCURVE xlink:type="simple" xlink:href="#line2"/>
    </pml:EDGE>
    <pml:WIRE id="wire0">
      <pml:refEDGE xlink:type="simple" xlink:href="#edge0"/>
      <pml:refEDGE xlink:type="simple" xlink:href="#edge1"/>
      <pml:refEDGE xlink:type="simple" xlink:href="#edge2"/>
    </pml:WIRE>
    <pml:SHELL id="shell0">
      <pml:refWIRE xlink:type="simple" xlink:href="#wire0"/>
    </pml:SHELL>
    <pml:BODY id="body0">
      <pml:refSHELL xlink:type="simple" xlink:href="#shell0"/>
    </pml:BODY>
  </pml:TOPOLOGY>
  <pml:CONSTRAINT>
    <pml:conDISTANCE xlink:type="extended" pml:lowerBound="19" pml:upperBound="21">
      <pml:LOC1 xlink:type="locator" xlink:label="start" xlink:href="#vertex0"/>
      <pml:LOC2 xlink:type="locator" xlink:label="end" xlink:href="#vertex1"/>
      <pml:ARC1 xlink:type="arc" xlink:from="start" xlink:to="end"/>
      <pml:ARC2 xlink:type="arc" xlink:from="end" xlink:to="start"/>
    </pml:conDISTANCE>
    <pml:conDISTANCE xlink:type="extended" pml:lowerBound="9" pml:upperBound="11">
      <pml:LOC1 xlink:type="locator" xlink:label="start" xlink:href="#vertex2"/>
      <pml:LOC2 xlink:type="locator" xlink:label="end" xlink:href="#edge0"/>
      <pml:ARC1 xlink:type="arc" xlink:from="start" xlink:to="end"/>
    </pml:conDISTANCE>
  </pml:CONSTRAINT>
</pml:PART>
