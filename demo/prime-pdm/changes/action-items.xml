<?xml version="1.0" encoding="UTF-8"?>
<eia836_action_item_status>
  <report>
    <header>
      <common_header>
        <document_number>AIR-DEMO-2024</document_number>
        <cage_code>0DEM1</cage_code>
        <revision_date>2024-03-01</revision_date>
        <title>Open action items</title>
        <originator_organization>Demo Airframe Company</originator_organization>
      </common_header>
    </header>
  </report>
  <action_item>
    <action_item_number>AI-DEMO-3-1</action_item_number>
    <cage_code>0DEM1</cage_code>
    <title>Send sheet 3 of 8-6515 to the vault</title>
    <audits>
      <reference_to>
        <document_number>PCA-DEMO-3</document_number>
        <cage_code>0DEM1</cage_code>
      </reference_to>
    </audits>
    <assigned_to>Structures group</assigned_to>
    <due_date>2023-02-28</due_date>
    <status>open</status>
  </action_item>
</eia836_action_item_status>
