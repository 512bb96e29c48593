<?xml version="1.0" encoding="UTF-8"?>
<linked_geometry>
  <model>
    <part_number>JA-2400</part_number>
    <path>models/jack-adapter.pml</path>
    <cage_code>0DEM8</cage_code>
    <part_name>ADAPTER, JACK</part_name>
    <length_unit>mm</length_unit>
    <published>all</published>
    <distribution>A</distribution>
    <stated_by>
      <stated_by.item>depot-manuals</stated_by.item>
    </stated_by>
  </model>
</linked_geometry>
