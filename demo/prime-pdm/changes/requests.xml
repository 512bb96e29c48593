<?xml version="1.0" encoding="UTF-8"?>
<eia836_request_for_change>
  <request_for_change>
    <header>
      <common_header>
        <document_number>RFC-DEMO-88</document_number>
        <cage_code>0DEM4</cage_code>
        <revision_date>2019-03-04</revision_date>
        <title>Deflection joint links corrode</title>
        <originator_organization>Demo Air Depot</originator_organization>
      </common_header>
    </header>
    <control_authority>Bomb door configuration control board</control_authority>
    <change_class>major</change_class>
    <parts>
      <affected_part>
        <part_number>3-61018</part_number>
        <cage_code>0DEM1</cage_code>
      </affected_part>
    </parts>
    <scope>Make the link of a steel that needs no plating.</scope>
    <reason>Links are found pitted where the plating has worn through.</reason>
    <source>Depot inspections</source>
  </request_for_change>
</eia836_request_for_change>
