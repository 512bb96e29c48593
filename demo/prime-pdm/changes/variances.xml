<?xml version="1.0" encoding="UTF-8"?>
<eia836_request_for_variance>
  <request_for_variance>
    <header>
      <common_header>
        <document_number>RFV-DEMO-31</document_number>
        <cage_code>0DEM1</cage_code>
        <revision_date>2022-11-14</revision_date>
        <title>One oversize bolt hole in the aft end fitting</title>
        <originator_organization>Demo Airframe Company</originator_organization>
      </common_header>
    </header>
    <control_authority>Bomb door configuration control board</control_authority>
    <status>approved</status>
    <parts>
      <affected_part>
        <part_number>8-6515-3</part_number>
        <cage_code>0DEM1</cage_code>
      </affected_part>
    </parts>
    <documents>
      <affected_document>
        <document_number>8-6515</document_number>
        <cage_code>0DEM1</cage_code>
        <kind>drawing</kind>
        <revision>C</revision>
      </affected_document>
    </documents>
    <origination>during manufacture</origination>
    <urgency>minor</urgency>
    <recurring>no</recurring>
    <scope>One hole is 0.4 mm over size.</scope>
    <effectivity>
      <unit_range>
        <part_number>8-6515-3</part_number>
        <cage_code>0DEM1</cage_code>
        <serial_from>SP-0112</serial_from>
        <serial_to>SP-0112</serial_to>
      </unit_range>
    </effectivity>
    <corrective_action>The drill jig has a new bushing.</corrective_action>
  </request_for_variance>
</eia836_request_for_variance>
