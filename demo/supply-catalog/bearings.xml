<?xml version="1.0" encoding="UTF-8"?>
<stock_catalog>
  <stock_item>
    <nsn>3110-00-000-7100</nsn>
    <item_name>BEARING,BALL,ANNULAR</item_name>
    <unit_of_issue>EA</unit_of_issue>
    <status>cancelled</status>
  </stock_item>
  <stock_item>
    <nsn>3110-00-000-7201</nsn>
    <item_name>BEARING,BALL,ANNULAR</item_name>
    <unit_of_issue>EA</unit_of_issue>
    <status>active</status>
  </stock_item>
  <stock_item>
    <nsn>3110-00-000-7204</nsn>
    <item_name>BEARING,BALL,ANNULAR</item_name>
    <unit_of_issue>EA</unit_of_issue>
    <status>active</status>
  </stock_item>
  <part_reference>
    <nsn>3110-00-000-7201</nsn>
    <cage_code>0DEM3</cage_code>
    <part_number>DB-6201</part_number>
    <rncc>3</rncc>
    <rnvc>2</rnvc>
  </part_reference>
  <part_reference>
    <nsn>3110-00-000-7204</nsn>
    <cage_code>0DEM3</cage_code>
    <part_number>DB-6204</part_number>
    <rncc>3</rncc>
    <rnvc>2</rnvc>
  </part_reference>
  <characteristic>
    <nsn>3110-00-000-7100</nsn>
    <requirement>BORE DIAMETER</requirement>
    <reply>0.4724 INCHES NOMINAL</reply>
  </characteristic>
  <characteristic>
    <nsn>3110-00-000-7100</nsn>
    <requirement>OVERALL OUTSIDE DIAMETER</requirement>
    <reply>1.2598 INCHES NOMINAL</reply>
  </characteristic>
  <characteristic>
    <nsn>3110-00-000-7100</nsn>
    <requirement>OVERALL WIDTH</requirement>
    <reply>0.3937 INCHES NOMINAL</reply>
  </characteristic>
  <characteristic>
    <nsn>3110-00-000-7100</nsn>
    <requirement>SEAL</requirement>
    <reply>RUBBER</reply>
  </characteristic>
  <characteristic>
    <nsn>3110-00-000-7201</nsn>
    <requirement>BORE DIAMETER</requirement>
    <reply>12.0 MILLIMETERS NOMINAL</reply>
  </characteristic>
  <characteristic>
    <nsn>3110-00-000-7201</nsn>
    <requirement>OVERALL OUTSIDE DIAMETER</requirement>
    <reply>32.0 MILLIMETERS NOMINAL</reply>
  </characteristic>
  <characteristic>
    <nsn>3110-00-000-7201</nsn>
    <requirement>OVERALL WIDTH</requirement>
    <reply>10.0 MILLIMETERS NOMINAL</reply>
  </characteristic>
</stock_catalog>
