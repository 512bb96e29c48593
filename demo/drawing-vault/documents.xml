<?xml version="1.0" encoding="UTF-8"?>
<dip1>
  <document>
    <document_number>8-6515</document_number>
    <cage_code>0DEM1</cage_code>
    <revision>B</revision>
    <title>Center bomb door spar installation</title>
    <kind>drawing</kind>
    <document_subtype>installation</document_subtype>
    <revision_date>2009-05-18</revision_date>
    <release_date>2009-06-02</release_date>
    <approval_status>approved</approval_status>
    <control_authority>Demo Air Depot</control_authority>
    <sheet_count>2</sheet_count>
    <author>Structures group</author>
    <author_organization>Demo Airframe Company</author_organization>
    <author_address>1 Example Way, Exampleville</author_address>
  </document>
  <sheet>
    <document_number>8-6515</document_number>
    <cage_code>0DEM1</cage_code>
    <kind>drawing</kind>
    <revision>B</revision>
    <sheet_number>1</sheet_number>
    <sheet_size>E</sheet_size>
    <sheet_revision>B</sheet_revision>
  </sheet>
  <sheet>
    <document_number>8-6515</document_number>
    <cage_code>0DEM1</cage_code>
    <kind>drawing</kind>
    <revision>B</revision>
    <sheet_number>2</sheet_number>
    <sheet_size>D</sheet_size>
    <sheet_revision>B</sheet_revision>
  </sheet>
  <document>
    <document_number>8-6515</document_number>
    <cage_code>0DEM1</cage_code>
    <revision>C</revision>
    <title>Center bomb door spar installation</title>
    <kind>drawing</kind>
    <document_subtype>installation</document_subtype>
    <revision_date>2019-09-16</revision_date>
    <release_date>2019-10-07</release_date>
    <approval_status>approved</approval_status>
    <control_authority>Demo Air Depot</control_authority>
    <sheet_count>3</sheet_count>
    <author>Structures group</author>
    <author_organization>Demo Airframe Company</author_organization>
    <author_address>1 Example Way, Exampleville</author_address>
  </document>
  <sheet>
    <document_number>8-6515</document_number>
    <cage_code>0DEM1</cage_code>
    <kind>drawing</kind>
    <revision>C</revision>
    <sheet_number>1</sheet_number>
    <sheet_size>E</sheet_size>
    <sheet_revision>C</sheet_revision>
  </sheet>
  <sheet>
    <document_number>8-6515</document_number>
    <cage_code>0DEM1</cage_code>
    <kind>drawing</kind>
    <revision>C</revision>
    <sheet_number>2</sheet_number>
    <sheet_size>D</sheet_size>
    <sheet_revision>B</sheet_revision>
  </sheet>
  <sheet>
    <document_number>8-6515</document_number>
    <cage_code>0DEM1</cage_code>
    <kind>drawing</kind>
    <revision>C</revision>
    <sheet_number>3</sheet_number>
    <sheet_size>D</sheet_size>
    <sheet_revision>C</sheet_revision>
  </sheet>
  <document>
    <document_number>8-6515</document_number>
    <cage_code>0DEM1</cage_code>
    <revision>D</revision>
    <title>Center bomb door spar installation</title>
    <kind>drawing</kind>
    <revision_date>2024-02-12</revision_date>
    <approval_status>in work</approval_status>
    <sheet_count>1</sheet_count>
  </document>
  <document>
    <document_number>3-61018</document_number>
    <cage_code>0DEM1</cage_code>
    <revision>B</revision>
    <title>Bomb door deflection joint link</title>
    <kind>drawing</kind>
    <document_subtype>detail</document_subtype>
    <revision_date>2019-08-26</revision_date>
    <release_date>2019-10-07</release_date>
    <approval_status>approved</approval_status>
    <control_authority>Demo Air Depot</control_authority>
    <sheet_count>1</sheet_count>
    <author>Structures group</author>
    <author_organization>Demo Airframe Company</author_organization>
    <author_address>1 Example Way, Exampleville</author_address>
  </document>
  <sheet>
    <document_number>3-61018</document_number>
    <cage_code>0DEM1</cage_code>
    <kind>drawing</kind>
    <revision>B</revision>
    <sheet_number>1</sheet_number>
    <sheet_size>C</sheet_size>
    <sheet_revision>B</sheet_revision>
  </sheet>
  <document>
    <document_number>PL8-6515</document_number>
    <cage_code>0DEM1</cage_code>
    <revision>C</revision>
    <title>Center bomb door spar installation</title>
    <kind>parts list</kind>
    <release_date>2019-10-07</release_date>
    <approval_status>approved</approval_status>
  </document>
  <document>
    <document_number>DS-1200</document_number>
    <cage_code>0DEM1</cage_code>
    <revision>F</revision>
    <title>Installation of shear bolts</title>
    <kind>specification</kind>
    <release_date>2015-01-20</release_date>
    <approval_status>approved</approval_status>
  </document>
  <file>
    <document_number>DS-1200</document_number>
    <cage_code>0DEM1</cage_code>
    <kind>specification</kind>
    <revision>F</revision>
    <file_name>DS-1200-F.pdf</file_name>
    <file_format>PDF</file_format>
    <file_size>1577</file_size>
    <location>site:specifications/DS-1200-F.pdf</location>
    <data_rights>U</data_rights>
  </file>
  <document_part>
    <document_number>8-6515</document_number>
    <cage_code>0DEM1</cage_code>
    <kind>drawing</kind>
    <revision>B</revision>
    <part_number>8-6515-3</part_number>
    <part_cage_code>0DEM1</part_cage_code>
    <role>design</role>
  </document_part>
  <document_part>
    <document_number>8-6515</document_number>
    <cage_code>0DEM1</cage_code>
    <kind>drawing</kind>
    <revision>C</revision>
    <part_number>8-6515-3</part_number>
    <part_cage_code>0DEM1</part_cage_code>
    <role>design</role>
  </document_part>
  <document_part>
    <document_number>3-61018</document_number>
    <cage_code>0DEM1</cage_code>
    <kind>drawing</kind>
    <revision>B</revision>
    <part_number>3-61018</part_number>
    <part_cage_code>0DEM1</part_cage_code>
    <role>design</role>
  </document_part>
  <document_part>
    <document_number>3-61018</document_number>
    <cage_code>0DEM1</cage_code>
    <kind>drawing</kind>
    <revision>B</revision>
    <part_number>3-61018-5</part_number>
    <part_cage_code>0DEM1</part_cage_code>
    <role>design</role>
  </document_part>
  <related_document>
    <document_number>8-6515</document_number>
    <cage_code>0DEM1</cage_code>
    <kind>drawing</kind>
    <revision>C</revision>
    <relation>calls out</relation>
    <related_number>DS-1200</related_number>
    <related_cage_code>0DEM1</related_cage_code>
    <related_kind>specification</related_kind>
    <related_revision>F</related_revision>
  </related_document>
  <related_document>
    <document_number>8-6515</document_number>
    <cage_code>0DEM1</cage_code>
    <kind>drawing</kind>
    <revision>C</revision>
    <relation>calls out</relation>
    <related_number>DS-3410</related_number>
    <related_cage_code>0DEM1</related_cage_code>
    <related_kind>specification</related_kind>
    <related_revision>C</related_revision>
  </related_document>
  <related_document>
    <document_number>8-6515</document_number>
    <cage_code>0DEM1</cage_code>
    <kind>drawing</kind>
    <revision>C</revision>
    <relation>calls out</relation>
    <related_number>PL8-6515</related_number>
    <related_cage_code>0DEM1</related_cage_code>
    <related_kind>parts list</related_kind>
    <related_revision>C</related_revision>
  </related_document>
  <change>
    <document_number>8-6515</document_number>
    <cage_code>0DEM1</cage_code>
    <kind>drawing</kind>
    <revision>C</revision>
    <change_number>ECP-DEMO-114</change_number>
    <change_class>I</change_class>
    <was_is>Was two drain holes; is four, each with a grommet. Sheet 3 added.</was_is>
  </change>
  <change>
    <document_number>3-61018</document_number>
    <cage_code>0DEM1</cage_code>
    <kind>drawing</kind>
    <revision>B</revision>
    <change_number>ECP-DEMO-109</change_number>
    <change_class>I</change_class>
    <was_is>Was plated steel only; is also stainless steel, as the -5.</was_is>
  </change>
  <note>
    <document_number>8-6515</document_number>
    <cage_code>0DEM1</cage_code>
    <kind>drawing</kind>
    <revision>C</revision>
    <note_id>1</note_id>
    <text>Finish all faying surfaces to DS-3410.</text>
  </note>
  <note>
    <document_number>8-6515</document_number>
    <cage_code>0DEM1</cage_code>
    <kind>drawing</kind>
    <revision>C</revision>
    <note_id>2</note_id>
    <text>Mark the serial number on the forward end fitting.</text>
  </note>
</dip1>
