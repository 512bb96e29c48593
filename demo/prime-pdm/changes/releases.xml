<?xml version="1.0" encoding="UTF-8"?>
<eia836_release_record>
  <release_record>
    <header>
      <common_header>
        <document_number>ERR-DEMO-55</document_number>
        <cage_code>0DEM1</cage_code>
        <revision_date>2019-10-07</revision_date>
        <title>Releases of October 2019</title>
        <originator_organization>Demo Airframe Company</originator_organization>
      </common_header>
    </header>
    <release_type>revision</release_type>
    <released>
      <released_document>
        <document_number>3-61018</document_number>
        <cage_code>0DEM1</cage_code>
        <kind>drawing</kind>
        <revision>B</revision>
        <release_date>2019-10-07</release_date>
        <baseline_status>product baseline</baseline_status>
        <authority_number>DRN-DEMO-206</authority_number>
        <authority_cage_code>0DEM1</authority_cage_code>
      </released_document>
      <released_document>
        <document_number>8-6515</document_number>
        <cage_code>0DEM1</cage_code>
        <kind>drawing</kind>
        <revision>C</revision>
        <release_date>2019-10-07</release_date>
        <baseline_status>product baseline</baseline_status>
        <authority_number>DRN-DEMO-207</authority_number>
        <authority_cage_code>0DEM1</authority_cage_code>
      </released_document>
    </released>
  </release_record>
</eia836_release_record>
