<?xml version="1.0" encoding="UTF-8"?>
<parts_library>
  <library_part>
    <family_id>0DEM3#ball#001</family_id>
    <listing_id>1</listing_id>
    <line>9</line>
    <family_name>ball bearing</family_name>
    <part_number>DB-6204</part_number>
    <cage_code>0DEM3</cage_code>
    <part_name>ball bearing</part_name>
    <nsn>3110-00-000-7204</nsn>
    <values>
      <property_value>
        <property>designation</property>
        <property_name>designation</property_name>
        <reading>DB-6204</reading>
      </property_value>
      <property_value>
        <property>d</property>
        <property_name>bore</property_name>
        <reading>20</reading>
        <unit>mm</unit>
      </property_value>
    </values>
    <files>
      <offered_file>
        <document_number>drawings/DB-6204.dxf</document_number>
        <format>DXF</format>
        <location>site:drawings/DB-6204.dxf</location>
      </offered_file>
    </files>
    <distribution>A</distribution>
    <stated_by>
      <stated_by.item>parts-maker</stated_by.item>
    </stated_by>
  </library_part>
</parts_library>
