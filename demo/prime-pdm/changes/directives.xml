<?xml version="1.0" encoding="UTF-8"?>
<eia836_change_directive>
  <change_directive>
    <header>
      <common_header>
        <document_number>CCB-DEMO-19-4</document_number>
        <cage_code>0DEM4</cage_code>
        <revision_date>2019-08-12</revision_date>
        <title>Decisions of the fourth board of 2019</title>
        <originator_organization>Demo Air Depot</originator_organization>
      </common_header>
    </header>
    <control_authority>Bomb door configuration control board</control_authority>
    <changes>
      <review>
        <document_number>ECP-DEMO-109</document_number>
        <cage_code>0DEM1</cage_code>
        <disposition>approved</disposition>
        <decision_date>2019-08-12</decision_date>
        <minutes>Retrofit the whole fleet.</minutes>
      </review>
      <review>
        <document_number>ECP-DEMO-114</document_number>
        <cage_code>0DEM1</cage_code>
        <disposition>approved</disposition>
        <decision_date>2019-08-12</decision_date>
        <minutes>Rework spars when they next come to the depot.</minutes>
      </review>
    </changes>
  </change_directive>
</eia836_change_directive>
