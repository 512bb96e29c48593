<?xml version="1.0" encoding="UTF-8"?>
<dip1>
  <file>
    <document_number>DS-3410</document_number>
    <cage_code>0DEM1</cage_code>
    <kind>specification</kind>
    <revision>C</revision>
    <file_name>DS-3410-C.pdf</file_name>
    <file_format>PDF</file_format>
    <file_size>1564</file_size>
    <location>site:specifications/DS-3410-C.pdf</location>
  </file>
  <file>
    <document_number>DT-6515</document_number>
    <cage_code>0DEM1</cage_code>
    <kind>test procedure</kind>
    <revision>A</revision>
    <file_name>DT-6515-A.pdf</file_name>
    <file_format>PDF</file_format>
    <file_size>1552</file_size>
    <location>site:specifications/DT-6515-A.pdf</location>
  </file>
</dip1>
