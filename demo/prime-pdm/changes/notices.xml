<?xml version="1.0" encoding="UTF-8"?>
<eia836_document_revision_notice>
  <document_revision_notice>
    <header>
      <common_header>
        <document_number>DRN-DEMO-206</document_number>
        <cage_code>0DEM1</cage_code>
        <revision_date>2019-08-26</revision_date>
        <title>Add the -5 link</title>
        <originator_organization>Demo Airframe Company</originator_organization>
      </common_header>
    </header>
    <purpose>released</purpose>
    <proposals>
      <reference_to>
        <document_number>ECP-DEMO-109</document_number>
        <cage_code>0DEM1</cage_code>
      </reference_to>
    </proposals>
    <documents>
      <affected_document>
        <document_number>3-61018</document_number>
        <cage_code>0DEM1</cage_code>
        <kind>drawing</kind>
        <revision>A</revision>
        <new_revision>B</new_revision>
        <description>Adds the -5, of stainless steel.</description>
      </affected_document>
    </documents>
    <revision_type>complete</revision_type>
  </document_revision_notice>
  <document_revision_notice>
    <header>
      <common_header>
        <document_number>DRN-DEMO-207</document_number>
        <cage_code>0DEM1</cage_code>
        <revision_date>2019-09-16</revision_date>
        <title>Add drain holes and sheet 3</title>
        <originator_organization>Demo Airframe Company</originator_organization>
      </common_header>
    </header>
    <purpose>released</purpose>
    <proposals>
      <reference_to>
        <document_number>ECP-DEMO-114</document_number>
        <cage_code>0DEM1</cage_code>
      </reference_to>
    </proposals>
    <documents>
      <affected_document>
        <document_number>8-6515</document_number>
        <cage_code>0DEM1</cage_code>
        <kind>drawing</kind>
        <revision>B</revision>
        <new_revision>C</new_revision>
        <description>Adds two drain holes, four grommets and sheet 3.</description>
      </affected_document>
    </documents>
    <revision_type>complete</revision_type>
  </document_revision_notice>
</eia836_document_revision_notice>
