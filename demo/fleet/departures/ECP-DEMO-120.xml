<?xml version="1.0" encoding="UTF-8"?>
<eia836_change_proposal>
  <change_proposal>
    <header>
      <common_header>
        <document_number>ECP-DEMO-120</document_number>
        <cage_code>0DEM1</cage_code>
        <revision_date>2021-11-08</revision_date>
        <title>Seal the actuator against water</title>
      </common_header>
    </header>
    <status>approved</status>
    <parts>
      <affected_part>
        <part_number>5-70100-1</part_number>
        <cage_code>0DEM1</cage_code>
        <new_part_number>5-70100-3</new_part_number>
        <new_cage_code>0DEM1</new_cage_code>
      </affected_part>
    </parts>
    <effectivity>
      <unit_range>
        <serial_from>AC-301</serial_from>
        <serial_to>AC-301</serial_to>
        <incorporation>retrofit</incorporation>
      </unit_range>
    </effectivity>
    <description>A trial on one actuator, with kit 5-70190.</description>
  </change_proposal>
</eia836_change_proposal>
