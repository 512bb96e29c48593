<?xml version="1.0" encoding="UTF-8"?>
<eia836_configuration_audit>
  <report>
    <header>
      <common_header>
        <document_number>CAR-DEMO-2023</document_number>
        <cage_code>0DEM1</cage_code>
        <revision_date>2023-01-20</revision_date>
        <title>Configuration audits of 2022</title>
        <originator_organization>Demo Airframe Company</originator_organization>
      </common_header>
    </header>
  </report>
  <audit>
    <audit_number>PCA-DEMO-3</audit_number>
    <cage_code>0DEM1</cage_code>
    <title>First spar made to revision C</title>
    <audit_type>PCA</audit_type>
    <parts>
      <affected_part>
        <part_number>8-6515-3</part_number>
        <cage_code>0DEM1</cage_code>
      </affected_part>
    </parts>
    <planned_date>2022-12-05</planned_date>
    <actual_date>2022-12-07</actual_date>
    <status>complete</status>
    <comments>The spar agrees with its drawing, but for one approved variance.</comments>
  </audit>
</eia836_configuration_audit>
