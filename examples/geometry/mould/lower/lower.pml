<?xml version="1.0" encoding="UTF-8"?>
<!-- The lower half of a mould. Its maker publishes the parting: 3 faces and 6 edges. The cavity stays private. -->
<pml:PART xmlns:pml="http://www.pitt.edu" xmlns:xlink="http://www.w3.org/1999/xlink" xmlns:pdml="urn:pdml:geometry"
          id="lower" pdml:name="Mould, lower half" pdml:part="MD-220-L" pdml:cage="0ZZ41" pdml:units="mm"
          pdml:distribution="A"
          pdml:published="land ramp step land-front land-back ramp-front ramp-back step-front step-back">
  <pml:GEOMETRY>
    <pml:POINT id="p1" x="0" y="0" z="20"/>
    <pml:POINT id="p2" x="50" y="0" z="20"/>
    <pml:POINT id="p3" x="50" y="50" z="20"/>
    <pml:POINT id="p4" x="0" y="50" z="20"/>
    <pml:POINT id="p5" x="10" y="38" z="20"/>
    <pml:POINT id="p6" x="40" y="38" z="20"/>
    <pml:POINT id="p7" x="40" y="12" z="20"/>
    <pml:POINT id="p8" x="10" y="12" z="20"/>
    <pml:POINT id="p9" x="60" y="0" z="30"/>
    <pml:POINT id="p10" x="60" y="50" z="30"/>
    <pml:POINT id="p11" x="80" y="0" z="30"/>
    <pml:POINT id="p12" x="80" y="50" z="30"/>
    <pml:POINT id="p13" x="37" y="15" z="8"/>
    <pml:POINT id="p14" x="13" y="15" z="8"/>
    <pml:POINT id="p15" x="37" y="35" z="8"/>
    <pml:POINT id="p16" x="13" y="35" z="8"/>
    <pml:POINT id="p17" x="0" y="50" z="0"/>
    <pml:POINT id="p18" x="80" y="50" z="0"/>
    <pml:POINT id="p19" x="80" y="0" z="0"/>
    <pml:POINT id="p20" x="0" y="0" z="0"/>
    <pml:VECTOR id="d1" x="1" y="0" z="0"/>
    <pml:VECTOR id="d2" x="0" y="1" z="0"/>
    <pml:VECTOR id="d3" x="0" y="0" z="1"/>
    <pml:VECTOR id="d4" x="0.707106781187" y="0" z="0.707106781187"/>
    <pml:VECTOR id="d5" x="-0.707106781187" y="0" z="0.707106781187"/>
    <pml:VECTOR id="d6" x="0.235702260396" y="-0.235702260396" z="0.942809041582"/>
    <pml:VECTOR id="d7" x="0.235702260396" y="0.235702260396" z="-0.942809041582"/>
    <pml:VECTOR id="d8" x="0" y="0.970142500145" z="0.242535625036"/>
    <pml:VECTOR id="d9" x="0.235702260396" y="0.235702260396" z="0.942809041582"/>
    <pml:VECTOR id="d10" x="-0.970142500145" y="0" z="0.242535625036"/>
    <pml:VECTOR id="d11" x="0.235702260396" y="-0.235702260396" z="-0.942809041582"/>
    <pml:VECTOR id="d12" x="0" y="-0.970142500145" z="0.242535625036"/>
    <pml:VECTOR id="d13" x="0.970142500145" y="0" z="0.242535625036"/>
    <pml:VECTOR id="d14" x="0" y="0" z="-1"/>
    <pml:VECTOR id="d15" x="0" y="-1" z="0"/>
    <pml:VECTOR id="d16" x="-1" y="0" z="0"/>
    <pml:LINE id="l1"><pml:refPOINT xlink:href="#p1"/><pml:refVECTOR xlink:href="#d1"/></pml:LINE>
    <pml:LINE id="l2"><pml:refPOINT xlink:href="#p2"/><pml:refVECTOR xlink:href="#d2"/></pml:LINE>
    <pml:LINE id="l3"><pml:refPOINT xlink:href="#p4"/><pml:refVECTOR xlink:href="#d1"/></pml:LINE>
    <pml:LINE id="l4"><pml:refPOINT xlink:href="#p1"/><pml:refVECTOR xlink:href="#d2"/></pml:LINE>
    <pml:LINE id="l5"><pml:refPOINT xlink:href="#p5"/><pml:refVECTOR xlink:href="#d1"/></pml:LINE>
    <pml:LINE id="l6"><pml:refPOINT xlink:href="#p7"/><pml:refVECTOR xlink:href="#d2"/></pml:LINE>
    <pml:LINE id="l7"><pml:refPOINT xlink:href="#p8"/><pml:refVECTOR xlink:href="#d1"/></pml:LINE>
    <pml:LINE id="l8"><pml:refPOINT xlink:href="#p8"/><pml:refVECTOR xlink:href="#d2"/></pml:LINE>
    <pml:LINE id="l9"><pml:refPOINT xlink:href="#p2"/><pml:refVECTOR xlink:href="#d4"/></pml:LINE>
    <pml:LINE id="l10"><pml:refPOINT xlink:href="#p9"/><pml:refVECTOR xlink:href="#d2"/></pml:LINE>
    <pml:LINE id="l11"><pml:refPOINT xlink:href="#p3"/><pml:refVECTOR xlink:href="#d4"/></pml:LINE>
    <pml:LINE id="l12"><pml:refPOINT xlink:href="#p9"/><pml:refVECTOR xlink:href="#d1"/></pml:LINE>
    <pml:LINE id="l13"><pml:refPOINT xlink:href="#p11"/><pml:refVECTOR xlink:href="#d2"/></pml:LINE>
    <pml:LINE id="l14"><pml:refPOINT xlink:href="#p10"/><pml:refVECTOR xlink:href="#d1"/></pml:LINE>
    <pml:LINE id="l15"><pml:refPOINT xlink:href="#p13"/><pml:refVECTOR xlink:href="#d6"/></pml:LINE>
    <pml:LINE id="l16"><pml:refPOINT xlink:href="#p14"/><pml:refVECTOR xlink:href="#d1"/></pml:LINE>
    <pml:LINE id="l17"><pml:refPOINT xlink:href="#p8"/><pml:refVECTOR xlink:href="#d7"/></pml:LINE>
    <pml:LINE id="l18"><pml:refPOINT xlink:href="#p15"/><pml:refVECTOR xlink:href="#d9"/></pml:LINE>
    <pml:LINE id="l19"><pml:refPOINT xlink:href="#p13"/><pml:refVECTOR xlink:href="#d2"/></pml:LINE>
    <pml:LINE id="l20"><pml:refPOINT xlink:href="#p5"/><pml:refVECTOR xlink:href="#d11"/></pml:LINE>
    <pml:LINE id="l21"><pml:refPOINT xlink:href="#p16"/><pml:refVECTOR xlink:href="#d1"/></pml:LINE>
    <pml:LINE id="l22"><pml:refPOINT xlink:href="#p14"/><pml:refVECTOR xlink:href="#d2"/></pml:LINE>
    <pml:LINE id="l23"><pml:refPOINT xlink:href="#p17"/><pml:refVECTOR xlink:href="#d1"/></pml:LINE>
    <pml:LINE id="l24"><pml:refPOINT xlink:href="#p19"/><pml:refVECTOR xlink:href="#d2"/></pml:LINE>
    <pml:LINE id="l25"><pml:refPOINT xlink:href="#p20"/><pml:refVECTOR xlink:href="#d1"/></pml:LINE>
    <pml:LINE id="l26"><pml:refPOINT xlink:href="#p20"/><pml:refVECTOR xlink:href="#d2"/></pml:LINE>
    <pml:LINE id="l27"><pml:refPOINT xlink:href="#p19"/><pml:refVECTOR xlink:href="#d3"/></pml:LINE>
    <pml:LINE id="l28"><pml:refPOINT xlink:href="#p20"/><pml:refVECTOR xlink:href="#d3"/></pml:LINE>
    <pml:LINE id="l29"><pml:refPOINT xlink:href="#p17"/><pml:refVECTOR xlink:href="#d3"/></pml:LINE>
    <pml:LINE id="l30"><pml:refPOINT xlink:href="#p18"/><pml:refVECTOR xlink:href="#d3"/></pml:LINE>
    <pml:PLANE id="land-plane"><pml:refPOINT xlink:href="#p1"/><pml:refVECTOR xlink:href="#d3"/></pml:PLANE>
    <pml:PLANE id="ramp-plane"><pml:refPOINT xlink:href="#p2"/><pml:refVECTOR xlink:href="#d5"/></pml:PLANE>
    <pml:PLANE id="step-plane"><pml:refPOINT xlink:href="#p9"/><pml:refVECTOR xlink:href="#d3"/></pml:PLANE>
    <pml:PLANE id="cavity-front-plane"><pml:refPOINT xlink:href="#p8"/><pml:refVECTOR xlink:href="#d8"/></pml:PLANE>
    <pml:PLANE id="cavity-right-plane"><pml:refPOINT xlink:href="#p7"/><pml:refVECTOR xlink:href="#d10"/></pml:PLANE>
    <pml:PLANE id="cavity-back-plane"><pml:refPOINT xlink:href="#p6"/><pml:refVECTOR xlink:href="#d12"/></pml:PLANE>
    <pml:PLANE id="cavity-left-plane"><pml:refPOINT xlink:href="#p5"/><pml:refVECTOR xlink:href="#d13"/></pml:PLANE>
    <pml:PLANE id="cavity-floor-plane"><pml:refPOINT xlink:href="#p14"/><pml:refVECTOR xlink:href="#d3"/></pml:PLANE>
    <pml:PLANE id="bottom-plane"><pml:refPOINT xlink:href="#p17"/><pml:refVECTOR xlink:href="#d14"/></pml:PLANE>
    <pml:PLANE id="front-plane"><pml:refPOINT xlink:href="#p20"/><pml:refVECTOR xlink:href="#d15"/></pml:PLANE>
    <pml:PLANE id="back-plane"><pml:refPOINT xlink:href="#p18"/><pml:refVECTOR xlink:href="#d2"/></pml:PLANE>
    <pml:PLANE id="left-plane"><pml:refPOINT xlink:href="#p17"/><pml:refVECTOR xlink:href="#d16"/></pml:PLANE>
    <pml:PLANE id="right-plane"><pml:refPOINT xlink:href="#p19"/><pml:refVECTOR xlink:href="#d1"/></pml:PLANE>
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
    <pml:VERTEX id="v17"><pml:refPOINT xlink:href="#p17"/></pml:VERTEX>
    <pml:VERTEX id="v18"><pml:refPOINT xlink:href="#p18"/></pml:VERTEX>
    <pml:VERTEX id="v19"><pml:refPOINT xlink:href="#p19"/></pml:VERTEX>
    <pml:VERTEX id="v20"><pml:refPOINT xlink:href="#p20"/></pml:VERTEX>
    <pml:EDGE id="land-front" startParam="0" endParam="50">
      <pml:refVERTEX xlink:href="#v1"/>
      <pml:refVERTEX xlink:href="#v2"/>
      <pml:refCURVE xlink:href="#l1"/>
    </pml:EDGE>
    <pml:EDGE id="e2" startParam="0" endParam="50">
      <pml:refVERTEX xlink:href="#v2"/>
      <pml:refVERTEX xlink:href="#v3"/>
      <pml:refCURVE xlink:href="#l2"/>
    </pml:EDGE>
    <pml:EDGE id="land-back" startParam="0" endParam="50">
      <pml:refVERTEX xlink:href="#v4"/>
      <pml:refVERTEX xlink:href="#v3"/>
      <pml:refCURVE xlink:href="#l3"/>
    </pml:EDGE>
    <pml:EDGE id="e4" startParam="0" endParam="50">
      <pml:refVERTEX xlink:href="#v1"/>
      <pml:refVERTEX xlink:href="#v4"/>
      <pml:refCURVE xlink:href="#l4"/>
    </pml:EDGE>
    <pml:EDGE id="e5" startParam="0" endParam="30">
      <pml:refVERTEX xlink:href="#v5"/>
      <pml:refVERTEX xlink:href="#v6"/>
      <pml:refCURVE xlink:href="#l5"/>
    </pml:EDGE>
    <pml:EDGE id="e6" startParam="0" endParam="26">
      <pml:refVERTEX xlink:href="#v7"/>
      <pml:refVERTEX xlink:href="#v6"/>
      <pml:refCURVE xlink:href="#l6"/>
    </pml:EDGE>
    <pml:EDGE id="e7" startParam="0" endParam="30">
      <pml:refVERTEX xlink:href="#v8"/>
      <pml:refVERTEX xlink:href="#v7"/>
      <pml:refCURVE xlink:href="#l7"/>
    </pml:EDGE>
    <pml:EDGE id="e8" startParam="0" endParam="26">
      <pml:refVERTEX xlink:href="#v8"/>
      <pml:refVERTEX xlink:href="#v5"/>
      <pml:refCURVE xlink:href="#l8"/>
    </pml:EDGE>
    <pml:EDGE id="ramp-front" startParam="0" endParam="14.142135623731">
      <pml:refVERTEX xlink:href="#v2"/>
      <pml:refVERTEX xlink:href="#v9"/>
      <pml:refCURVE xlink:href="#l9"/>
    </pml:EDGE>
    <pml:EDGE id="e10" startParam="0" endParam="50">
      <pml:refVERTEX xlink:href="#v9"/>
      <pml:refVERTEX xlink:href="#v10"/>
      <pml:refCURVE xlink:href="#l10"/>
    </pml:EDGE>
    <pml:EDGE id="ramp-back" startParam="0" endParam="14.142135623731">
      <pml:refVERTEX xlink:href="#v3"/>
      <pml:refVERTEX xlink:href="#v10"/>
      <pml:refCURVE xlink:href="#l11"/>
    </pml:EDGE>
    <pml:EDGE id="step-front" startParam="0" endParam="20">
      <pml:refVERTEX xlink:href="#v9"/>
      <pml:refVERTEX xlink:href="#v11"/>
      <pml:refCURVE xlink:href="#l12"/>
    </pml:EDGE>
    <pml:EDGE id="e13" startParam="0" endParam="50">
      <pml:refVERTEX xlink:href="#v11"/>
      <pml:refVERTEX xlink:href="#v12"/>
      <pml:refCURVE xlink:href="#l13"/>
    </pml:EDGE>
    <pml:EDGE id="step-back" startParam="0" endParam="20">
      <pml:refVERTEX xlink:href="#v10"/>
      <pml:refVERTEX xlink:href="#v12"/>
      <pml:refCURVE xlink:href="#l14"/>
    </pml:EDGE>
    <pml:EDGE id="e15" startParam="0" endParam="12.727922061358">
      <pml:refVERTEX xlink:href="#v13"/>
      <pml:refVERTEX xlink:href="#v7"/>
      <pml:refCURVE xlink:href="#l15"/>
    </pml:EDGE>
    <pml:EDGE id="e16" startParam="0" endParam="24">
      <pml:refVERTEX xlink:href="#v14"/>
      <pml:refVERTEX xlink:href="#v13"/>
      <pml:refCURVE xlink:href="#l16"/>
    </pml:EDGE>
    <pml:EDGE id="e17" startParam="0" endParam="12.727922061358">
      <pml:refVERTEX xlink:href="#v8"/>
      <pml:refVERTEX xlink:href="#v14"/>
      <pml:refCURVE xlink:href="#l17"/>
    </pml:EDGE>
    <pml:EDGE id="e18" startParam="0" endParam="12.727922061358">
      <pml:refVERTEX xlink:href="#v15"/>
      <pml:refVERTEX xlink:href="#v6"/>
      <pml:refCURVE xlink:href="#l18"/>
    </pml:EDGE>
    <pml:EDGE id="e19" startParam="0" endParam="20">
      <pml:refVERTEX xlink:href="#v13"/>
      <pml:refVERTEX xlink:href="#v15"/>
      <pml:refCURVE xlink:href="#l19"/>
    </pml:EDGE>
    <pml:EDGE id="e20" startParam="0" endParam="12.727922061358">
      <pml:refVERTEX xlink:href="#v5"/>
      <pml:refVERTEX xlink:href="#v16"/>
      <pml:refCURVE xlink:href="#l20"/>
    </pml:EDGE>
    <pml:EDGE id="e21" startParam="0" endParam="24">
      <pml:refVERTEX xlink:href="#v16"/>
      <pml:refVERTEX xlink:href="#v15"/>
      <pml:refCURVE xlink:href="#l21"/>
    </pml:EDGE>
    <pml:EDGE id="e22" startParam="0" endParam="20">
      <pml:refVERTEX xlink:href="#v14"/>
      <pml:refVERTEX xlink:href="#v16"/>
      <pml:refCURVE xlink:href="#l22"/>
    </pml:EDGE>
    <pml:EDGE id="e23" startParam="0" endParam="80">
      <pml:refVERTEX xlink:href="#v17"/>
      <pml:refVERTEX xlink:href="#v18"/>
      <pml:refCURVE xlink:href="#l23"/>
    </pml:EDGE>
    <pml:EDGE id="e24" startParam="0" endParam="50">
      <pml:refVERTEX xlink:href="#v19"/>
      <pml:refVERTEX xlink:href="#v18"/>
      <pml:refCURVE xlink:href="#l24"/>
    </pml:EDGE>
    <pml:EDGE id="e25" startParam="0" endParam="80">
      <pml:refVERTEX xlink:href="#v20"/>
      <pml:refVERTEX xlink:href="#v19"/>
      <pml:refCURVE xlink:href="#l25"/>
    </pml:EDGE>
    <pml:EDGE id="e26" startParam="0" endParam="50">
      <pml:refVERTEX xlink:href="#v20"/>
      <pml:refVERTEX xlink:href="#v17"/>
      <pml:refCURVE xlink:href="#l26"/>
    </pml:EDGE>
    <pml:EDGE id="e27" startParam="0" endParam="30">
      <pml:refVERTEX xlink:href="#v19"/>
      <pml:refVERTEX xlink:href="#v11"/>
      <pml:refCURVE xlink:href="#l27"/>
    </pml:EDGE>
    <pml:EDGE id="e28" startParam="0" endParam="20">
      <pml:refVERTEX xlink:href="#v20"/>
      <pml:refVERTEX xlink:href="#v1"/>
      <pml:refCURVE xlink:href="#l28"/>
    </pml:EDGE>
    <pml:EDGE id="e29" startParam="0" endParam="20">
      <pml:refVERTEX xlink:href="#v17"/>
      <pml:refVERTEX xlink:href="#v4"/>
      <pml:refCURVE xlink:href="#l29"/>
    </pml:EDGE>
    <pml:EDGE id="e30" startParam="0" endParam="30">
      <pml:refVERTEX xlink:href="#v18"/>
      <pml:refVERTEX xlink:href="#v12"/>
      <pml:refCURVE xlink:href="#l30"/>
    </pml:EDGE>
    <pml:LOOP id="land-loop">
      <pml:refEDGE xlink:href="#land-front"/>
      <pml:refEDGE xlink:href="#e2"/>
      <pml:refEDGE xlink:href="#land-back"/>
      <pml:refEDGE xlink:href="#e4"/>
    </pml:LOOP>
    <pml:LOOP id="land-hole">
      <pml:refEDGE xlink:href="#e5"/>
      <pml:refEDGE xlink:href="#e6"/>
      <pml:refEDGE xlink:href="#e7"/>
      <pml:refEDGE xlink:href="#e8"/>
    </pml:LOOP>
    <pml:LOOP id="ramp-loop">
      <pml:refEDGE xlink:href="#ramp-front"/>
      <pml:refEDGE xlink:href="#e10"/>
      <pml:refEDGE xlink:href="#ramp-back"/>
      <pml:refEDGE xlink:href="#e2"/>
    </pml:LOOP>
    <pml:LOOP id="step-loop">
      <pml:refEDGE xlink:href="#step-front"/>
      <pml:refEDGE xlink:href="#e13"/>
      <pml:refEDGE xlink:href="#step-back"/>
      <pml:refEDGE xlink:href="#e10"/>
    </pml:LOOP>
    <pml:LOOP id="cavity-front-loop">
      <pml:refEDGE xlink:href="#e7"/>
      <pml:refEDGE xlink:href="#e15"/>
      <pml:refEDGE xlink:href="#e16"/>
      <pml:refEDGE xlink:href="#e17"/>
    </pml:LOOP>
    <pml:LOOP id="cavity-right-loop">
      <pml:refEDGE xlink:href="#e6"/>
      <pml:refEDGE xlink:href="#e18"/>
      <pml:refEDGE xlink:href="#e19"/>
      <pml:refEDGE xlink:href="#e15"/>
    </pml:LOOP>
    <pml:LOOP id="cavity-back-loop">
      <pml:refEDGE xlink:href="#e5"/>
      <pml:refEDGE xlink:href="#e20"/>
      <pml:refEDGE xlink:href="#e21"/>
      <pml:refEDGE xlink:href="#e18"/>
    </pml:LOOP>
    <pml:LOOP id="cavity-left-loop">
      <pml:refEDGE xlink:href="#e8"/>
      <pml:refEDGE xlink:href="#e17"/>
      <pml:refEDGE xlink:href="#e22"/>
      <pml:refEDGE xlink:href="#e20"/>
    </pml:LOOP>
    <pml:LOOP id="cavity-floor-loop">
      <pml:refEDGE xlink:href="#e16"/>
      <pml:refEDGE xlink:href="#e19"/>
      <pml:refEDGE xlink:href="#e21"/>
      <pml:refEDGE xlink:href="#e22"/>
    </pml:LOOP>
    <pml:LOOP id="bottom-loop">
      <pml:refEDGE xlink:href="#e23"/>
      <pml:refEDGE xlink:href="#e24"/>
      <pml:refEDGE xlink:href="#e25"/>
      <pml:refEDGE xlink:href="#e26"/>
    </pml:LOOP>
    <pml:LOOP id="front-loop">
      <pml:refEDGE xlink:href="#e25"/>
      <pml:refEDGE xlink:href="#e27"/>
      <pml:refEDGE xlink:href="#step-front"/>
      <pml:refEDGE xlink:href="#ramp-front"/>
      <pml:refEDGE xlink:href="#land-front"/>
      <pml:refEDGE xlink:href="#e28"/>
    </pml:LOOP>
    <pml:LOOP id="back-loop">
      <pml:refEDGE xlink:href="#e23"/>
      <pml:refEDGE xlink:href="#e29"/>
      <pml:refEDGE xlink:href="#land-back"/>
      <pml:refEDGE xlink:href="#ramp-back"/>
      <pml:refEDGE xlink:href="#step-back"/>
      <pml:refEDGE xlink:href="#e30"/>
    </pml:LOOP>
    <pml:LOOP id="left-loop">
      <pml:refEDGE xlink:href="#e26"/>
      <pml:refEDGE xlink:href="#e28"/>
      <pml:refEDGE xlink:href="#e4"/>
      <pml:refEDGE xlink:href="#e29"/>
    </pml:LOOP>
    <pml:LOOP id="right-loop">
      <pml:refEDGE xlink:href="#e24"/>
      <pml:refEDGE xlink:href="#e30"/>
      <pml:refEDGE xlink:href="#e13"/>
      <pml:refEDGE xlink:href="#e27"/>
    </pml:LOOP>
    <pml:FACE id="land">
      <pml:refSURFACE xlink:href="#land-plane"/>
      <pml:refLOOP xlink:href="#land-loop"/>
      <pml:refLOOP xlink:href="#land-hole"/>
    </pml:FACE>
    <pml:FACE id="ramp"><pml:refSURFACE xlink:href="#ramp-plane"/><pml:refLOOP xlink:href="#ramp-loop"/></pml:FACE>
    <pml:FACE id="step"><pml:refSURFACE xlink:href="#step-plane"/><pml:refLOOP xlink:href="#step-loop"/></pml:FACE>
    <pml:FACE id="cavity-front">
      <pml:refSURFACE xlink:href="#cavity-front-plane"/>
      <pml:refLOOP xlink:href="#cavity-front-loop"/>
    </pml:FACE>
    <pml:FACE id="cavity-right">
      <pml:refSURFACE xlink:href="#cavity-right-plane"/>
      <pml:refLOOP xlink:href="#cavity-right-loop"/>
    </pml:FACE>
    <pml:FACE id="cavity-back">
      <pml:refSURFACE xlink:href="#cavity-back-plane"/>
      <pml:refLOOP xlink:href="#cavity-back-loop"/>
    </pml:FACE>
    <pml:FACE id="cavity-left">
      <pml:refSURFACE xlink:href="#cavity-left-plane"/>
      <pml:refLOOP xlink:href="#cavity-left-loop"/>
    </pml:FACE>
    <pml:FACE id="cavity-floor">
      <pml:refSURFACE xlink:href="#cavity-floor-plane"/>
      <pml:refLOOP xlink:href="#cavity-floor-loop"/>
    </pml:FACE>
    <pml:FACE id="bottom"><pml:refSURFACE xlink:href="#bottom-plane"/><pml:refLOOP xlink:href="#bottom-loop"/></pml:FACE>
    <pml:FACE id="front"><pml:refSURFACE xlink:href="#front-plane"/><pml:refLOOP xlink:href="#front-loop"/></pml:FACE>
    <pml:FACE id="back"><pml:refSURFACE xlink:href="#back-plane"/><pml:refLOOP xlink:href="#back-loop"/></pml:FACE>
    <pml:FACE id="left"><pml:refSURFACE xlink:href="#left-plane"/><pml:refLOOP xlink:href="#left-loop"/></pml:FACE>
    <pml:FACE id="right"><pml:refSURFACE xlink:href="#right-plane"/><pml:refLOOP xlink:href="#right-loop"/></pml:FACE>
    <pml:SHELL id="shell">
      <pml:refFACE xlink:href="#land"/>
      <pml:refFACE xlink:href="#ramp"/>
      <pml:refFACE xlink:href="#step"/>
      <pml:refFACE xlink:href="#cavity-front"/>
      <pml:refFACE xlink:href="#cavity-right"/>
      <pml:refFACE xlink:href="#cavity-back"/>
      <pml:refFACE xlink:href="#cavity-left"/>
      <pml:refFACE xlink:href="#cavity-floor"/>
      <pml:refFACE xlink:href="#bottom"/>
      <pml:refFACE xlink:href="#front"/>
      <pml:refFACE xlink:href="#back"/>
      <pml:refFACE xlink:href="#left"/>
      <pml:refFACE xlink:href="#right"/>
    </pml:SHELL>
    <pml:BODY id="solid"><pml:refSHELL xlink:href="#shell"/></pml:BODY>
  </pml:TOPOLOGY>
  <pml:CONSTRAINT>
    <pml:conDISTANCE id="cavity-depth" xlink:type="extended" lowerBound="11.9" upperBound="12.1">
      <pml:LOC1 xlink:type="locator" xlink:label="first" xlink:href="#land"/>
      <pml:LOC2 xlink:type="locator" xlink:label="second" xlink:href="#cavity-floor"/>
      <pml:ARC1 xlink:type="arc" xlink:from="first" xlink:to="second"/>
    </pml:conDISTANCE>
    <pml:conPARALLEL id="flat" xlink:type="extended">
      <pml:LOC1 xlink:type="locator" xlink:label="first" xlink:href="#bottom"/>
      <pml:LOC2 xlink:type="locator" xlink:label="second" xlink:href="#land"/>
      <pml:ARC1 xlink:type="arc" xlink:from="first" xlink:to="second"/>
    </pml:conPARALLEL>
  </pml:CONSTRAINT>
</pml:PART>
