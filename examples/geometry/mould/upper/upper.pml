<?xml version="1.0" encoding="UTF-8"?>
<!-- The upper half of a mould. Its parting is the lower half's: 3 faces and 6 edges, by link. -->
<pml:PART xmlns:pml="http://www.pitt.edu" xmlns:xlink="http://www.w3.org/1999/xlink" xmlns:pdml="urn:pdml:geometry"
          id="upper" pdml:name="Mould, upper half" pdml:part="MD-220-U" pdml:cage="0ZZ42" pdml:units="mm"
          pdml:distribution="A">
  <pml:GEOMETRY>
    <pml:POINT id="p1" x="0" y="0" z="45"/>
    <pml:POINT id="p2" x="80" y="0" z="45"/>
    <pml:POINT id="p3" x="80" y="50" z="45"/>
    <pml:POINT id="p4" x="0" y="50" z="45"/>
    <pml:POINT id="p5" x="80" y="0" z="30"/>
    <pml:POINT id="p6" x="0" y="0" z="20"/>
    <pml:POINT id="p7" x="0" y="50" z="20"/>
    <pml:POINT id="p8" x="80" y="50" z="30"/>
    <pml:POINT id="p9" x="13" y="15" z="28"/>
    <pml:POINT id="p10" x="37" y="15" z="28"/>
    <pml:POINT id="p11" x="40" y="12" z="20"/>
    <pml:POINT id="p12" x="10" y="12" z="20"/>
    <pml:POINT id="p13" x="37" y="35" z="28"/>
    <pml:POINT id="p14" x="40" y="38" z="20"/>
    <pml:POINT id="p15" x="13" y="35" z="28"/>
    <pml:POINT id="p16" x="10" y="38" z="20"/>
    <pml:VECTOR id="d1" x="1" y="0" z="0"/>
    <pml:VECTOR id="d2" x="0" y="1" z="0"/>
    <pml:VECTOR id="d3" x="0" y="0" z="1"/>
    <pml:VECTOR id="d4" x="0" y="-1" z="0"/>
    <pml:VECTOR id="d5" x="-1" y="0" z="0"/>
    <pml:VECTOR id="d6" x="0.331294578225" y="-0.331294578225" z="-0.883452208599"/>
    <pml:VECTOR id="d7" x="0.331294578225" y="0.331294578225" z="0.883452208599"/>
    <pml:VECTOR id="d8" x="0" y="0.936329177569" z="-0.351123441588"/>
    <pml:VECTOR id="d9" x="0.331294578225" y="0.331294578225" z="-0.883452208599"/>
    <pml:VECTOR id="d10" x="-0.936329177569" y="0" z="-0.351123441588"/>
    <pml:VECTOR id="d11" x="0.331294578225" y="-0.331294578225" z="0.883452208599"/>
    <pml:VECTOR id="d12" x="0" y="-0.936329177569" z="-0.351123441588"/>
    <pml:VECTOR id="d13" x="0.936329177569" y="0" z="-0.351123441588"/>
    <pml:VECTOR id="d14" x="0" y="0" z="-1"/>
    <pml:LINE id="l1"><pml:refPOINT xlink:href="#p1"/><pml:refVECTOR xlink:href="#d1"/></pml:LINE>
    <pml:LINE id="l2"><pml:refPOINT xlink:href="#p2"/><pml:refVECTOR xlink:href="#d2"/></pml:LINE>
    <pml:LINE id="l3"><pml:refPOINT xlink:href="#p4"/><pml:refVECTOR xlink:href="#d1"/></pml:LINE>
    <pml:LINE id="l4"><pml:refPOINT xlink:href="#p1"/><pml:refVECTOR xlink:href="#d2"/></pml:LINE>
    <pml:LINE id="l5"><pml:refPOINT xlink:href="#p5"/><pml:refVECTOR xlink:href="#d3"/></pml:LINE>
    <pml:LINE id="l6"><pml:refPOINT xlink:href="#p6"/><pml:refVECTOR xlink:href="#d3"/></pml:LINE>
    <pml:LINE id="l7"><pml:refPOINT xlink:href="#p7"/><pml:refVECTOR xlink:href="#d3"/></pml:LINE>
    <pml:LINE id="l8"><pml:refPOINT xlink:href="#p8"/><pml:refVECTOR xlink:href="#d3"/></pml:LINE>
    <pml:LINE id="l9"><pml:refPOINT xlink:href="#p6"/><pml:refVECTOR xlink:href="#d2"/></pml:LINE>
    <pml:LINE id="l10"><pml:refPOINT xlink:href="#p5"/><pml:refVECTOR xlink:href="#d2"/></pml:LINE>
    <pml:LINE id="l11"><pml:refPOINT xlink:href="#p9"/><pml:refVECTOR xlink:href="#d1"/></pml:LINE>
    <pml:LINE id="l12"><pml:refPOINT xlink:href="#p10"/><pml:refVECTOR xlink:href="#d6"/></pml:LINE>
    <pml:LINE id="l13"><pml:refPOINT xlink:href="#p12"/><pml:refVECTOR xlink:href="#d1"/></pml:LINE>
    <pml:LINE id="l14"><pml:refPOINT xlink:href="#p12"/><pml:refVECTOR xlink:href="#d7"/></pml:LINE>
    <pml:LINE id="l15"><pml:refPOINT xlink:href="#p10"/><pml:refVECTOR xlink:href="#d2"/></pml:LINE>
    <pml:LINE id="l16"><pml:refPOINT xlink:href="#p13"/><pml:refVECTOR xlink:href="#d9"/></pml:LINE>
    <pml:LINE id="l17"><pml:refPOINT xlink:href="#p11"/><pml:refVECTOR xlink:href="#d2"/></pml:LINE>
    <pml:LINE id="l18"><pml:refPOINT xlink:href="#p15"/><pml:refVECTOR xlink:href="#d1"/></pml:LINE>
    <pml:LINE id="l19"><pml:refPOINT xlink:href="#p16"/><pml:refVECTOR xlink:href="#d11"/></pml:LINE>
    <pml:LINE id="l20"><pml:refPOINT xlink:href="#p16"/><pml:refVECTOR xlink:href="#d1"/></pml:LINE>
    <pml:LINE id="l21"><pml:refPOINT xlink:href="#p9"/><pml:refVECTOR xlink:href="#d2"/></pml:LINE>
    <pml:LINE id="l22"><pml:refPOINT xlink:href="#p12"/><pml:refVECTOR xlink:href="#d2"/></pml:LINE>
    <pml:PLANE id="top-plane"><pml:refPOINT xlink:href="#p1"/><pml:refVECTOR xlink:href="#d3"/></pml:PLANE>
    <pml:PLANE id="front-plane"><pml:refPOINT xlink:href="#p6"/><pml:refVECTOR xlink:href="#d4"/></pml:PLANE>
    <pml:PLANE id="back-plane"><pml:refPOINT xlink:href="#p8"/><pml:refVECTOR xlink:href="#d2"/></pml:PLANE>
    <pml:PLANE id="left-plane"><pml:refPOINT xlink:href="#p7"/><pml:refVECTOR xlink:href="#d5"/></pml:PLANE>
    <pml:PLANE id="right-plane"><pml:refPOINT xlink:href="#p5"/><pml:refVECTOR xlink:href="#d1"/></pml:PLANE>
    <pml:PLANE id="dome-front-plane"><pml:refPOINT xlink:href="#p9"/><pml:refVECTOR xlink:href="#d8"/></pml:PLANE>
    <pml:PLANE id="dome-right-plane"><pml:refPOINT xlink:href="#p10"/><pml:refVECTOR xlink:href="#d10"/></pml:PLANE>
    <pml:PLANE id="dome-back-plane"><pml:refPOINT xlink:href="#p13"/><pml:refVECTOR xlink:href="#d12"/></pml:PLANE>
    <pml:PLANE id="dome-left-plane"><pml:refPOINT xlink:href="#p15"/><pml:refVECTOR xlink:href="#d13"/></pml:PLANE>
    <pml:PLANE id="dome-roof-plane"><pml:refPOINT xlink:href="#p15"/><pml:refVECTOR xlink:href="#d14"/></pml:PLANE>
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
    <pml:VERTEX id="v9"><pml:refPOINT xlink:href="#p9"/></pml:VERTEX>
    <pml:VERTEX id="v10"><pml:refPOINT xlink:href="#p10"/></pml:VERTEX>
    <pml:VERTEX id="v11"><pml:refPOINT xlink:href="#p11"/></pml:VERTEX>
    <pml:VERTEX id="v12"><pml:refPOINT xlink:href="#p12"/></pml:VERTEX>
    <pml:VERTEX id="v13"><pml:refPOINT xlink:href="#p13"/></pml:VERTEX>
    <pml:VERTEX id="v14"><pml:refPOINT xlink:href="#p14"/></pml:VERTEX>
    <pml:VERTEX id="v15"><pml:refPOINT xlink:href="#p15"/></pml:VERTEX>
    <pml:VERTEX id="v16"><pml:refPOINT xlink:href="#p16"/></pml:VERTEX>
    <pml:EDGE id="e1" startParam="0" endParam="80">
      <pml:refVERTEX xlink:href="#v1"/>
      <pml:refVERTEX xlink:href="#v2"/>
      <pml:refCURVE xlink:href="#l1"/>
    </pml:EDGE>
    <pml:EDGE id="e2" startParam="0" endParam="50">
      <pml:refVERTEX xlink:href="#v2"/>
      <pml:refVERTEX xlink:href="#v3"/>
      <pml:refCURVE xlink:href="#l2"/>
    </pml:EDGE>
    <pml:EDGE id="e3" startParam="0" endParam="80">
      <pml:refVERTEX xlink:href="#v4"/>
      <pml:refVERTEX xlink:href="#v3"/>
      <pml:refCURVE xlink:href="#l3"/>
    </pml:EDGE>
    <pml:EDGE id="e4" startParam="0" endParam="50">
      <pml:refVERTEX xlink:href="#v1"/>
      <pml:refVERTEX xlink:href="#v4"/>
      <pml:refCURVE xlink:href="#l4"/>
    </pml:EDGE>
    <pml:EDGE id="e5" startParam="0" endParam="15">
      <pml:refVERTEX xlink:href="#v5"/>
      <pml:refVERTEX xlink:href="#v2"/>
      <pml:refCURVE xlink:href="#l5"/>
    </pml:EDGE>
    <pml:EDGE id="e6" startParam="0" endParam="25">
      <pml:refVERTEX xlink:href="#v6"/>
      <pml:refVERTEX xlink:href="#v1"/>
      <pml:refCURVE xlink:href="#l6"/>
    </pml:EDGE>
    <pml:EDGE id="e7" startParam="0" endParam="25">
      <pml:refVERTEX xlink:href="#v7"/>
      <pml:refVERTEX xlink:href="#v4"/>
      <pml:refCURVE xlink:href="#l7"/>
    </pml:EDGE>
    <pml:EDGE id="e8" startParam="0" endParam="15">
      <pml:refVERTEX xlink:href="#v8"/>
      <pml:refVERTEX xlink:href="#v3"/>
      <pml:refCURVE xlink:href="#l8"/>
    </pml:EDGE>
    <pml:EDGE id="e9" startParam="0" endParam="50">
      <pml:refVERTEX xlink:href="#v6"/>
      <pml:refVERTEX xlink:href="#v7"/>
      <pml:refCURVE xlink:href="#l9"/>
    </pml:EDGE>
    <pml:EDGE id="e10" startParam="0" endParam="50">
      <pml:refVERTEX xlink:href="#v5"/>
      <pml:refVERTEX xlink:href="#v8"/>
      <pml:refCURVE xlink:href="#l10"/>
    </pml:EDGE>
    <pml:EDGE id="e11" startParam="0" endParam="24">
      <pml:refVERTEX xlink:href="#v9"/>
      <pml:refVERTEX xlink:href="#v10"/>
      <pml:refCURVE xlink:href="#l11"/>
    </pml:EDGE>
    <pml:EDGE id="e12" startParam="0" endParam="9.055385138137">
      <pml:refVERTEX xlink:href="#v10"/>
      <pml:refVERTEX xlink:href="#v11"/>
      <pml:refCURVE xlink:href="#l12"/>
    </pml:EDGE>
    <pml:EDGE id="e13" startParam="0" endParam="30">
      <pml:refVERTEX xlink:href="#v12"/>
      <pml:refVERTEX xlink:href="#v11"/>
      <pml:refCURVE xlink:href="#l13"/>
    </pml:EDGE>
    <pml:EDGE id="e14" startParam="0" endParam="9.055385138137">
      <pml:refVERTEX xlink:href="#v12"/>
      <pml:refVERTEX xlink:href="#v9"/>
      <pml:refCURVE xlink:href="#l14"/>
    </pml:EDGE>
    <pml:EDGE id="e15" startParam="0" endParam="20">
      <pml:refVERTEX xlink:href="#v10"/>
      <pml:refVERTEX xlink:href="#v13"/>
      <pml:refCURVE xlink:href="#l15"/>
    </pml:EDGE>
    <pml:EDGE id="e16" startParam="0" endParam="9.055385138137">
      <pml:refVERTEX xlink:href="#v13"/>
      <pml:refVERTEX xlink:href="#v14"/>
      <pml:refCURVE xlink:href="#l16"/>
    </pml:EDGE>
    <pml:EDGE id="e17" startParam="0" endParam="26">
      <pml:refVERTEX xlink:href="#v11"/>
      <pml:refVERTEX xlink:href="#v14"/>
      <pml:refCURVE xlink:href="#l17"/>
    </pml:EDGE>
    <pml:EDGE id="e18" startParam="0" endParam="24">
      <pml:refVERTEX xlink:href="#v15"/>
      <pml:refVERTEX xlink:href="#v13"/>
      <pml:refCURVE xlink:href="#l18"/>
    </pml:EDGE>
    <pml:EDGE id="e19" startParam="0" endParam="9.055385138137">
      <pml:refVERTEX xlink:href="#v16"/>
      <pml:refVERTEX xlink:href="#v15"/>
      <pml:refCURVE xlink:href="#l19"/>
    </pml:EDGE>
    <pml:EDGE id="e20" startParam="0" endParam="30">
      <pml:refVERTEX xlink:href="#v16"/>
      <pml:refVERTEX xlink:href="#v14"/>
      <pml:refCURVE xlink:href="#l20"/>
    </pml:EDGE>
    <pml:EDGE id="e21" startParam="0" endParam="20">
      <pml:refVERTEX xlink:href="#v9"/>
      <pml:refVERTEX xlink:href="#v15"/>
      <pml:refCURVE xlink:href="#l21"/>
    </pml:EDGE>
    <pml:EDGE id="e22" startParam="0" endParam="26">
      <pml:refVERTEX xlink:href="#v12"/>
      <pml:refVERTEX xlink:href="#v16"/>
      <pml:refCURVE xlink:href="#l22"/>
    </pml:EDGE>
    <pml:LOOP id="top-loop">
      <pml:refEDGE xlink:href="#e1"/>
      <pml:refEDGE xlink:href="#e2"/>
      <pml:refEDGE xlink:href="#e3"/>
      <pml:refEDGE xlink:href="#e4"/>
    </pml:LOOP>
    <pml:LOOP id="front-loop">
      <pml:refEDGE xlink:href="../lower/lower.pml#land-front"/>
      <pml:refEDGE xlink:href="../lower/lower.pml#ramp-front"/>
      <pml:refEDGE xlink:href="../lower/lower.pml#step-front"/>
      <pml:refEDGE xlink:href="#e5"/>
      <pml:refEDGE xlink:href="#e1"/>
      <pml:refEDGE xlink:href="#e6"/>
    </pml:LOOP>
    <pml:LOOP id="back-loop">
      <pml:refEDGE xlink:href="../lower/lower.pml#step-back"/>
      <pml:refEDGE xlink:href="../lower/lower.pml#ramp-back"/>
      <pml:refEDGE xlink:href="../lower/lower.pml#land-back"/>
      <pml:refEDGE xlink:href="#e7"/>
      <pml:refEDGE xlink:href="#e3"/>
      <pml:refEDGE xlink:href="#e8"/>
    </pml:LOOP>
    <pml:LOOP id="left-loop">
      <pml:refEDGE xlink:href="#e9"/>
      <pml:refEDGE xlink:href="#e6"/>
      <pml:refEDGE xlink:href="#e4"/>
      <pml:refEDGE xlink:href="#e7"/>
    </pml:LOOP>
    <pml:LOOP id="right-loop">
      <pml:refEDGE xlink:href="#e10"/>
      <pml:refEDGE xlink:href="#e8"/>
      <pml:refEDGE xlink:href="#e2"/>
      <pml:refEDGE xlink:href="#e5"/>
    </pml:LOOP>
    <pml:LOOP id="dome-front-loop">
      <pml:refEDGE xlink:href="#e11"/>
      <pml:refEDGE xlink:href="#e12"/>
      <pml:refEDGE xlink:href="#e13"/>
      <pml:refEDGE xlink:href="#e14"/>
    </pml:LOOP>
    <pml:LOOP id="dome-right-loop">
      <pml:refEDGE xlink:href="#e15"/>
      <pml:refEDGE xlink:href="#e16"/>
      <pml:refEDGE xlink:href="#e17"/>
      <pml:refEDGE xlink:href="#e12"/>
    </pml:LOOP>
    <pml:LOOP id="dome-back-loop">
      <pml:refEDGE xlink:href="#e18"/>
      <pml:refEDGE xlink:href="#e19"/>
      <pml:refEDGE xlink:href="#e20"/>
      <pml:refEDGE xlink:href="#e16"/>
    </pml:LOOP>
    <pml:LOOP id="dome-left-loop">
      <pml:refEDGE xlink:href="#e21"/>
      <pml:refEDGE xlink:href="#e14"/>
      <pml:refEDGE xlink:href="#e22"/>
      <pml:refEDGE xlink:href="#e19"/>
    </pml:LOOP>
    <pml:LOOP id="dome-roof-loop">
      <pml:refEDGE xlink:href="#e18"/>
      <pml:refEDGE xlink:href="#e15"/>
      <pml:refEDGE xlink:href="#e11"/>
      <pml:refEDGE xlink:href="#e21"/>
    </pml:LOOP>
    <pml:FACE id="top"><pml:refSURFACE xlink:href="#top-plane"/><pml:refLOOP xlink:href="#top-loop"/></pml:FACE>
    <pml:FACE id="front"><pml:refSURFACE xlink:href="#front-plane"/><pml:refLOOP xlink:href="#front-loop"/></pml:FACE>
    <pml:FACE id="back"><pml:refSURFACE xlink:href="#back-plane"/><pml:refLOOP xlink:href="#back-loop"/></pml:FACE>
    <pml:FACE id="left"><pml:refSURFACE xlink:href="#left-plane"/><pml:refLOOP xlink:href="#left-loop"/></pml:FACE>
    <pml:FACE id="right"><pml:refSURFACE xlink:href="#right-plane"/><pml:refLOOP xlink:href="#right-loop"/></pml:FACE>
    <pml:FACE id="dome-front">
      <pml:refSURFACE xlink:href="#dome-front-plane"/>
      <pml:refLOOP xlink:href="#dome-front-loop"/>
    </pml:FACE>
    <pml:FACE id="dome-right">
      <pml:refSURFACE xlink:href="#dome-right-plane"/>
      <pml:refLOOP xlink:href="#dome-right-loop"/>
    </pml:FACE>
    <pml:FACE id="dome-back">
      <pml:refSURFACE xlink:href="#dome-back-plane"/>
      <pml:refLOOP xlink:href="#dome-back-loop"/>
    </pml:FACE>
    <pml:FACE id="dome-left">
      <pml:refSURFACE xlink:href="#dome-left-plane"/>
      <pml:refLOOP xlink:href="#dome-left-loop"/>
    </pml:FACE>
    <pml:FACE id="dome-roof">
      <pml:refSURFACE xlink:href="#dome-roof-plane"/>
      <pml:refLOOP xlink:href="#dome-roof-loop"/>
    </pml:FACE>
    <pml:SHELL id="shell">
      <pml:refFACE xlink:href="../lower/lower.pml#land"/>
      <pml:refFACE xlink:href="../lower/lower.pml#ramp"/>
      <pml:refFACE xlink:href="../lower/lower.pml#step"/>
      <pml:refFACE xlink:href="#top"/>
      <pml:refFACE xlink:href="#front"/>
      <pml:refFACE xlink:href="#back"/>
      <pml:refFACE xlink:href="#left"/>
      <pml:refFACE xlink:href="#right"/>
      <pml:refFACE xlink:href="#dome-front"/>
      <pml:refFACE xlink:href="#dome-right"/>
      <pml:refFACE xlink:href="#dome-back"/>
      <pml:refFACE xlink:href="#dome-left"/>
      <pml:refFACE xlink:href="#dome-roof"/>
    </pml:SHELL>
    <pml:BODY id="solid"><pml:refSHELL xlink:href="#shell"/></pml:BODY>
  </pml:TOPOLOGY>
  <pml:CONSTRAINT>
    <pml:conDISTANCE id="thickness" xlink:type="extended" lowerBound="24.5" upperBound="25.5">
      <pml:LOC1 xlink:type="locator" xlink:label="theirs" xlink:href="../lower/lower.pml#land"/>
      <pml:LOC2 xlink:type="locator" xlink:label="ours" xlink:href="#top"/>
      <pml:ARC1 xlink:type="arc" xlink:from="theirs" xlink:to="ours"/>
    </pml:conDISTANCE>
    <pml:conDISTANCE id="wall" xlink:type="extended" lowerBound="14">
      <pml:LOC1 xlink:type="locator" xlink:label="theirs" xlink:href="../lower/lower.pml#step"/>
      <pml:LOC2 xlink:type="locator" xlink:label="ours" xlink:href="#top"/>
      <pml:ARC1 xlink:type="arc" xlink:from="theirs" xlink:to="ours"/>
    </pml:conDISTANCE>
    <pml:conPARALLEL id="level" xlink:type="extended">
      <pml:LOC1 xlink:type="locator" xlink:label="theirs" xlink:href="../lower/lower.pml#land"/>
      <pml:LOC2 xlink:type="locator" xlink:label="ours" xlink:href="#top"/>
      <pml:ARC1 xlink:type="arc" xlink:from="theirs" xlink:to="ours"/>
    </pml:conPARALLEL>
    <pml:conANGLE id="lock" xlink:type="extended" lowerBound="44" upperBound="46">
      <pml:LOC1 xlink:type="locator" xlink:label="theirs" xlink:href="../lower/lower.pml#ramp"/>
      <pml:LOC2 xlink:type="locator" xlink:label="ours" xlink:href="#top"/>
      <pml:ARC1 xlink:type="arc" xlink:from="theirs" xlink:to="ours"/>
    </pml:conANGLE>
    <pml:conCOPLANAR id="flush" xlink:type="extended">
      <pml:LOC1 xlink:type="locator" xlink:label="theirs" xlink:href="../lower/lower.pml#land-front"/>
      <pml:LOC2 xlink:type="locator" xlink:label="ours" xlink:href="#front"/>
      <pml:ARC1 xlink:type="arc" xlink:from="theirs" xlink:to="ours"/>
    </pml:conCOPLANAR>
    <pml:conEQUATION id="rise">thickness - wall = 10</pml:conEQUATION>
    <pml:conTEMPERATURE id="heat" xlink:type="simple" xlink:href="#solid">Runs at 60 to 90 °C</pml:conTEMPERATURE>
  </pml:CONSTRAINT>
</pml:PART>
