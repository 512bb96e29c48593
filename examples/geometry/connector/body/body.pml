<?xml version="1.0" encoding="UTF-8"?>
<!-- The body of a connector. Its maker publishes only the top face. -->
<pml:PART xmlns:pml="http://www.pitt.edu" xmlns:xlink="http://www.w3.org/1999/xlink" xmlns:pdml="urn:pdml:geometry"
          id="body" pdml:name="Connector body" pdml:part="CN-410-B" pdml:cage="0ZZ41" pdml:units="mm"
          pdml:distribution="A" pdml:published="top">
  <pml:GEOMETRY>
    <pml:POINT id="p1" x="0" y="0" z="12"/>
    <pml:POINT id="p2" x="40" y="0" z="12"/>
    <pml:POINT id="p3" x="40" y="24" z="12"/>
    <pml:POINT id="p4" x="0" y="24" z="12"/>
    <pml:POINT id="p5" x="0" y="24" z="0"/>
    <pml:POINT id="p6" x="40" y="24" z="0"/>
    <pml:POINT id="p7" x="40" y="0" z="0"/>
    <pml:POINT id="p8" x="0" y="0" z="0"/>
    <pml:VECTOR id="d1" x="1" y="0" z="0"/>
    <pml:VECTOR id="d2" x="0" y="1" z="0"/>
    <pml:VECTOR id="d3" x="0" y="0" z="1"/>
    <pml:VECTOR id="d4" x="0" y="0" z="-1"/>
    <pml:VECTOR id="d5" x="0" y="-1" z="0"/>
    <pml:VECTOR id="d6" x="-1" y="0" z="0"/>
    <pml:LINE id="l1"><pml:refPOINT xlink:href="#p1"/><pml:refVECTOR xlink:href="#d1"/></pml:LINE>
    <pml:LINE id="l2"><pml:refPOINT xlink:href="#p2"/><pml:refVECTOR xlink:href="#d2"/></pml:LINE>
    <pml:LINE id="l3"><pml:refPOINT xlink:href="#p4"/><pml:refVECTOR xlink:href="#d1"/></pml:LINE>
    <pml:LINE id="l4"><pml:refPOINT xlink:href="#p1"/><pml:refVECTOR xlink:href="#d2"/></pml:LINE>
    <pml:LINE id="l5"><pml:refPOINT xlink:href="#p5"/><pml:refVECTOR xlink:href="#d1"/></pml:LINE>
    <pml:LINE id="l6"><pml:refPOINT xlink:href="#p7"/><pml:refVECTOR xlink:href="#d2"/></pml:LINE>
    <pml:LINE id="l7"><pml:refPOINT xlink:href="#p8"/><pml:refVECTOR xlink:href="#d1"/></pml:LINE>
    <pml:LINE id="l8"><pml:refPOINT xlink:href="#p8"/><pml:refVECTOR xlink:href="#d2"/></pml:LINE>
    <pml:LINE id="l9"><pml:refPOINT xlink:href="#p7"/><pml:refVECTOR xlink:href="#d3"/></pml:LINE>
    <pml:LINE id="l10"><pml:refPOINT xlink:href="#p8"/><pml:refVECTOR xlink:href="#d3"/></pml:LINE>
    <pml:LINE id="l11"><pml:refPOINT xlink:href="#p6"/><pml:refVECTOR xlink:href="#d3"/></pml:LINE>
    <pml:LINE id="l12"><pml:refPOINT xlink:href="#p5"/><pml:refVECTOR xlink:href="#d3"/></pml:LINE>
    <pml:PLANE id="top-plane"><pml:refPOINT xlink:href="#p1"/><pml:refVECTOR xlink:href="#d3"/></pml:PLANE>
    <pml:PLANE id="bottom-plane"><pml:refPOINT xlink:href="#p5"/><pml:refVECTOR xlink:href="#d4"/></pml:PLANE>
    <pml:PLANE id="front-plane"><pml:refPOINT xlink:href="#p8"/><pml:refVECTOR xlink:href="#d5"/></pml:PLANE>
    <pml:PLANE id="right-plane"><pml:refPOINT xlink:href="#p7"/><pml:refVECTOR xlink:href="#d1"/></pml:PLANE>
    <pml:PLANE id="back-plane"><pml:refPOINT xlink:href="#p6"/><pml:refVECTOR xlink:href="#d2"/></pml:PLANE>
    <pml:PLANE id="left-plane"><pml:refPOINT xlink:href="#p5"/><pml:refVECTOR xlink:href="#d6"/></pml:PLANE>
  </pml:GEOMETRY>
  <pml:TOPOLOGY>
    <pml:VERTEX id="v1"><pml:refPOINT xlink:href="#p1"/></pml:VERTEX>
    <pml:VERTEX id="v2"><pml:refPOINT xlink:href="#p2"/></pml:VERTEX>
    <pml:VERTEX id="v3"><pml:refPOINT xlink:href="#p3"/></pml:VERTEX>
    <pml:VERTEX id="v4"><pml:refPOINT xlink:href="#p4"/></pml:VERTEX>
    <pml:VERTEX id="v5"><pml:refPOINT xlink:href="#p5"/></pml:VERTEX>
    <pml:VERTEX id="v6"><pml:refPOINT xlink:href="#p6"/></pml:VERTEX>
    <pml:VERTEX id="v7"><pml:refPOINT xlink:href="#p7"/></pml:VERTEX>
    <pml:VERTEX id="v8"><pml:refPOINT xlink:href="#p8"/></pml:VERTEX>
    <pml:EDGE id="e1" startParam="0" endParam="40">
      <pml:refVERTEX xlink:href="#v1"/>
      <pml:refVERTEX xlink:href="#v2"/>
      <pml:refCURVE xlink:href="#l1"/>
    </pml:EDGE>
    <pml:EDGE id="e2" startParam="0" endParam="24">
      <pml:refVERTEX xlink:href="#v2"/>
      <pml:refVERTEX xlink:href="#v3"/>
      <pml:refCURVE xlink:href="#l2"/>
    </pml:EDGE>
    <pml:EDGE id="e3" startParam="0" endParam="40">
      <pml:refVERTEX xlink:href="#v4"/>
      <pml:refVERTEX xlink:href="#v3"/>
      <pml:refCURVE xlink:href="#l3"/>
    </pml:EDGE>
    <pml:EDGE id="e4" startParam="0" endParam="24">
      <pml:refVERTEX xlink:href="#v1"/>
      <pml:refVERTEX xlink:href="#v4"/>
      <pml:refCURVE xlink:href="#l4"/>
    </pml:EDGE>
    <pml:EDGE id="e5" startParam="0" endParam="40">
      <pml:refVERTEX xlink:href="#v5"/>
      <pml:refVERTEX xlink:href="#v6"/>
      <pml:refCURVE xlink:href="#l5"/>
    </pml:EDGE>
    <pml:EDGE id="e6" startParam="0" endParam="24">
      <pml:refVERTEX xlink:href="#v7"/>
      <pml:refVERTEX xlink:href="#v6"/>
      <pml:refCURVE xlink:href="#l6"/>
    </pml:EDGE>
    <pml:EDGE id="e7" startParam="0" endParam="40">
      <pml:refVERTEX xlink:href="#v8"/>
      <pml:refVERTEX xlink:href="#v7"/>
      <pml:refCURVE xlink:href="#l7"/>
    </pml:EDGE>
    <pml:EDGE id="e8" startParam="0" endParam="24">
      <pml:refVERTEX xlink:href="#v8"/>
      <pml:refVERTEX xlink:href="#v5"/>
      <pml:refCURVE xlink:href="#l8"/>
    </pml:EDGE>
    <pml:EDGE id="e9" startParam="0" endParam="12">
      <pml:refVERTEX xlink:href="#v7"/>
      <pml:refVERTEX xlink:href="#v2"/>
      <pml:refCURVE xlink:href="#l9"/>
    </pml:EDGE>
    <pml:EDGE id="e10" startParam="0" endParam="12">
      <pml:refVERTEX xlink:href="#v8"/>
      <pml:refVERTEX xlink:href="#v1"/>
      <pml:refCURVE xlink:href="#l10"/>
    </pml:EDGE>
    <pml:EDGE id="e11" startParam="0" endParam="12">
      <pml:refVERTEX xlink:href="#v6"/>
      <pml:refVERTEX xlink:href="#v3"/>
      <pml:refCURVE xlink:href="#l11"/>
    </pml:EDGE>
    <pml:EDGE id="e12" startParam="0" endParam="12">
      <pml:refVERTEX xlink:href="#v5"/>
      <pml:refVERTEX xlink:href="#v4"/>
      <pml:refCURVE xlink:href="#l12"/>
    </pml:EDGE>
    <pml:LOOP id="top-loop">
      <pml:refEDGE xlink:href="#e1"/>
      <pml:refEDGE xlink:href="#e2"/>
      <pml:refEDGE xlink:href="#e3"/>
      <pml:refEDGE xlink:href="#e4"/>
    </pml:LOOP>
    <pml:LOOP id="bottom-loop">
      <pml:refEDGE xlink:href="#e5"/>
      <pml:refEDGE xlink:href="#e6"/>
      <pml:refEDGE xlink:href="#e7"/>
      <pml:refEDGE xlink:href="#e8"/>
    </pml:LOOP>
    <pml:LOOP id="front-loop">
      <pml:refEDGE xlink:href="#e7"/>
      <pml:refEDGE xlink:href="#e9"/>
      <pml:refEDGE xlink:href="#e1"/>
      <pml:refEDGE xlink:href="#e10"/>
    </pml:LOOP>
    <pml:LOOP id="right-loop">
      <pml:refEDGE xlink:href="#e6"/>
      <pml:refEDGE xlink:href="#e11"/>
      <pml:refEDGE xlink:href="#e2"/>
      <pml:refEDGE xlink:href="#e9"/>
    </pml:LOOP>
    <pml:LOOP id="back-loop">
      <pml:refEDGE xlink:href="#e5"/>
      <pml:refEDGE xlink:href="#e12"/>
      <pml:refEDGE xlink:href="#e3"/>
      <pml:refEDGE xlink:href="#e11"/>
    </pml:LOOP>
    <pml:LOOP id="left-loop">
      <pml:refEDGE xlink:href="#e8"/>
      <pml:refEDGE xlink:href="#e10"/>
      <pml:refEDGE xlink:href="#e4"/>
      <pml:refEDGE xlink:href="#e12"/>
    </pml:LOOP>
    <pml:FACE id="top"><pml:refSURFACE xlink:href="#top-plane"/><pml:refLOOP xlink:href="#top-loop"/></pml:FACE>
    <pml:FACE id="bottom"><pml:refSURFACE xlink:href="#bottom-plane"/><pml:refLOOP xlink:href="#bottom-loop"/></pml:FACE>
    <pml:FACE id="front"><pml:refSURFACE xlink:href="#front-plane"/><pml:refLOOP xlink:href="#front-loop"/></pml:FACE>
    <pml:FACE id="right"><pml:refSURFACE xlink:href="#right-plane"/><pml:refLOOP xlink:href="#right-loop"/></pml:FACE>
    <pml:FACE id="back"><pml:refSURFACE xlink:href="#back-plane"/><pml:refLOOP xlink:href="#back-loop"/></pml:FACE>
    <pml:FACE id="left"><pml:refSURFACE xlink:href="#left-plane"/><pml:refLOOP xlink:href="#left-loop"/></pml:FACE>
    <pml:SHELL id="shell">
      <pml:refFACE xlink:href="#top"/>
      <pml:refFACE xlink:href="#bottom"/>
      <pml:refFACE xlink:href="#front"/>
      <pml:refFACE xlink:href="#right"/>
      <pml:refFACE xlink:href="#back"/>
      <pml:refFACE xlink:href="#left"/>
    </pml:SHELL>
    <pml:BODY id="solid"><pml:refSHELL xlink:href="#shell"/></pml:BODY>
  </pml:TOPOLOGY>
  <pml:CONSTRAINT>
    <pml:conDISTANCE id="height" xlink:type="extended" lowerBound="11.5" upperBound="12.5">
      <pml:LOC1 xlink:type="locator" xlink:label="first" xlink:href="#bottom"/>
      <pml:LOC2 xlink:type="locator" xlink:label="second" xlink:href="#top"/>
      <pml:ARC1 xlink:type="arc" xlink:from="first" xlink:to="second"/>
    </pml:conDISTANCE>
  </pml:CONSTRAINT>
</pml:PART>
