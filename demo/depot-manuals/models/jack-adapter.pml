<?xml version="1.0" encoding="UTF-8"?>
<!-- The depot's jack adapter. Its top is the seat of the airframe maker's pad, by link. Invented data. -->
<pml:PART xmlns:pml="http://www.pitt.edu" xmlns:xlink="http://www.w3.org/1999/xlink" xmlns:pdml="urn:pdml:geometry"
          id="adapter" pdml:name="ADAPTER, JACK" pdml:part="JA-2400" pdml:cage="0DEM8" pdml:units="mm">
  <pml:GEOMETRY>
    <pml:POINT id="foot1-point" x="-40" y="-35" z="-60"/>
    <pml:POINT id="foot2-point" x="40" y="-35" z="-60"/>
    <pml:POINT id="foot3-point" x="40" y="35" z="-60"/>
    <pml:POINT id="foot4-point" x="-40" y="35" z="-60"/>
    <pml:VECTOR id="d1" x="1" y="0" z="0"/>
    <pml:VECTOR id="d2" x="0" y="1" z="0"/>
    <pml:VECTOR id="d3" x="-1" y="0" z="0"/>
    <pml:VECTOR id="d4" x="0" y="-1" z="0"/>
    <pml:VECTOR id="d5" x="0" y="0" z="-1"/>
    <pml:VECTOR id="d6" x="0.301511344578" y="0.301511344578" z="0.904534033733"/>
    <pml:VECTOR id="d7" x="-0.301511344578" y="0.301511344578" z="0.904534033733"/>
    <pml:VECTOR id="d8" x="-0.301511344578" y="-0.301511344578" z="0.904534033733"/>
    <pml:VECTOR id="d9" x="0.301511344578" y="-0.301511344578" z="0.904534033733"/>
    <pml:VECTOR id="d10" x="0" y="-0.948683298051" z="0.316227766017"/>
    <pml:VECTOR id="d11" x="0.948683298051" y="0" z="0.316227766017"/>
    <pml:VECTOR id="d12" x="0" y="0.948683298051" z="0.316227766017"/>
    <pml:VECTOR id="d13" x="-0.948683298051" y="0" z="0.316227766017"/>
    <pml:LINE id="foot-front-line"><pml:refPOINT xlink:href="#foot1-point"/><pml:refVECTOR xlink:href="#d1"/></pml:LINE>
    <pml:LINE id="foot-right-line"><pml:refPOINT xlink:href="#foot2-point"/><pml:refVECTOR xlink:href="#d2"/></pml:LINE>
    <pml:LINE id="foot-back-line"><pml:refPOINT xlink:href="#foot3-point"/><pml:refVECTOR xlink:href="#d3"/></pml:LINE>
    <pml:LINE id="foot-left-line"><pml:refPOINT xlink:href="#foot4-point"/><pml:refVECTOR xlink:href="#d4"/></pml:LINE>
    <pml:LINE id="corner1-line"><pml:refPOINT xlink:href="#foot1-point"/><pml:refVECTOR xlink:href="#d6"/></pml:LINE>
    <pml:LINE id="corner2-line"><pml:refPOINT xlink:href="#foot2-point"/><pml:refVECTOR xlink:href="#d7"/></pml:LINE>
    <pml:LINE id="corner3-line"><pml:refPOINT xlink:href="#foot3-point"/><pml:refVECTOR xlink:href="#d8"/></pml:LINE>
    <pml:LINE id="corner4-line"><pml:refPOINT xlink:href="#foot4-point"/><pml:refVECTOR xlink:href="#d9"/></pml:LINE>
    <pml:PLANE id="foot-plane"><pml:refPOINT xlink:href="#foot1-point"/><pml:refVECTOR xlink:href="#d5"/></pml:PLANE>
    <pml:PLANE id="front-plane"><pml:refPOINT xlink:href="#foot1-point"/><pml:refVECTOR xlink:href="#d10"/></pml:PLANE>
    <pml:PLANE id="right-plane"><pml:refPOINT xlink:href="#foot2-point"/><pml:refVECTOR xlink:href="#d11"/></pml:PLANE>
    <pml:PLANE id="back-plane"><pml:refPOINT xlink:href="#foot3-point"/><pml:refVECTOR xlink:href="#d12"/></pml:PLANE>
    <pml:PLANE id="left-plane"><pml:refPOINT xlink:href="#foot4-point"/><pml:refVECTOR xlink:href="#d13"/></pml:PLANE>
  </pml:GEOMETRY>
  <pml:TOPOLOGY>
    <pml:VERTEX id="foot1"><pml:refPOINT xlink:href="#foot1-point"/></pml:VERTEX>
    <pml:VERTEX id="foot2"><pml:refPOINT xlink:href="#foot2-point"/></pml:VERTEX>
    <pml:VERTEX id="foot3"><pml:refPOINT xlink:href="#foot3-point"/></pml:VERTEX>
    <pml:VERTEX id="foot4"><pml:refPOINT xlink:href="#foot4-point"/></pml:VERTEX>
    <pml:EDGE id="foot-front" startParam="0" endParam="80">
      <pml:refVERTEX xlink:href="#foot1"/><pml:refVERTEX xlink:href="#foot2"/>
      <pml:refCURVE xlink:href="#foot-front-line"/>
    </pml:EDGE>
    <pml:EDGE id="foot-right" startParam="0" endParam="70">
      <pml:refVERTEX xlink:href="#foot2"/><pml:refVERTEX xlink:href="#foot3"/>
      <pml:refCURVE xlink:href="#foot-right-line"/>
    </pml:EDGE>
    <pml:EDGE id="foot-back" startParam="0" endParam="80">
      <pml:refVERTEX xlink:href="#foot3"/><pml:refVERTEX xlink:href="#foot4"/>
      <pml:refCURVE xlink:href="#foot-back-line"/>
    </pml:EDGE>
    <pml:EDGE id="foot-left" startParam="0" endParam="70">
      <pml:refVERTEX xlink:href="#foot4"/><pml:refVERTEX xlink:href="#foot1"/>
      <pml:refCURVE xlink:href="#foot-left-line"/>
    </pml:EDGE>
    <pml:EDGE id="corner1" startParam="0" endParam="66.332495807108">
      <pml:refVERTEX xlink:href="#foot1"/><pml:refVERTEX xlink:href="../../prime-pdm/models/jacking-pad.pml#seat1" pdml:pinned="b8a6b6b57a44e4ae"/>
      <pml:refCURVE xlink:href="#corner1-line"/>
    </pml:EDGE>
    <pml:EDGE id="corner2" startParam="0" endParam="66.332495807108">
      <pml:refVERTEX xlink:href="#foot2"/><pml:refVERTEX xlink:href="../../prime-pdm/models/jacking-pad.pml#seat2" pdml:pinned="a2b747dd69ed2472"/>
      <pml:refCURVE xlink:href="#corner2-line"/>
    </pml:EDGE>
    <pml:EDGE id="corner3" startParam="0" endParam="66.332495807108">
      <pml:refVERTEX xlink:href="#foot3"/><pml:refVERTEX xlink:href="../../prime-pdm/models/jacking-pad.pml#seat3" pdml:pinned="0fea09aa04f90b01"/>
      <pml:refCURVE xlink:href="#corner3-line"/>
    </pml:EDGE>
    <pml:EDGE id="corner4" startParam="0" endParam="66.332495807108">
      <pml:refVERTEX xlink:href="#foot4"/><pml:refVERTEX xlink:href="../../prime-pdm/models/jacking-pad.pml#seat4" pdml:pinned="4e7fc5e18aa820e2"/>
      <pml:refCURVE xlink:href="#corner4-line"/>
    </pml:EDGE>
    <pml:LOOP id="foot-loop">
      <pml:refEDGE xlink:href="#foot-left"/>
      <pml:refEDGE xlink:href="#foot-back"/>
      <pml:refEDGE xlink:href="#foot-right"/>
      <pml:refEDGE xlink:href="#foot-front"/>
    </pml:LOOP>
    <pml:LOOP id="front-loop">
      <pml:refEDGE xlink:href="#foot-front"/>
      <pml:refEDGE xlink:href="#corner2"/>
      <pml:refEDGE xlink:href="../../prime-pdm/models/jacking-pad.pml#seat-front" pdml:pinned="1e76becf44e4bdda"/>
      <pml:refEDGE xlink:href="#corner1"/>
    </pml:LOOP>
    <pml:LOOP id="right-loop">
      <pml:refEDGE xlink:href="#foot-right"/>
      <pml:refEDGE xlink:href="#corner3"/>
      <pml:refEDGE xlink:href="../../prime-pdm/models/jacking-pad.pml#seat-right" pdml:pinned="cb4db01c7a11a90f"/>
      <pml:refEDGE xlink:href="#corner2"/>
    </pml:LOOP>
    <pml:LOOP id="back-loop">
      <pml:refEDGE xlink:href="#foot-back"/>
      <pml:refEDGE xlink:href="#corner4"/>
      <pml:refEDGE xlink:href="../../prime-pdm/models/jacking-pad.pml#seat-back" pdml:pinned="cdee7f931a2daf88"/>
      <pml:refEDGE xlink:href="#corner3"/>
    </pml:LOOP>
    <pml:LOOP id="left-loop">
      <pml:refEDGE xlink:href="#foot-left"/>
      <pml:refEDGE xlink:href="#corner1"/>
      <pml:refEDGE xlink:href="../../prime-pdm/models/jacking-pad.pml#seat-left" pdml:pinned="f807db9eeb0eea7f"/>
      <pml:refEDGE xlink:href="#corner4"/>
    </pml:LOOP>
    <pml:FACE id="foot"><pml:refSURFACE xlink:href="#foot-plane"/><pml:refLOOP xlink:href="#foot-loop"/></pml:FACE>
    <pml:FACE id="front"><pml:refSURFACE xlink:href="#front-plane"/><pml:refLOOP xlink:href="#front-loop"/></pml:FACE>
    <pml:FACE id="right"><pml:refSURFACE xlink:href="#right-plane"/><pml:refLOOP xlink:href="#right-loop"/></pml:FACE>
    <pml:FACE id="back"><pml:refSURFACE xlink:href="#back-plane"/><pml:refLOOP xlink:href="#back-loop"/></pml:FACE>
    <pml:FACE id="left"><pml:refSURFACE xlink:href="#left-plane"/><pml:refLOOP xlink:href="#left-loop"/></pml:FACE>
    <pml:SHELL id="skin">
      <pml:refFACE xlink:href="../../prime-pdm/models/jacking-pad.pml#seat" pdml:pinned="23c6ecd670dfbf50"/>
      <pml:refFACE xlink:href="#foot"/>
      <pml:refFACE xlink:href="#front"/>
      <pml:refFACE xlink:href="#right"/>
      <pml:refFACE xlink:href="#back"/>
      <pml:refFACE xlink:href="#left"/>
    </pml:SHELL>
    <pml:BODY id="solid"><pml:refSHELL xlink:href="#skin"/></pml:BODY>
  </pml:TOPOLOGY>
  <pml:CONSTRAINT>
    <pml:conDISTANCE id="height" xlink:type="extended" lowerBound="59.5" upperBound="60.5">
      <pml:LOC1 xlink:type="locator" xlink:label="a" xlink:href="../../prime-pdm/models/jacking-pad.pml#seat" pdml:pinned="23c6ecd670dfbf50"/>
      <pml:LOC2 xlink:type="locator" xlink:label="b" xlink:href="#foot"/>
      <pml:ARC1 xlink:type="arc" xlink:from="a" xlink:to="b"/>
    </pml:conDISTANCE>
    <pml:conPARALLEL id="level" xlink:type="extended">
      <pml:LOC1 xlink:type="locator" xlink:label="a" xlink:href="../../prime-pdm/models/jacking-pad.pml#seat" pdml:pinned="23c6ecd670dfbf50"/>
      <pml:LOC2 xlink:type="locator" xlink:label="b" xlink:href="#foot"/>
      <pml:ARC1 xlink:type="arc" xlink:from="a" xlink:to="b"/>
    </pml:conPARALLEL>
    <pml:conDISTANCE id="bearing-width" xlink:type="extended" lowerBound="38">
      <pml:LOC1 xlink:type="locator" xlink:label="a" xlink:href="../../prime-pdm/models/jacking-pad.pml#seat-left" pdml:pinned="f807db9eeb0eea7f"/>
      <pml:LOC2 xlink:type="locator" xlink:label="b" xlink:href="../../prime-pdm/models/jacking-pad.pml#seat-right" pdml:pinned="cb4db01c7a11a90f"/>
      <pml:ARC1 xlink:type="arc" xlink:from="a" xlink:to="b"/>
    </pml:conDISTANCE>
    <pml:conMATERIAL id="material" xlink:type="simple" xlink:href="#solid">Steel 4340</pml:conMATERIAL>
  </pml:CONSTRAINT>
</pml:PART>
