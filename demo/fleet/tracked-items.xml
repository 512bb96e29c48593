<?xml version="1.0" encoding="UTF-8"?>
<dip3>
  <item>
    <part_number>3-61020</part_number>
    <cage_code>0DEM1</cage_code>
    <name>PIN, Joint</name>
    <tracking_type>lot</tracking_type>
    <traceable>Y</traceable>
  </item>
  <change>
    <part_number>5-70100-3</part_number>
    <cage_code>0DEM1</cage_code>
    <nsn/>
    <serial_number>AC-301</serial_number>
    <document_number>ECP-DEMO-120</document_number>
    <document_cage_code>0DEM1</document_cage_code>
    <incorporation_status>done by retrofit</incorporation_status>
    <date>2022-03-15</date>
  </change>
</dip3>
