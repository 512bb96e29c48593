<?xml version="1.0" encoding="UTF-8"?>
<eia836_modification_instruction>
  <modification_instruction>
    <header>
      <common_header>
        <document_number>1B-52H-DEMO-7</document_number>
        <cage_code>0DEM4</cage_code>
        <revision_date>2020-02-03</revision_date>
        <title>Fit corrosion resistant links</title>
        <originator_organization>Demo Air Depot</originator_organization>
      </common_header>
    </header>
    <instruction_type>TCTO</instruction_type>
    <changes>
      <reference_to>
        <document_number>ECP-DEMO-109</document_number>
        <cage_code>0DEM1</cage_code>
      </reference_to>
    </changes>
    <issue_date>2020-02-03</issue_date>
    <effectivity>
      <unit_range>
        <part_number>B-52H</part_number>
        <cage_code>0DEM1</cage_code>
        <serial_from>60-0001</serial_from>
        <serial_to>60-9001</serial_to>
        <incorporation>retrofit</incorporation>
      </unit_range>
    </effectivity>
    <description>Replace every link in the center bomb doors.</description>
    <installation_hours>14</installation_hours>
    <test_hours>2</test_hours>
  </modification_instruction>
</eia836_modification_instruction>
