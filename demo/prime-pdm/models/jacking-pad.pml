<?xml version="1.0" encoding="UTF-8"?>
<!-- A jacking pad. Its maker publishes the face that a jack bears on, and nothing else. Invented data. -->
<pml:PART xmlns:pml="http://www.pitt.edu" xmlns:xlink="http://www.w3.org/1999/xlink" xmlns:pdml="urn:pdml:geometry"
          id="pad" pdml:name="PAD, JACKING" pdml:part="7-2400" pdml:cage="0DEM1" pdml:units="mm" pdml:published="seat">
  <pml:GEOMETRY>
    <pml:POINT id="seat1-point" x="-20" y="-15" z="0"/>
    <pml:POINT id="seat2-point" x="20" y="-15" z="0"/>
    <pml:POINT id="seat3-point" x="20" y="15" z="0"/>
    <pml:POINT id="seat4-point" x="-20" y="15" z="0"/>
    <pml:POINT id="flange1-point" x="-45" y="-35" z="25"/>
    <pml:POINT id="flange2-point" x="45" y="-35" z="25"/>
    <pml:POINT id="flange3-point" x="45" y="35" z="25"/>
    <pml:POINT id="flange4-point" x="-45" y="35" z="25"/>
    <pml:VECTOR id="d1" x="1" y="0" z="0"/>
    <pml:VECTOR id="d2" x="0" y="1" z="0"/>
    <pml:VECTOR id="d3" x="-1" y="0" z="0"/>
    <pml:VECTOR id="d4" x="0" y="-1" z="0"/>
    <pml:VECTOR id="d5" x="0" y="0" z="-1"/>
    <pml:VECTOR id="d6" x="0" y="0" z="1"/>
    <pml:VECTOR id="d7" x="0.615457454897" y="0.492365963917" z="-0.615457454897"/>
    <pml:VECTOR id="d8" x="-0.615457454897" y="0.492365963917" z="-0.615457454897"/>
    <pml:VECTOR id="d9" x="-0.615457454897" y="-0.492365963917" z="-0.615457454897"/>
    <pml:VECTOR id="d10" x="0.615457454897" y="-0.492365963917" z="-0.615457454897"/>
    <pml:VECTOR id="d11" x="0" y="-0.780868809443" z="-0.624695047554"/>
    <pml:VECTOR id="d12" x="0.707106781187" y="0" z="-0.707106781187"/>
    <pml:VECTOR id="d13" x="0" y="0.780868809443" z="-0.624695047554"/>
    <pml:VECTOR id="d14" x="-0.707106781187" y="0" z="-0.707106781187"/>
    <pml:LINE id="seat-front-line"><pml:refPOINT xlink:href="#seat1-point"/><pml:refVECTOR xlink:href="#d1"/></pml:LINE>
    <pml:LINE id="seat-right-line"><pml:refPOINT xlink:href="#seat2-point"/><pml:refVECTOR xlink:href="#d2"/></pml:LINE>
    <pml:LINE id="seat-back-line"><pml:refPOINT xlink:href="#seat3-point"/><pml:refVECTOR xlink:href="#d3"/></pml:LINE>
    <pml:LINE id="seat-left-line"><pml:refPOINT xlink:href="#seat4-point"/><pml:refVECTOR xlink:href="#d4"/></pml:LINE>
    <pml:LINE id="flange-front-line"><pml:refPOINT xlink:href="#flange1-point"/><pml:refVECTOR xlink:href="#d1"/></pml:LINE>
    <pml:LINE id="flange-right-line"><pml:refPOINT xlink:href="#flange2-point"/><pml:refVECTOR xlink:href="#d2"/></pml:LINE>
    <pml:LINE id="flange-back-line"><pml:refPOINT xlink:href="#flange3-point"/><pml:refVECTOR xlink:href="#d3"/></pml:LINE>
    <pml:LINE id="flange-left-line"><pml:refPOINT xlink:href="#flange4-point"/><pml:refVECTOR xlink:href="#d4"/></pml:LINE>
    <pml:LINE id="corner1-line"><pml:refPOINT xlink:href="#flange1-point"/><pml:refVECTOR xlink:href="#d7"/></pml:LINE>
    <pml:LINE id="corner2-line"><pml:refPOINT xlink:href="#flange2-point"/><pml:refVECTOR xlink:href="#d8"/></pml:LINE>
    <pml:LINE id="corner3-line"><pml:refPOINT xlink:href="#flange3-point"/><pml:refVECTOR xlink:href="#d9"/></pml:LINE>
    <pml:LINE id="corner4-line"><pml:refPOINT xlink:href="#flange4-point"/><pml:refVECTOR xlink:href="#d10"/></pml:LINE>
    <pml:PLANE id="seat-plane"><pml:refPOINT xlink:href="#seat1-point"/><pml:refVECTOR xlink:href="#d5"/></pml:PLANE>
    <pml:PLANE id="flange-plane"><pml:refPOINT xlink:href="#flange1-point"/><pml:refVECTOR xlink:href="#d6"/></pml:PLANE>
    <pml:PLANE id="front-plane"><pml:refPOINT xlink:href="#flange1-point"/><pml:refVECTOR xlink:href="#d11"/></pml:PLANE>
    <pml:PLANE id="right-plane"><pml:refPOINT xlink:href="#flange2-point"/><pml:refVECTOR xlink:href="#d12"/></pml:PLANE>
    <pml:PLANE id="back-plane"><pml:refPOINT xlink:href="#flange3-point"/><pml:refVECTOR xlink:href="#d13"/></pml:PLANE>
    <pml:PLANE id="left-plane"><pml:refPOINT xlink:href="#flange4-point"/><pml:refVECTOR xlink:href="#d14"/></pml:PLANE>
  </pml:GEOMETRY>
  <pml:TOPOLOGY>
    <pml:VERTEX id="seat1"><pml:refPOINT xlink:href="#seat1-point"/></pml:VERTEX>
    <pml:VERTEX id="seat2"><pml:refPOINT xlink:href="#seat2-point"/></pml:VERTEX>
    <pml:VERTEX id="seat3"><pml:refPOINT xlink:href="#seat3-point"/></pml:VERTEX>
    <pml:VERTEX id="seat4"><pml:refPOINT xlink:href="#seat4-point"/></pml:VERTEX>
    <pml:VERTEX id="flange1"><pml:refPOINT xlink:href="#flange1-point"/></pml:VERTEX>
    <pml:VERTEX id="flange2"><pml:refPOINT xlink:href="#flange2-point"/></pml:VERTEX>
    <pml:VERTEX id="flange3"><pml:refPOINT xlink:href="#flange3-point"/></pml:VERTEX>
    <pml:VERTEX id="flange4"><pml:refPOINT xlink:href="#flange4-point"/></pml:VERTEX>
    <pml:EDGE id="seat-front" startParam="0" endParam="40">
      <pml:refVERTEX xlink:href="#seat1"/><pml:refVERTEX xlink:href="#seat2"/>
      <pml:refCURVE xlink:href="#seat-front-line"/>
    </pml:EDGE>
    <pml:EDGE id="seat-right" startParam="0" endParam="30">
      <pml:refVERTEX xlink:href="#seat2"/><pml:refVERTEX xlink:href="#seat3"/>
      <pml:refCURVE xlink:href="#seat-right-line"/>
    </pml:EDGE>
    <pml:EDGE id="seat-back" startParam="0" endParam="40">
      <pml:refVERTEX xlink:href="#seat3"/><pml:refVERTEX xlink:href="#seat4"/>
      <pml:refCURVE xlink:href="#seat-back-line"/>
    </pml:EDGE>
    <pml:EDGE id="seat-left" startParam="0" endParam="30">
      <pml:refVERTEX xlink:href="#seat4"/><pml:refVERTEX xlink:href="#seat1"/>
      <pml:refCURVE xlink:href="#seat-left-line"/>
    </pml:EDGE>
    <pml:EDGE id="flange-front" startParam="0" endParam="90">
      <pml:refVERTEX xlink:href="#flange1"/><pml:refVERTEX xlink:href="#flange2"/>
      <pml:refCURVE xlink:href="#flange-front-line"/>
    </pml:EDGE>
    <pml:EDGE id="flange-right" startParam="0" endParam="70">
      <pml:refVERTEX xlink:href="#flange2"/><pml:refVERTEX xlink:href="#flange3"/>
      <pml:refCURVE xlink:href="#flange-right-line"/>
    </pml:EDGE>
    <pml:EDGE id="flange-back" startParam="0" endParam="90">
      <pml:refVERTEX xlink:href="#flange3"/><pml:refVERTEX xlink:href="#flange4"/>
      <pml:refCURVE xlink:href="#flange-back-line"/>
    </pml:EDGE>
    <pml:EDGE id="flange-left" startParam="0" endParam="70">
      <pml:refVERTEX xlink:href="#flange4"/><pml:refVERTEX xlink:href="#flange1"/>
      <pml:refCURVE xlink:href="#flange-left-line"/>
    </pml:EDGE>
    <pml:EDGE id="corner1" startParam="0" endParam="40.62019202318">
      <pml:refVERTEX xlink:href="#flange1"/><pml:refVERTEX xlink:href="#seat1"/>
      <pml:refCURVE xlink:href="#corner1-line"/>
    </pml:EDGE>
    <pml:EDGE id="corner2" startParam="0" endParam="40.62019202318">
      <pml:refVERTEX xlink:href="#flange2"/><pml:refVERTEX xlink:href="#seat2"/>
      <pml:refCURVE xlink:href="#corner2-line"/>
    </pml:EDGE>
    <pml:EDGE id="corner3" startParam="0" endParam="40.62019202318">
      <pml:refVERTEX xlink:href="#flange3"/><pml:refVERTEX xlink:href="#seat3"/>
      <pml:refCURVE xlink:href="#corner3-line"/>
    </pml:EDGE>
    <pml:EDGE id="corner4" startParam="0" endParam="40.62019202318">
      <pml:refVERTEX xlink:href="#flange4"/><pml:refVERTEX xlink:href="#seat4"/>
      <pml:refCURVE xlink:href="#corner4-line"/>
    </pml:EDGE>
    <pml:LOOP id="seat-loop">
      <pml:refEDGE xlink:href="#seat-left"/>
      <pml:refEDGE xlink:href="#seat-back"/>
      <pml:refEDGE xlink:href="#seat-right"/>
      <pml:refEDGE xlink:href="#seat-front"/>
    </pml:LOOP>
    <pml:LOOP id="flange-loop">
      <pml:refEDGE xlink:href="#flange-front"/>
      <pml:refEDGE xlink:href="#flange-right"/>
      <pml:refEDGE xlink:href="#flange-back"/>
      <pml:refEDGE xlink:href="#flange-left"/>
    </pml:LOOP>
    <pml:LOOP id="front-loop">
      <pml:refEDGE xlink:href="#corner1"/>
      <pml:refEDGE xlink:href="#seat-front"/>
      <pml:refEDGE xlink:href="#corner2"/>
      <pml:refEDGE xlink:href="#flange-front"/>
    </pml:LOOP>
    <pml:LOOP id="right-loop">
      <pml:refEDGE xlink:href="#corner2"/>
      <pml:refEDGE xlink:href="#seat-right"/>
      <pml:refEDGE xlink:href="#corner3"/>
      <pml:refEDGE xlink:href="#flange-right"/>
    </pml:LOOP>
    <pml:LOOP id="back-loop">
      <pml:refEDGE xlink:href="#corner3"/>
      <pml:refEDGE xlink:href="#seat-back"/>
      <pml:refEDGE xlink:href="#corner4"/>
      <pml:refEDGE xlink:href="#flange-back"/>
    </pml:LOOP>
    <pml:LOOP id="left-loop">
      <pml:refEDGE xlink:href="#corner4"/>
      <pml:refEDGE xlink:href="#seat-left"/>
      <pml:refEDGE xlink:href="#corner1"/>
      <pml:refEDGE xlink:href="#flange-left"/>
    </pml:LOOP>
    <pml:FACE id="seat"><pml:refSURFACE xlink:href="#seat-plane"/><pml:refLOOP xlink:href="#seat-loop"/></pml:FACE>
    <pml:FACE id="flange"><pml:refSURFACE xlink:href="#flange-plane"/><pml:refLOOP xlink:href="#flange-loop"/></pml:FACE>
    <pml:FACE id="front"><pml:refSURFACE xlink:href="#front-plane"/><pml:refLOOP xlink:href="#front-loop"/></pml:FACE>
    <pml:FACE id="right"><pml:refSURFACE xlink:href="#right-plane"/><pml:refLOOP xlink:href="#right-loop"/></pml:FACE>
    <pml:FACE id="back"><pml:refSURFACE xlink:href="#back-plane"/><pml:refLOOP xlink:href="#back-loop"/></pml:FACE>
    <pml:FACE id="left"><pml:refSURFACE xlink:href="#left-plane"/><pml:refLOOP xlink:href="#left-loop"/></pml:FACE>
    <pml:SHELL id="skin">
      <pml:refFACE xlink:href="#seat"/>
      <pml:refFACE xlink:href="#flange"/>
      <pml:refFACE xlink:href="#front"/>
      <pml:refFACE xlink:href="#right"/>
      <pml:refFACE xlink:href="#back"/>
      <pml:refFACE xlink:href="#left"/>
    </pml:SHELL>
    <pml:BODY id="solid"><pml:refSHELL xlink:href="#skin"/></pml:BODY>
  </pml:TOPOLOGY>
  <pml:CONSTRAINT>
    <pml:conDISTANCE id="depth" xlink:type="extended" lowerBound="24.8" upperBound="25.2">
      <pml:LOC1 xlink:type="locator" xlink:label="a" xlink:href="#seat"/>
      <pml:LOC2 xlink:type="locator" xlink:label="b" xlink:href="#flange"/>
      <pml:ARC1 xlink:type="arc" xlink:from="a" xlink:to="b"/>
    </pml:conDISTANCE>
  </pml:CONSTRAINT>
</pml:PART>
